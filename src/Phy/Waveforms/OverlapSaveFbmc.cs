using System.Numerics;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// OQAM/FBMC with the overlap-save receiver: an FFT over a window about each pulse, a one-tap equalizer on its bins, and
/// then the filter as a few taps across the bins. With a window as long as the pulse it is the frequency-spread receiver.
/// </summary>
/// <param name="windowFactor">The window's length over the pulse's.</param>
/// <param name="truncation">The filter's taps to either side, counted in bins of an FFT as long as the pulse.</param>
internal sealed class OverlapSaveFbmc(Numerology numerology, Pulse pulse, int windowFactor, int truncation) : Fbmc(numerology, pulse, offsetQam: true)
{
    protected override IWaveform Build(int symbols)
    {
        int bins = windowFactor * PulseSamples, lead = (bins - PulseSamples) / 2, samples = SamplesOf(symbols);
        PulseTrain sent = Pulses(symbols);

        // The spectrum of the pulse in the middle of the window, cut down to the taps, is the receiver's pulse.
        ComplexSpan window = new ComplexBuffer(bins).Span;
        sent[0].Pieces[0].Envelope.Samples.CopyTo(window.Slice(lead, PulseSamples));
        Fft.OfSize(bins).Forward(window);
        int first = -windowFactor * truncation, count = windowFactor * ((2 * truncation) + 1);
        var taps = new Complex[count];
        var kept = new ComplexBuffer(bins);
        ComplexSpan spectrum = kept.Span;
        for (int tap = 0; tap < count; tap++)
        {
            int bin = PolyphaseModem.Modulo(first + tap, bins);
            spectrum[bin] = taps[tap] = window[bin];
        }

        Fft.OfSize(bins).Inverse(spectrum);
        Envelope whole = Envelope.FromSamples(bins, n => kept.Span[n]);
        var received = new PulseTrain(symbols, symbol =>
        {
            int start = (symbol * SymbolSamples) - lead, from = Math.Max(0, start), length = Math.Min(samples, start + bins) - from;
            Envelope envelope = length == bins ? whole : Envelope.FromSamples(length, n => kept.Span[from - start + n]);
            return new SymbolPulses(Origin, [sent[symbol].Pieces[0] with { Envelope = envelope, Start = from }]);
        });
        return new OverlapSaveModem(new PolyphaseModem(this, samples, sent, received), new OverlapSaveFilter(bins, lead, Origin, first, taps, sent[0].Pieces[0].Weights));
    }
}
