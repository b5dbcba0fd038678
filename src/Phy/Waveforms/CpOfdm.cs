namespace NetSim.Phy.Waveforms;

/// <summary>OFDM with a cyclic prefix before every symbol; plain OFDM if that has no samples.</summary>
internal sealed class CpOfdm(Numerology numerology, int prefix) : WaveformDesign(numerology)
{
    public override string Name => prefix == 0 ? "plain OFDM" : "CP-OFDM";

    public override int SymbolSamples => FftSize + prefix;

    public override int PrefixSamples => prefix;

    protected override IWaveform Build(int symbols) => new PolyphaseModem(
        this,
        symbols * SymbolSamples,
        PulseTrain.Repeat(symbols, SymbolSamples, Envelope.Flat(SymbolSamples), 0, prefix),
        PulseTrain.Repeat(symbols, SymbolSamples, Envelope.Flat(FftSize), prefix, prefix))
    { IsCyclic = true };
}
