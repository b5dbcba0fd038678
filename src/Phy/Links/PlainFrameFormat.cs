using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Coding;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links;

/// <summary>The transmitter of frames without spreading. A burst is the whole grid, and its signature the sender's number.</summary>
internal sealed class PlainFrameFormat(PlainFrameDesign design, PacketCodec codec) : FrameFormat
{
    public override PlainFrameDesign Design => design;

    public PacketCodec Codec => codec;

    public override Burst Encode(int sender, ReadOnlySpan<byte> payload, RandomKey key)
    {
        var grid = new ComplexBuffer(design.GridSize);
        Build(sender, payload, grid.Span);
        return new Burst(sender, grid);
    }

    /// <summary>Writes a frame's pilots and data to a grid whose other points are zero.</summary>
    public void Build(int sender, ReadOnlySpan<byte> payload, ComplexSpan grid)
    {
        FrameLayout layout = design.Layout;
        using var scratch = new Scratch<byte>(design.Packet.SentBits);
        Span<byte> bits = scratch.Span;
        using var symbols = new ComplexScratch(layout.DataPoints.Length / layout.PointsPerSymbol);
        codec.Encode(payload, bits);
        Map(bits, symbols.Span);
        layout.PlaceData(symbols.Span, grid);
        layout.PlacePilots(sender, grid);
    }

    public override void Synthesize(Burst burst, ComplexSpan samples) => design.Waveform.Modulate(burst.Symbols.Span, samples);

    public override void SynthesizeDelayed(Burst burst, double fraction, ComplexSpan samples) =>
        design.Waveform.ModulateDelayed(burst.Symbols.Span, fraction, samples);

    public override void AddToGrid(Burst burst, LinkChannel channel, ComplexSpan grid)
    {
        using var gains = new ComplexScratch(grid.Length);
        DiagonalGains.Fill(design.Waveform, channel, gains.Span);
        Elementwise.AddProduct(gains.Span, burst.Symbols.Span, grid);
    }

    private void Map(ReadOnlySpan<byte> bits, ComplexSpan symbols)
    {
        Mapping mapping = design.Packet.Mapping;
        if (!mapping.Differential)
        {
            mapping.Constellation.Map(bits, symbols);
            return;
        }

        int start = 0;
        foreach (int length in design.Layout.Runs)
        {
            int count = (length - 1) * mapping.BitsPerSymbol;
            DifferentialPsk.Encode(mapping.Constellation, bits[..count], symbols.Slice(start, length));
            bits = bits[count..];
            start += length;
        }
    }
}
