using System.Numerics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>The receiver's pulse as taps across the bins of its window.</summary>
/// <param name="Lead">From a window's start to its pulse's.</param>
/// <param name="Origin">The sample at which the carriers have phase 0.</param>
/// <param name="First">The bin of the first tap, relative to a sub-carrier's own.</param>
/// <param name="Weights">As in <see cref="PulsePiece"/>.</param>
internal sealed record OverlapSaveFilter(int Bins, int Lead, int Origin, int First, Complex[] Taps, ComplexBuffer? Weights);

/// <summary>The modem of <see cref="OverlapSaveFbmc"/>. As an <see cref="IWaveform"/> it is that receiver with its equalizer off.</summary>
internal sealed class OverlapSaveModem(PolyphaseModem plain, OverlapSaveFilter filter) : IWaveform
{
    private readonly Fft _fft = Fft.OfSize(filter.Bins);

    public int Subcarriers => plain.Subcarriers;

    public int Symbols => plain.Symbols;

    public bool IsRealValued => true;

    public int CoreSamples => plain.CoreSamples;

    public int SymbolSamples => plain.SymbolSamples;

    public int Samples => plain.Samples;

    public int Reach => plain.Reach;

    public double Energy => plain.Energy;

    /// <summary>The samples that the first and the last window stand out over the frame.</summary>
    public int Margin => filter.Lead;

    /// <summary>The same modem as pulses in time.</summary>
    public PolyphaseModem Plain => plain;

    private int BinsPerSubcarrier => filter.Bins / CoreSamples;

    public void Modulate(ComplexSpan grid, ComplexSpan samples) => plain.Modulate(grid, samples);

    public void ModulateDelayed(ComplexSpan grid, double fraction, ComplexSpan samples) => plain.ModulateDelayed(grid, fraction, samples);

    public void Demodulate(ComplexSpan samples, ComplexSpan grid) => plain.Demodulate(samples, grid);

    public void AddEffectiveMatrix(LinkChannel channel, double floor, ISparseTarget target) => plain.AddEffectiveMatrix(channel, floor, target);

    public SparseMatrix? NoiseCovariance(double floor) => plain.NoiseCovariance(floor);

    public bool IsDiagonal(double leastDelay, double greatestDelay, bool wholeSampleDelays) => false;

    /// <summary>
    /// Demodulates behind an MMSE equalizer on every bin, which combines the antennas and takes the channel as it is at
    /// the centre of each pulse.
    /// </summary>
    /// <param name="start">Where the frame nominally starts among each antenna's samples. What a window lacks counts as zeros.</param>
    /// <param name="estimates">Unbiased estimates of the grid's real values.</param>
    /// <param name="variances">Their error variances, from noise and from what the equalizer leaves of the channel.</param>
    public void Equalize(ComplexBuffer[] antennas, int start, LinkChannel[] channels, double noiseVariance, Span<float> estimates, Span<float> variances)
    {
        // The bins that the taps reach, at their true frequencies: where all sub-carriers are in use, a few come twice.
        int span = ((Subcarriers - 1) * BinsPerSubcarrier) + filter.Taps.Length;
        using ComplexScratch window = new(filter.Bins), response = new(span), matched = new(span), work = new(span);
        for (int symbol = 0; symbol < Symbols; symbol++)
        {
            int from = (symbol * SymbolSamples) - filter.Lead;
            ComplexSpan sum = matched.Span, channel = response.Span, spectrum = window.Span;
            Span<float> power = work.Span.Re;
            sum.Clear();
            power.Clear();
            for (int antenna = 0; antenna < antennas.Length; antenna++)
            {
                Transform(antennas[antenna].Span, start + from, spectrum);
                Respond(channels[antenna], from + (filter.Bins / 2), channel);
                for (int i = 0, bin = PolyphaseModem.Modulo(filter.First, filter.Bins); i < span; i++, bin = bin + 1 == filter.Bins ? 0 : bin + 1)
                {
                    sum[i] += Complex.Conjugate(channel[i]) * spectrum[bin];
                    power[i] += (channel.Re[i] * channel.Re[i]) + (channel.Im[i] * channel.Im[i]);
                }
            }

            Filter(sum, power, noiseVariance, symbol, estimates.Slice(symbol * Subcarriers, Subcarriers), variances.Slice(symbol * Subcarriers, Subcarriers));
        }
    }

    private void Transform(ComplexSpan samples, int from, ComplexSpan spectrum)
    {
        int first = Math.Max(0, from), count = Math.Min(samples.Length, from + filter.Bins) - first;
        spectrum.Clear();
        if (count > 0)
        {
            samples.Slice(first, count).CopyTo(spectrum.Slice(first - from, count));
        }

        _fft.Forward(spectrum);
    }

    private void Respond(LinkChannel channel, int time, ComplexSpan response)
    {
        using var slope = new ComplexScratch(response.Length);
        response.Clear();
        for (int first = 0, end; first < channel.Paths.Length; first = end)
        {
            end = channel.EndOfTap(first);
            Complex gain = 0;
            for (int path = first; path < end; path++)
            {
                gain += channel.GainAt(path, time) * Phasors.Of(channel.Paths[path].Shift * time);
            }

            Phasors.Fill(-channel.Paths[first].Delay / filter.Bins, filter.First, slope.Span);
            Elementwise.AddScaled(gain, slope.Span, response);
        }
    }

    private void Filter(ComplexSpan matched, ReadOnlySpan<float> power, double noiseVariance, int symbol, Span<float> estimates, Span<float> variances)
    {
        // Real values of variance 1 every half symbol give each bin a power of 2.
        double floor = Math.Max(noiseVariance / 2, 1e-12);
        long lead = (symbol * SymbolSamples) - filter.Lead - filter.Origin;
        for (int k = 0; k < estimates.Length; k++)
        {
            Complex sum = 0;
            double gain = 0, total = 0;
            for (int tap = 0, i = k * BinsPerSubcarrier; tap < filter.Taps.Length; tap++, i++)
            {
                Complex weight = Complex.Conjugate(filter.Taps[tap]);
                double share = (weight.Real * weight.Real) + (weight.Imaginary * weight.Imaginary), inverse = 1 / (power[i] + floor);
                sum += weight * matched[i] * inverse;
                (gain, total) = (gain + (share * power[i] * inverse), total + share);
            }

            Complex carrier = Fft.Root(k * lead, CoreSamples) * Fft.Root(k + symbol, 4) * (filter.Weights?.Span[k] ?? 1);
            gain = Math.Max(gain, 1e-12 * total);
            estimates[k] = (float)((sum * Complex.Conjugate(carrier)).Real * Math.Sqrt(CoreSamples) / gain);

            // An MMSE estimate of bias b has, once the bias is divided out, the error variance (1 - b) / b.
            variances[k] = (float)((total - gain) / gain);
        }
    }
}
