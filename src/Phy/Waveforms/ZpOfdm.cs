namespace NetSim.Phy.Waveforms;

/// <summary>OFDM with zeros after every symbol. The receiver adds what falls on them onto the symbol's start, their noise too.</summary>
internal sealed class ZpOfdm(Numerology numerology, int padding) : WaveformDesign(numerology)
{
    public override string Name => "ZP-OFDM";

    public override int SymbolSamples => FftSize + padding;

    public override int PrefixSamples => padding;

    protected override IWaveform Build(int symbols) => new PolyphaseModem(
        this,
        symbols * SymbolSamples,
        PulseTrain.Repeat(symbols, SymbolSamples, Envelope.Flat(FftSize), 0, 0),
        PulseTrain.Repeat(symbols, SymbolSamples, Envelope.Flat(SymbolSamples), 0, 0))
    { IsCyclic = padding == 0 };
}
