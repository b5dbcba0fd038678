using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// Filter-bank multicarrier with a matched filter. The carriers run on through the frame, from phase 0 at the centre of
/// the first pulse, and the frame holds the filter's tails at both ends.
/// </summary>
/// <param name="offsetQam">Real values every half symbol (OQAM), rather than complex ones every symbol; it needs an even FFT size.</param>
internal class Fbmc(Numerology numerology, Pulse pulse, bool offsetQam) : WaveformDesign(numerology)
{
    public override string Name => offsetQam ? "OQAM/FBMC" : "QAM/FBMC";

    public override bool IsRealValued => offsetQam;

    public override int SymbolSamples => offsetQam ? FftSize / 2 : FftSize;

    public override bool HasSeparateSymbols => false;

    public int PulseSamples => pulse.Overlap * FftSize;

    protected int Origin => PulseSamples / 2;

    protected int SamplesOf(int symbols) => ((symbols - 1) * SymbolSamples) + PulseSamples;

    protected override IWaveform Build(int symbols)
    {
        PulseTrain pulses = Pulses(symbols);
        return new PolyphaseModem(this, SamplesOf(symbols), pulses, pulses);
    }

    protected PulseTrain Pulses(int symbols)
    {
        Envelope envelope = Envelope.FromShape(PulseSamples, Pulse.Normalized(time => pulse.At((time - Origin) / FftSize), PulseSamples, FftSize));
        ComplexBuffer? weights = null;
        if (offsetQam && pulse is Rectangle)
        {
            // OQAM is orthogonal only about the pulse's centre of symmetry, which for a rectangle lies between two samples.
            weights = new ComplexBuffer(Subcarriers);
            Phasors.Fill(0.5 / FftSize, 0, weights.Span);
        }

        return new PulseTrain(symbols, symbol => new SymbolPulses(Origin, [new PulsePiece(envelope, symbol * SymbolSamples, weights)]));
    }
}
