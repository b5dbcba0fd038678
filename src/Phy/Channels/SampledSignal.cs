using System.Numerics;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Channels;

/// <summary>A signal of which only the samples are known, as at an amplifying relay.</summary>
internal readonly ref struct SampledSignal(ComplexSpan values, WaveformDesign waveform, int reach) : ITransmittedSignal
{
    /// <summary>Zeros that keep the end of the signal from wrapping round to its start.</summary>
    private const int Padding = 64;

    public ComplexSpan Samples { get; } = values;

    public int Reach => reach;

    /// <summary>A single carrier's samples pass its filters again. Others are interpolated within one sample rate about the middle of their band.</summary>
    public void Delayed(double fraction, ComplexSpan samples)
    {
        if (waveform is SingleCarrier)
        {
            waveform.Create(Samples.Length).ModulateDelayed(Samples, fraction, samples);
            return;
        }

        int size = (int)BitOperations.RoundUpToPowerOf2((uint)(samples.Length + Padding));
        int beyond = Math.Min(size, (int)Math.Round(size * (0.5 + ((waveform.Subcarriers - 1) / 2.0 / waveform.FftSize))));
        using var scratch = new ComplexScratch(2 * size);
        ComplexSpan spectrum = scratch.Span.Slice(0, size), turns = scratch.Span.Slice(size, size);
        spectrum.Clear();
        Samples.CopyTo(spectrum.Slice(reach, Samples.Length));
        Phasors.Fill(-fraction / size, 0, turns.Slice(0, beyond));
        Phasors.Fill(-fraction / size, beyond - size, turns.Slice(beyond, size - beyond));
        Fft.OfSize(size).Forward(spectrum);
        Elementwise.Multiply(spectrum, turns, spectrum);
        Fft.OfSize(size).Inverse(spectrum);
        spectrum.Slice(0, samples.Length).CopyTo(samples);
    }
}
