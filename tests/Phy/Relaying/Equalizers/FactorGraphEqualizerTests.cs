using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Relaying.Equalizers;
using NetSim.Phy.Tests.Links.Equalizers;

namespace NetSim.Phy.Tests.Relaying.Equalizers;

public sealed class FactorGraphEqualizerTests
{
    [Theory]
    [InlineData(1, 6)]
    [InlineData(2, 3)]
    public void On_a_chain_it_gives_the_brute_force_marginals(int bits, int points)
    {
        RandomStream random = RandomKey.ForReplication(bits, 0).Stream();
        GridModel model = new GridModel(1, points, 1, false, null) { NoiseVariance = 0.8f }.Populate(ref random, 2, 0, -1);
        AssertExact(model, bits == 1 ? Constellation.Bpsk : Constellation.Qpsk, neighbours: 2, ref random);
    }

    [Fact]
    public void On_a_star_of_four_edges_it_gives_the_brute_force_marginals()
    {
        RandomStream random = RandomKey.ForReplication(3, 0).Stream();
        GridModel model = new GridModel(1, 4, 1, false, null) { NoiseVariance = 0.8f }.Populate(ref random, 2, 0);
        for (int index = 0; index < 6; index++)
        {
            model.Senders[index % 2].Channels[0].Diagonal(1 + (index / 2)).Set(0, random.NextComplexGaussian());
        }

        AssertExact(model, Constellation.Bpsk, neighbours: 5, ref random);
    }

    [Fact]
    public void Two_antennas_without_interference_give_the_brute_force_marginals()
    {
        RandomStream random = RandomKey.ForReplication(4, 0).Stream();
        AssertExact(new GridModel(1, 3, 2, false, null) { NoiseVariance = 2 }.Populate(ref random, 2, 0), Constellation.Qpsk, neighbours: 1, ref random);
    }

    [Fact]
    public void With_one_neighbour_it_is_the_one_tap_equalizer()
    {
        const int Points = 40;
        RandomStream random = RandomKey.ForReplication(5, 0).Stream();
        GridModel model = new GridModel(8, Points, 1, false, null) { NoiseVariance = 2 }.Populate(ref random, 2, -8, -1, 1);
        foreach (GridSender sender in model.Senders)
        {
            for (int point = 0; point < Points; point++)
            {
                sender.Channels[0].Diagonal(0).Set(point, Complex.FromPolarCoordinates(1.3, 7 * random.NextDouble()));
                sender.Mean.Set(point, random.NextComplexGaussian() / 2);
            }
        }

        float[] priors = new float[Points * 16];
        var oneTap = new LinearPairEqualizer(model, AllPoints(model), Constellation.Qpsk, new WindowedMmseEqualizer(8, Points, 1, 0));
        AssertSameRatios(Run(oneTap, model, priors), Run(Graph(model, Constellation.Qpsk, 1, 256), model, priors), 16);
    }

    [Fact]
    public void Edges_beyond_the_exact_sum_are_exact_too_once_the_other_symbols_are_known()
    {
        const int Points = 30;
        RandomStream random = RandomKey.ForReplication(6, 0).Stream();
        GridModel model = new GridModel(6, Points, 1, false, null) { NoiseVariance = 6 }.Populate(ref random, 2, -6, -1, 0, 1, 6);
        float[] priors = [.. Enumerable.Range(0, Points * 4).Select(index => index % 4 == index / 4 % 4 ? 0f : -1000)];
        AssertSameRatios(Run(Graph(model, Constellation.Bpsk, 5, 1024), model, priors), Run(Graph(model, Constellation.Bpsk, 5, 4), model, priors), 4);
    }

    [Fact]
    public void The_whitening_filter_is_the_regularised_inverse_root()
    {
        const int Points = 48;
        Matrix<Complex> covariance = Matrix<Complex>.Build.Dense(Points, Points, (row, column) => (column - row) switch
        {
            0 => 1,
            1 or -1 => new Complex(0, 0.2 * (column - row)),
            8 or -8 => 0.2,
            _ => 0,
        });
        Matrix<Complex> filter = new NoiseWhitening(Points, covariance.ToGrid(), pulsesOverlap: true, realGrid: false).Filter!.Dense();
        Matrix<Complex> identity = Matrix<Complex>.Build.DenseIdentity(Points);

        // Diagonals with amplitudes below 0.006 are dropped from the filter, which occurs twice in the product.
        Assert.InRange(((filter * (covariance + (0.05 * identity)) * filter) - identity).Enumerate().Max(value => value.Magnitude), 0, 0.02);
    }

    private static int[] AllPoints(GridModel model) => [.. Enumerable.Range(0, model.Points)];

    private static FactorGraphEqualizer Graph(GridModel model, Constellation alphabet, int neighbours, int combinations) =>
        new(model, AllPoints(model), alphabet, new NoiseWhitening(model.Points, null, false, false), neighbours, iterations: 6, combinations);

    private static float[] Run(IPairEqualizer equalizer, GridModel model, float[] priors)
    {
        float[] likelihoods = new float[priors.Length];
        equalizer.Prepare(model, model.Senders[0], model.Senders[1]);
        equalizer.Equalize(priors, likelihoods);
        return likelihoods;
    }

    private static void AssertSameRatios(float[] expected, float[] actual, int states)
    {
        for (int index = 0; index < expected.Length; index++)
        {
            int first = index - (index % states);
            Assert.Equal(expected[index] - expected[first], actual[index] - actual[first], 2e-3);
        }
    }

    private static void AssertExact(GridModel model, Constellation alphabet, int neighbours, ref RandomStream random)
    {
        int states = alphabet.Size * alphabet.Size;
        float[] priors = new float[model.Points * states];
        foreach (ref float prior in priors.AsSpan())
        {
            prior = (float)random.NextGaussian();
        }

        double[] marginals = new double[priors.Length];
        for (int frame = 0; frame < Math.Pow(states, model.Points); frame++)
        {
            int[] pairs = [.. AllPoints(model).Select(point => (frame >> (2 * alphabet.BitsPerSymbol * point)) % states)];
            double weight = Math.Exp(pairs.Select((pair, point) => priors[(point * states) + pair]).Sum() - (Distance(model, alphabet, pairs) / model.NoiseVariance));
            for (int point = 0; point < pairs.Length; point++)
            {
                marginals[(point * states) + pairs[point]] += weight;
            }
        }

        float[] expected = [.. marginals.Select((marginal, index) => (float)Math.Log(marginal) - priors[index])];
        AssertSameRatios(expected, Run(Graph(model, alphabet, neighbours, FactorGraphEqualizer.DefaultCombinations), model, priors), states);
    }

    private static double Distance(GridModel model, Constellation alphabet, int[] pairs)
    {
        double sum = 0;
        for (int index = 0; index < model.Antennas * model.Points; index++)
        {
            (int antenna, int row) = Math.DivRem(index, model.Points);
            Complex error = model.Received[antenna].Span[row];
            for (int point = 0; point < pairs.Length; point++)
            {
                error -= model.Senders[0].Channels[antenna][row, point] * alphabet[pairs[point] / alphabet.Size];
                error -= model.Senders[1].Channels[antenna][row, point] * alphabet[pairs[point] % alphabet.Size];
            }

            sum += error.Magnitude * error.Magnitude;
        }

        return sum;
    }
}
