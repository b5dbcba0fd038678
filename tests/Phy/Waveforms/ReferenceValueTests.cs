using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Analysis;
using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Phy.Tests.Waveforms;

public sealed class ReferenceValueTests
{
    [Fact]
    public void Single_coefficients_have_the_reference_phases() =>
        Assert.All(WaveformReference.SingleCoefficients, each => Signals.AssertClose(each.Values, WaveformReference.Coefficients(each.Design, each.Origin), 1e-5));

    [Fact]
    public void The_table_of_interference_is_met()
    {
        IWaveform ofdm = WaveformReference.CpOfdm.Create(21), phydyas = WaveformReference.Phydyas.Create(21), gaussian = WaveformReference.Gaussian.Create(21);
        foreach (InterferenceCase row in WaveformReference.Table)
        {
            foreach ((IWaveform waveform, Interference expected) in new[] { (ofdm, row.CpOfdm), (phydyas, row.Phydyas), (gaussian, row.Gaussian) })
            {
                Interference actual = Interference.At(waveform, row.Timing, row.Frequency);
                Assert.True(double.IsInfinity(expected.Sir) ? actual.Sir > 120 : Math.Abs(actual.Sir - expected.Sir) <= 0.01, $"{actual} for {expected} in {row}");
                Assert.Equal(expected.Within3, 100 * actual.Within3, 0.01);
                Assert.Equal(expected.Within5, 100 * actual.Within5, 0.01);
            }
        }
    }

    [Theory]
    [InlineData(2, 21.26)]
    [InlineData(1, 10.63)]
    public void Oqam_with_a_gaussian_has_the_reference_interference(double rho, double sir) => Assert.Equal(sir, OqamSir(new Gaussian(rho), 0), 0.01);

    [Fact]
    public void Orthogonal_pulses_leave_no_interference_with_oqam()
    {
        Assert.True(OqamSir(new ExtendedGaussian(2, 12), 0) > 100);
        Assert.True(OqamSir(new ExtendedGaussian(1, 24), 0) > 80);
        Assert.True(OqamSir(new Rectangle(), 0) > 100);
        Assert.True(OqamSir(new RootRaisedCosine(1, 64), 0) > 80);
        Assert.True(OqamSir(new RootRaisedCosine(0.5, 64), 0) > 70);
    }

    [Theory]
    [InlineData(0.05, 25.7)]
    [InlineData(0.1, 19.8)]
    public void Npr1_has_the_reference_interference_under_frequency_offset(double offset, double sir) => Assert.Equal(sir, OqamSir(new Npr1(), offset), 0.2);

    [Fact]
    public void The_overlap_save_receiver_has_the_reference_interference_with_npr1() =>
        Assert.All(WaveformReference.OverlapSave, each => Assert.Equal(each.Sir, WaveformReference.OverlapSaveSir(new Npr1(), each.WindowFactor, each.Truncation, each.Delay), 0.45));

    // From the defining sums in double precision, without random data. The references from random data
    // for the last two, 66.2 and 76.8 dB, do not agree with those sums.
    [Theory]
    [InlineData(1, 3, 0, 55.33)]
    [InlineData(1, 3, 51, 26.43)]
    [InlineData(2, 3, 0, 45.03)]
    [InlineData(2, 10, 0, 65.59)]
    [InlineData(1, 255, 0, 74.94)]
    public void The_overlap_save_receiver_has_the_exact_interference_with_npr1(int windowFactor, int truncation, int delay, double sir) =>
        Assert.Equal(sir, WaveformReference.OverlapSaveSir(new Npr1(), windowFactor, truncation, delay), 0.02);

    [Theory]
    [InlineData(0, 65.3)]
    [InlineData(128, 52.4)]
    public void The_frequency_spread_receiver_has_the_reference_interference_with_phydyas(int delay, double sir) =>
        Assert.Equal(sir, WaveformReference.OverlapSaveSir(new Phydyas(4), 1, 3, delay), 0.45);

    [Fact]
    public void Pulses_have_the_reference_values()
    {
        AssertValues(new Phydyas(4), [0, 0.5, 1, 2], [1.207107, 0.510503, -0.103553, 0], 1e-6);
        AssertValues(new ExtendedGaussian(2, 6), [0, 0.5, 1], [1.35859, 0.27633, -0.02688], 1e-5);
        AssertValues(new Npr1(), [-0.5, -0.375, -0.25, -0.125, 0], [0.00374, 0.33257, 1, 1.37455, 1.41421], 1e-5);
        AssertValues(new RootRaisedCosine(1, 8), [0, 0.25, 0.6], [4 / Math.PI, 1, 4 * Math.Cos(1.2 * Math.PI) / (Math.PI * (1 - (16 * 0.36)))], 1e-12);
        double quotient = (Math.Sin(Math.PI * 0.4 * 0.7) + (4 * 0.3 * 0.4 * Math.Cos(Math.PI * 0.4 * 1.3))) / (Math.PI * 0.4 * (1 - Math.Pow(4 * 0.3 * 0.4, 2)));
        AssertValues(new RootRaisedCosine(0.3, 8), [0.4], [quotient], 1e-12);
    }

    [Theory]
    [InlineData(8, 8, 23.5)]
    [InlineData(16, 10, 49.6)]
    public void Gaussian_noise_has_the_reference_condition_number(int subcarriers, int symbols, double condition) =>
        Assert.Equal(condition, Condition(new Fbmc(new Numerology(subcarriers, 32, 1), new Gaussian(1), offsetQam: false).Create(symbols)), 0.05);

    [Fact]
    public void Gfdm_is_singular_for_an_even_block_and_well_conditioned_for_an_odd_one()
    {
        var design = new Gfdm(new Numerology(12, 12, 1), new Gaussian(1), 2);
        Assert.True(Condition(design.Create(4)) > 1e5);
        Assert.Equal(3.87, Math.Sqrt(Condition(design.Create(5))), 0.005);
    }

    private static double Condition(IWaveform waveform)
    {
        SparseMatrix covariance = waveform.NoiseCovariance(0)!;
        return MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseOfRowArrays(Enumerable.Range(0, covariance.Rows).Select(row => Signals.Row(covariance, row))).ConditionNumber().Magnitude;
    }

    private static void AssertValues(Pulse pulse, double[] times, double[] values, double tolerance) =>
        Assert.All(times.Zip(values), pair => Assert.Equal(pair.Second, pulse.At(pair.First), tolerance));

    private static double OqamSir(Pulse pulse, double offset) =>
        Interference.At(new Fbmc(new Numerology(41, 64, 1), pulse, offsetQam: true).Create((4 * pulse.Overlap) + 1), 0, offset).Sir;
}
