using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using NetSim.Phy.Access;
using NetSim.Phy.Numerics;
using NetSim.Phy.Tests.Numerics;

namespace NetSim.Phy.Tests.Access;

public class SequenceTests
{
    [Theory]
    [InlineData("random-phase", true)]
    [InlineData("pn", true)]
    [InlineData("low-coherence", true)]
    [InlineData("gaussian", false)]
    public void Sequences_have_unit_norm_and_change_with_the_replication(string kind, bool equalMagnitudes)
    {
        SequenceFamily family = kind switch
        {
            "pn" => new PnSequences(20),
            "gaussian" => new GaussianSequences(20),
            "low-coherence" => new LowCoherenceSequences(20),
            _ => new RandomPhaseSequences(20),
        };
        Matrix<Complex> sequences = Draw(new Spreading(family), 40);
        Assert.All(sequences.EnumerateRows(), row => Assert.Equal(1, row.L2Norm(), 1e-6));
        Assert.Equal(equalMagnitudes, sequences.Enumerate().All(chip => Math.Abs(chip.Magnitude - Math.Sqrt(1.0 / 20)) < 1e-6));
        Assert.Equal(sequences, Draw(new Spreading(family), 40));
        Assert.NotEqual(sequences, Draw(new Spreading(family), 40, replication: 1));
    }

    [Fact]
    public void Random_sequences_have_a_mean_squared_correlation_of_one_over_their_length()
    {
        // 4,950 pairs of nearly exponential values: 5 % is 3.5 standard deviations.
        foreach (SequenceFamily family in new SequenceFamily[] { new RandomPhaseSequences(32), new GaussianSequences(32) })
        {
            Assert.InRange(32 * Correlations(Draw(new Spreading(family, Bands: 4), 100)).Average(value => value * value), 0.95, 1.05);
        }
    }

    [Fact]
    public void Every_register_has_the_full_period()
    {
        for (int degree = 1; degree <= PnSequences.LongestRegister; degree++)
        {
            int period = 1;
            for (uint state = PnSequences.Step(1, degree); state != 1 && period <= 1 << degree; state = PnSequences.Step(state, degree))
            {
                period++;
            }

            Assert.Equal((1 << degree) - 1, period);
        }
    }

    [Fact]
    public void Pn_sequences_of_a_full_period_are_its_shifts() =>
        Assert.All(Correlations(Draw(new Spreading(new PnSequences(31)), 31)), value => Assert.Equal(1.0 / 31, value, 1e-6));

    [Fact]
    public void No_two_pn_sequences_are_equal_or_opposite_up_to_the_capacity()
    {
        var family = new PnSequences(8);
        Assert.InRange(Correlations(Draw(new Spreading(family), family.Capacity)).Max(), 0, 0.7501);
    }

    [Fact]
    public void The_low_coherence_design_comes_near_the_Welch_bound()
    {
        double welch = Math.Sqrt((36.0 - 12) / (12 * 35));
        Assert.InRange(Correlations(Draw(new Spreading(new LowCoherenceSequences(12)), 36)).Max(), welch, 1.35 * welch);
        Assert.True(Correlations(Draw(new Spreading(new RandomPhaseSequences(12)), 36)).Max() > 2.5 * welch);
    }

    /// <summary>The offsets are those of an independent script, for the thesis's Figures 5.15 and 5.16.</summary>
    [Theory]
    [InlineData(false, 0.0302)]
    [InlineData(true, 0.0699)]
    public void A_timing_offset_halves_the_correlation_where_it_should(bool weighted, double offset)
    {
        Matrix<Complex> sequence = Draw(new Spreading(new RandomPhaseSequences(20), Weighted: weighted), 1);
        double Correlation(double shift) =>
            Enumerable.Range(0, 20).Aggregate(Complex.Zero, (sum, chip) => sum + Complex.FromPolarCoordinates(Math.Pow(sequence[0, chip].Magnitude, 2), -2 * Math.PI * chip * shift)).Magnitude;
        Assert.InRange(0.5, Correlation(offset + 1e-4), Correlation(offset - 1e-4));
    }

    private static Matrix<Complex> Draw(Spreading spreading, int senders, int replication = 0)
    {
        McsmFormat format = new Cell { Spreading = spreading }.Design().Draw(RandomKey.ForReplication(1, replication), senders);
        var sequences = new ComplexMatrix(senders, spreading.Family.Length);
        for (int sender = 0; sender < senders; sender++)
        {
            format.Sequence(sender, sequences.Row(sender));
        }

        return sequences.ToMathNet();
    }

    private static IEnumerable<double> Correlations(Matrix<Complex> sequences) =>
        sequences.ConjugateTransposeAndMultiply(sequences).EnumerateIndexed().Where(entry => entry.Item1 < entry.Item2).Select(entry => entry.Item3.Magnitude);
}
