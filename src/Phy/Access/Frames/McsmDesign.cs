using NetSim.Phy.Air;
using NetSim.Phy.Coding;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Access;

/// <summary>
/// Frames of multi-carrier compressed-sensing multi-user detection (MCSM): every symbol is spread over a tile of the
/// time-frequency grid, in a band that hops. The grid rendering holds the occupied chips only, by band, chip and symbol.
/// </summary>
internal sealed class McsmDesign(PacketDesign packet, McsmLayout layout, Spreading spreading, WaveformDesign waveform) : FrameDesign
{
    public PacketDesign Packet => packet;

    public McsmLayout Layout => layout;

    public Spreading Spreading => spreading;

    public WaveformDesign Waveform => waveform;

    public IWaveform Modem { get; } = waveform.Create(layout.MulticarrierSymbols);

    /// <summary>The places in the spectrum that a band can hop to.</summary>
    public int Blocks => Modem.Subcarriers / layout.BandWidth;

    /// <summary>The sub-carriers below the first block. At least as many lie above the last.</summary>
    public int Margin => Modem.Subcarriers % layout.BandWidth / 2;

    public override int PayloadBits => packet.PayloadBits - spreading.IdentityBits;

    public override double SampleRate => waveform.SampleRate;

    public override int Samples => Modem.Samples;

    public override int Reach => Modem.Reach;

    public override int SymbolSamples => Modem.SymbolSamples;

    public override double SentSymbols => layout.Symbols;

    public override double Energy => Modem.Energy / Modem.Subcarriers / Modem.Symbols * layout.Symbols;

    public override double Bandwidth => waveform.Bandwidth / Modem.Subcarriers * layout.BandWidth * Bands;

    public override int Bands => spreading.Bands;

    public override int GridSize => Bands * layout.Length * layout.Symbols;

    public override bool GridIsExact(double leastDelay, double greatestDelay, bool wholeSampleDelays) =>
        Modem.IsDiagonal(leastDelay, greatestDelay, wholeSampleDelays);

    public override McsmFormat Draw(RandomKey key, int senders) => new(this, key, senders);
}
