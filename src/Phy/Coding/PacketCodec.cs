using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding;

/// <summary>CRC, code and interleaver of one replication. Immutable, so threads share it.</summary>
internal sealed class PacketCodec(PacketDesign design, int[] order)
{
    public PacketDesign Design => design;

    /// <summary>For each sent bit but the padding, its position in the code word.</summary>
    public ReadOnlySpan<int> Order => Interleaver.Order;

    public Interleaver Interleaver { get; } = new(order);

    /// <summary>Gives the <see cref="PacketDesign.SentBits"/> bits to be mapped. Receivers call it to cancel a frame.</summary>
    public void Encode(ReadOnlySpan<byte> payload, Span<byte> sent)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(payload.Length, design.PayloadBits);
        ArgumentOutOfRangeException.ThrowIfNotEqual(sent.Length, design.SentBits);
        int dataBits = design.Code.DataBits;
        using var scratch = new Scratch<byte>(dataBits + Order.Length);
        Span<byte> word = scratch.Span[..dataBits], coded = scratch.Span[dataBits..];
        payload.CopyTo(word);
        design.Crc.Append(word);
        design.Code.Encode(word, coded);
        Interleaver.Apply<byte>(coded, sent);
        sent[Order.Length..].Clear();
    }

    public PacketDecoder CreateDecoder() => new(this);
}
