using System.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// Universal-filtered OFDM: each sub-band of adjacent sub-carriers passes a low-pass filter moved to its centre. That
/// gives every place in a sub-band an envelope of its own, flat between two ramps. Each is sent with unit energy, and the
/// receiver, which is that of <see cref="ZpOfdm"/>, divides out what is left of the filter's response.
/// </summary>
/// <param name="subband">The sub-carriers in a sub-band; the last may have fewer.</param>
/// <param name="filter">The low-pass filter's taps, on any scale; at most one more than the FFT size.</param>
internal sealed class UfOfdm(Numerology numerology, int subband, double[] filter) : WaveformDesign(numerology)
{
    public override string Name => "UF-OFDM";

    public override int SymbolSamples => FftSize + filter.Length - 1;

    public override int DistinctEnvelopes => subband;

    /// <summary>The filter's amplitude response at the sub-carrier where it is least, over that at the sub-band's centre.</summary>
    public double LeastResponse => Enumerable.Range(0, subband).Min(place => StepResponse(place)[^1].Magnitude) / filter.Sum();

    public static double[] HalfSine(int taps) => [.. Enumerable.Range(0, taps).Select(tap => double.SinPi((tap + 0.5) / taps))];

    /// <summary>The Dolph-Chebyshev window, whose side lobes all lie this many decibels below the main one.</summary>
    public static double[] Chebyshev(int taps, double attenuation)
    {
        int order = taps - 1;
        double edge = order == 0 ? 1 : Math.Cosh(Math.Acosh(Math.Pow(10, attenuation / 20)) / order);
        double[] response = [.. Enumerable.Range(0, taps).Select(bin => edge * double.CosPi((double)bin / taps)).Select(x =>
            Math.Abs(x) <= 1 ? Math.Cos(order * Math.Acos(x)) : (x < 0 && order % 2 == 1 ? -1 : 1) * Math.Cosh(order * Math.Acosh(Math.Abs(x))))];
        return [.. Enumerable.Range(0, taps).Select(tap => response.Select((value, bin) => value * double.CosPi(bin * ((2.0 * tap) - order) / taps)).Sum())];
    }

    protected override IWaveform Build(int symbols)
    {
        var correction = new ComplexBuffer(Subcarriers);
        var pieces = new PulsePiece[subband];
        for (int place = 0; place < subband; place++)
        {
            Complex[] step = StepResponse(place);
            Envelope envelope = Envelope.FromSamples(SymbolSamples, n => (step[Math.Min(n, step.Length - 1)] - (n < FftSize ? 0 : step[n - FftSize])) / step[^1]);
            var weights = new ComplexBuffer(Subcarriers);
            for (int k = place; k < Subcarriers; k += subband)
            {
                correction.Re[k] = (float)Math.Sqrt(envelope.Energy / FftSize);
                weights.Re[k] = 1 / correction.Re[k];
            }

            pieces[place] = new PulsePiece(envelope, 0, weights);
        }

        PulsePiece window = new(Envelope.Flat(SymbolSamples), 0, correction);
        return new PolyphaseModem(this, symbols * SymbolSamples, Train(symbols, pieces), Train(symbols, [window]));
    }

    private PulseTrain Train(int symbols, PulsePiece[] pieces) =>
        new(symbols, symbol => new SymbolPulses(symbol * SymbolSamples, [.. pieces.Select(piece => piece with { Start = symbol * SymbolSamples })]));

    /// <summary>How a sub-carrier at this place in its sub-band builds up behind the filter.</summary>
    private Complex[] StepResponse(int place)
    {
        double frequency = (place - ((subband - 1) / 2.0)) / FftSize;
        Complex sum = 0;
        return [.. filter.Select((tap, n) => sum += tap * Phasors.Of(-frequency * n))];
    }
}
