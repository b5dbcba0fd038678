using System.Numerics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Analysis;
using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Phy.Tests.Waveforms;

/// <summary>Holds the modems against the textbook construction of their signals.</summary>
public sealed class ModulatorTests
{
    private const int Size = 16;

    private static readonly Numerology Band = new(12, Size, 1);

    [Fact]
    public void Uf_ofdm_is_each_subband_convolved_with_its_filter()
    {
        double[] filter = UfOfdm.Chebyshev(5, 30);
        IWaveform waveform = new UfOfdm(Band, 4, filter).Create(1);
        for (int k = 0; k < 12; k++)
        {
            double centre = (k / 4 * 4) + 1.5;
            Complex[] filtered = [.. Enumerable.Range(0, Size + 4).Select(n => Signals.Sum(5, i => n - i is >= 0 and < Size ? filter[i] * Carrier(centre, i) * Carrier(k, n - i) : 0))];
            Complex[] sent = Signals.ToArray(new ModulatedGrid(waveform, Signals.Impulse(12, k)).Samples);
            Signals.AssertClose([.. filtered.Select(value => value * sent[8] / filtered[8])], sent, 1e-6);
        }
    }

    [Theory]
    [InlineData(73, 70)]
    [InlineData(16, 40)]
    public void The_chebyshev_filter_has_side_lobes_at_the_stated_level(int taps, double attenuation)
    {
        double[] filter = UfOfdm.Chebyshev(taps, attenuation);
        double[] response = [.. Enumerable.Range(0, 2000).Select(i => Signals.Sum(taps, n => filter[n] * Phasors.Of(i * n / 4000.0)).Magnitude)];
        int firstNull = Enumerable.Range(0, 1999).First(i => response[i + 1] > response[i]);
        Assert.Equal(attenuation, 20 * Math.Log10(response[0] / response[firstNull..].Max()), 0.02);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(7)]
    public void Gfdm_is_its_circular_modulation_matrix_behind_one_prefix(int symbols)
    {
        int block = symbols * Size;
        IWaveform waveform = new Gfdm(Band, new Gaussian(1), 5).Create(symbols);
        ComplexBuffer grid = Signals.Grid(waveform, 1);
        double[] pulse = [.. Enumerable.Range(0, block).Select(n => Enumerable.Range(-2, 4).Sum(turn => Math.Exp(-Math.PI * Math.Pow((n + (turn * block)) / (double)Size, 2))))];
        double norm = Math.Sqrt(pulse.Sum(value => value * value));
        Complex[] expected = [.. Enumerable.Range(block - 5, block + 5).Select(n =>
            Signals.Sum(grid.Length, point => grid.Span[point] * pulse[(n + block - (point / 12 * Size)) % block] / norm * Carrier(point % 12, n)))];
        Signals.AssertClose(expected, new ModulatedGrid(waveform, grid).Samples, 2e-5);
    }

    [Fact]
    public void Cp_fbmc_is_windowed_ofdm_behind_a_prefix()
    {
        IWaveform waveform = new CpFbmc(Band, new Gaussian(1), 3).Create(1);
        ComplexBuffer grid = Signals.Grid(waveform, 1);
        double[] window = [.. Enumerable.Range(-8, Size).Select(n => Math.Exp(-Math.PI * n * n / (Size * Size)))];
        double norm = Math.Sqrt(window.Sum(value => value * value));
        Signals.AssertClose([.. Enumerable.Range(Size - 3, Size + 3).Select(n => Signals.Sum(12, k => grid.Span[k] * window[n % Size] / norm * Carrier(k, n)))], new ModulatedGrid(waveform, grid).Samples, 2e-6);
    }

    [Fact]
    public void A_delayed_filter_bank_is_its_continuous_signal_between_the_samples()
    {
        IWaveform waveform = new Fbmc(Band, new Gaussian(1), offsetQam: false).Create(3);
        ComplexBuffer grid = Signals.Grid(waveform, 1), delayed = new(waveform.Samples + 2);
        waveform.ModulateDelayed(grid.Span, 0.37, delayed.Span);
        Complex[] expected = [.. Enumerable.Range(-1, delayed.Length).Select(n => n - 0.37 - (2 * Size)).Select(time =>
            Signals.Sum(grid.Length, point => grid.Span[point] * new Gaussian(1).At((time / Size) - (point / 12)) / 4 * Carrier(point % 12, time)))];
        Signals.AssertClose(expected, delayed.Span, 5e-5);
    }

    [Fact]
    public void A_delayed_single_carrier_runs_along_the_raised_cosine()
    {
        ComplexBuffer received = Signals.Chain(new SingleCarrier(1, 0.3).Create(41), new LinkChannel([new ChannelPath(1, 1.4, 0)]), Signals.Impulse(41, 20));
        Complex[] expected = [.. Enumerable.Range(0, 41).Select(n => n - 21.4).Select(t => (Complex)(Math.Sin(Math.PI * t) / (Math.PI * t) * Math.Cos(0.3 * Math.PI * t) / (1 - Math.Pow(0.6 * t, 2))))];
        Assert.InRange(expected.Zip(Signals.ToArray(received.Span), (a, b) => Signals.Power(a - b)).Sum(), 0, 1e-6);
    }

    [Fact]
    public void The_ofdm_family_gives_back_the_grid()
    {
        WaveformDesign[] designs = [new CpOfdm(Band, 0), new ZpOfdm(Band, 3), new WindowedOfdm(Band, 2, 3, false), new WindowedOfdm(Band, 2, 3, true), new UfOfdm(Band, 5, UfOfdm.HalfSine(4))];
        foreach (IWaveform waveform in designs.Select(design => design.Create(3)))
        {
            ComplexBuffer grid = Signals.Grid(waveform, 1);
            Signals.AssertClose(Signals.ToArray(grid.Span), Signals.Chain(waveform, LinkChannel.Ideal, grid).Span, 2e-6);
        }
    }

    [Fact]
    public void One_row_on_its_own_is_that_of_the_matrix()
    {
        var path = new ChannelPath(new Complex(0.6, 0.3), -5.3, 0.01);
        WaveformDesign[] designs = [new UfOfdm(Band, 5, UfOfdm.HalfSine(4)), new Gfdm(Band, new Gaussian(1), 3, 2), new Fbmc(Band, new Rectangle(), true), new OverlapSaveFbmc(Band, new Npr1(), 2, 3)];
        foreach (IWaveform waveform in designs.Select(design => design.Create(5)))
        {
            Signals.AssertClose(Signals.Row(waveform.EffectiveMatrix(new LinkChannel([path]), 0), 19), Interference.Row(waveform, path, 7, 1), 2e-6);
        }
    }

    [Fact]
    public void The_spectrum_of_ofdm_is_a_sum_of_squared_sincs()
    {
        foreach ((double frequency, double density) in new PulseShapes(new CpOfdm(new Numerology(4, 512, 1), 128), 3).Spectrum(8))
        {
            double expected = Enumerable.Range(0, 4).Sum(k => 1.25 * Math.Pow(MathNet.Numerics.Trig.Sinc(1.25 * (frequency + 1.5 - k)), 2));
            Assert.Equal(expected, density, 2e-3 * expected);
        }
    }

    [Fact]
    public void The_ambiguity_function_has_its_closed_form()
    {
        double[,] gaussian = new PulseShapes(new Fbmc(new Numerology(4, 64, 1), new Gaussian(2), false), 5).Ambiguity(2, 3);
        double[,] ofdm = new PulseShapes(new CpOfdm(new Numerology(4, 256, 1), 64), 5).Ambiguity(2, 3);
        for (int i = 0; i < gaussian.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, gaussian.GetLength(1));
            double delay = (row / 16.0) - 2, shift = (column / 16.0) - 3, common = Math.Clamp(Math.Min(1 + delay, 1.25 - delay), 0, 1);
            Assert.Equal(Math.Exp(-Math.PI / 2 * ((2 * delay * delay) + (shift * shift / 2))), gaussian[row, column], 1e-5);
            Assert.Equal(Math.Abs(common * MathNet.Numerics.Trig.Sinc(shift * common)), ofdm[row, column], 1e-4);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void The_overlap_save_equalizer_states_its_error_variance(int antennas)
    {
        const double noiseVariance = 0.05;
        var modem = (OverlapSaveModem)new OverlapSaveFbmc(new Numerology(64, 64, 1), new Npr1(), 4, 3).Create(100);
        LinkChannel[] channels = [new([new(0.8, 9.5, 1e-4), new(new Complex(0, 0.5), 17, 1e-4)]), new([new(-0.4, 9.5, 1e-4), new(0.6, 14.2, 1e-4)])];
        ComplexBuffer grid = Signals.Grid(modem, 1);
        ComplexBuffer[] received = [.. Enumerable.Range(0, antennas).Select(antenna =>
        {
            var samples = new ComplexBuffer(modem.Samples + (2 * modem.Margin));
            Elementwise.AddScaled(Math.Sqrt(noiseVariance), Signals.Noise(samples.Length, 2 + antenna).Span, samples.Span);
            TimeDomainChannel.Add(new ModulatedGrid(modem, grid), channels[antenna], modem.Margin, samples.Span);
            return samples;
        })];
        float[] estimates = new float[grid.Length], variances = new float[grid.Length];
        modem.Equalize(received, modem.Margin, channels, noiseVariance, estimates, variances);

        // 5,600 real errors, away from the band's ends, which alias onto each other: the mean square scatters by 1.9 %.
        Assert.Equal(1, Enumerable.Range(0, grid.Length).Where(i => i % 64 is >= 4 and < 60).Average(i => Math.Pow(estimates[i] - grid.Re[i], 2) / variances[i]), 0.08);
    }

    private static Complex Carrier(double subcarrier, double time) => Complex.FromPolarCoordinates(1, Math.Tau * subcarrier * time / Size);
}
