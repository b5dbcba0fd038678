using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Phy.Waveforms;

/// <summary>CP-OFDM whose symbols are multiplied by the middle symbol of a pulse before they get their prefix, and again at the receiver.</summary>
internal sealed class CpFbmc(Numerology numerology, Pulse pulse, int prefix) : WaveformDesign(numerology)
{
    public override string Name => "CP-FBMC";

    public override int SymbolSamples => FftSize + prefix;

    public override int PrefixSamples => prefix;

    protected override IWaveform Build(int symbols)
    {
        Func<double, double> window = Pulse.Normalized(time => pulse.At((time / FftSize) - Math.Floor(time / FftSize) - 0.5), FftSize, FftSize);
        return new PolyphaseModem(
            this,
            symbols * SymbolSamples,
            PulseTrain.Repeat(symbols, SymbolSamples, Envelope.FromShape(SymbolSamples, time => window(time - prefix)), 0, prefix),
            PulseTrain.Repeat(symbols, SymbolSamples, Envelope.FromShape(FftSize, window), prefix, prefix));
    }
}
