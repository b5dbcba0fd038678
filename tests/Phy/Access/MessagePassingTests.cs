using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using NetSim.Phy.Access;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Tests.Numerics;
using static NetSim.Phy.Tests.Numerics.DenseMatrices;

namespace NetSim.Phy.Tests.Access;

public class MessagePassingTests
{
    private const int Symbols = 20;

    [Theory]
    [InlineData(2, 1, 1)]
    [InlineData(2, 2, 1)]
    [InlineData(2, 3, 1)]
    [InlineData(2, 3, 2)]
    [InlineData(1, 3, 1)]
    [InlineData(3, 2, 1)]
    [InlineData(4, 2, 2)]
    public void Sum_product_gives_the_brute_force_marginals(int width, int senders, int antennas)
    {
        Constellation points = new[] { Constellation.Bpsk, Constellation.Qpsk, Constellation.Psk8, Constellation.Qam16 }[width - 1];
        Matrix<Complex> s = Gaussian(2, senders, 1).ToMathNet();
        Matrix<Complex>[] y = [.. Enumerable.Range(0, antennas).Select(antenna => Gaussian(2, Symbols, 2 + antenna).ToMathNet())];
        SymbolBeliefs gains = Beliefs(senders, antennas, _ => 0);
        float[] priors = Ratios(senders * Symbols * width), llrs = new float[priors.Length];

        new SumProduct(points, Symbols).Marginalize((s.ConjugateTranspose() * s).ToSingle(), [.. y.Select(chips => (s.ConjugateTranspose() * chips).ToSingle())], gains, priors, llrs);

        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            int[] places = [.. Enumerable.Range(0, senders * width).Select(bit => (((bit / width * Symbols) + symbol) * width) + (bit % width))];
            AssertMarginals(places, width, priors, llrs, labels => Math.Exp(-Enumerable.Range(0, antennas).Sum(antenna =>
            {
                var sent = MathNet.Numerics.LinearAlgebra.Vector<Complex>.Build.Dense(senders, u => gains.Means[antenna][u, symbol] * points[labels[u]]);
                return Math.Pow((y[antenna].Column(symbol) - (s * sent)).L2Norm(), 2);
            })));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_phase_trellis_gives_the_marginals_of_the_noncoherent_likelihood(int width)
    {
        const double Magnitude = 1.1, Noise = 1.5;
        Constellation points = width == 1 ? Constellation.Bpsk : Constellation.Qpsk;
        var layout = new McsmLayout(12, 12, 12, hopSymbols: 5, pilots: 1, dataSymbols: 16);
        SymbolBeliefs heard = Beliefs(1, 1, _ => Noise);
        float[] priors = Ratios(Symbols * width), llrs = new float[priors.Length], magnitudes = [.. Enumerable.Repeat((float)Magnitude, 4)];

        new PhaseTrellis(layout, points, 1).Run(heard, 0, priors, 1, magnitudes, llrs, Beliefs(1, 1, _ => 1));

        for (int start = 0; start < Symbols; start += 5)
        {
            AssertMarginals([.. Enumerable.Range((start + 1) * width, 4 * width)], width, priors, llrs, labels =>
            {
                // The mean of the likelihood over a uniform phase is I0(2 |h| |sum of z conj(x)| / noise).
                (Complex symbol, Complex sum) = (points[0], heard.Means[0][0, start] * Complex.Conjugate(points[0]));
                for (int i = 0; i < labels.Length; i++)
                {
                    symbol *= points[labels[i]] * Complex.Conjugate(points[0]);
                    sum += heard.Means[0][0, start + 1 + i] * Complex.Conjugate(symbol);
                }

                return MathNet.Numerics.SpecialFunctions.BesselI0(2 * Magnitude * sum.Magnitude / Noise);
            });
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    [InlineData(9)]
    public void Expectation_propagation_separates_as_soft_cancellation_and_lmmse_do(int senders)
    {
        Matrix<Complex> s = Gaussian(6, senders, 1).ToMathNet(), y = Gaussian(6, Symbols, 2).ToMathNet();
        SymbolBeliefs messages = Beliefs(senders, 1, i => 0.1 + (i % 7)), heard = Beliefs(senders, 1, _ => 1);

        new ExpectationPropagation(new McsmLayout(6, 6, 6, null, 1, Symbols - 1))
            .Separate((s.ConjugateTranspose() * s).ToSingle(), [(s.ConjugateTranspose() * y).ToSingle()], messages, heard);

        for (int i = 0; i < senders * Symbols; i++)
        {
            (int sender, int symbol) = Math.DivRem(i, Symbols);
            (Matrix<Complex> covariance, var rest) = (Matrix<Complex>.Build.DenseIdentity(6), y.Column(symbol));
            foreach (int other in Enumerable.Range(0, senders).Where(other => other != sender))
            {
                covariance += s.Column(other).OuterProduct(s.Column(other).Conjugate()) * messages.Variances(other)[symbol];
                rest -= s.Column(other) * messages.Means[0][other, symbol];
            }

            var filter = covariance.Solve(s.Column(sender));
            double precision = filter.ConjugateDotProduct(s.Column(sender)).Real;
            Assert.Equal(1, heard.Variances(sender)[symbol] * precision, 1e-3);
            Assert.InRange((heard.Means[0][sender, symbol] - (filter.ConjugateDotProduct(rest) / precision)).Magnitude, 0, 2e-3);
        }
    }

    /// <summary>Sums a likelihood over all values of the bits at the given places.</summary>
    private static void AssertMarginals(int[] places, int width, float[] priors, float[] llrs, Func<int[], double> likelihood)
    {
        double[,] sums = new double[places.Length, 2];
        for (int word = 0; word < 1 << places.Length; word++)
        {
            int Bit(int bit) => (word >> (places.Length - 1 - bit)) & 1;
            int[] labels = [.. Enumerable.Range(0, places.Length / width).Select(i => (word >> (places.Length - ((i + 1) * width))) & ((1 << width) - 1))];
            double probability = likelihood(labels) * Math.Exp(-Enumerable.Range(0, places.Length).Sum(bit => Bit(bit) * (double)priors[places[bit]]));
            for (int bit = 0; bit < places.Length; bit++)
            {
                sums[bit, Bit(bit)] += probability;
            }
        }

        for (int bit = 0; bit < places.Length; bit++)
        {
            Assert.Equal(Math.Log(sums[bit, 0] / sums[bit, 1]) - priors[places[bit]], llrs[places[bit]], 2e-3);
        }
    }

    private static float[] Ratios(int count)
    {
        ComplexMatrix values = Gaussian(1, count, 7);
        return [.. Enumerable.Range(0, count).Select(i => (float)(2 * values[0, i].Real))];
    }

    private static SymbolBeliefs Beliefs(int senders, int antennas, Func<int, double> variance)
    {
        var beliefs = new SymbolBeliefs(antennas, Symbols);
        beliefs.Reset(senders);
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            beliefs.Means[antenna].CopyFrom(Gaussian(senders, Symbols, 10 + antenna));
        }

        for (int i = 0; i < senders * Symbols; i++)
        {
            beliefs.Variances(i / Symbols)[i % Symbols] = (float)variance(i);
        }

        return beliefs;
    }
}
