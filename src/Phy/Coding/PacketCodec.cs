using System.Buffers;

namespace NetSim.Phy.Coding;

/// <summary>CRC, code and interleaver of one replication. Immutable, so threads share it.</summary>
internal sealed class PacketCodec(PacketDesign design, int[] order)
{
    public PacketDesign Design => design;

    /// <summary>For each sent bit but the padding, its position in the code word.</summary>
    public ReadOnlySpan<int> Order => order;

    /// <summary>Gives the <see cref="PacketDesign.SentBits"/> bits to be mapped. Receivers call it to cancel a frame.</summary>
    public void Encode(ReadOnlySpan<byte> payload, Span<byte> sent)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(payload.Length, design.PayloadBits);
        ArgumentOutOfRangeException.ThrowIfNotEqual(sent.Length, design.SentBits);
        int dataBits = design.Code.DataBits;
        int[] positions = order;
        byte[] scratch = ArrayPool<byte>.Shared.Rent(dataBits + positions.Length);
        Span<byte> word = scratch.AsSpan(0, dataBits), coded = scratch.AsSpan(dataBits, positions.Length);
        payload.CopyTo(word);
        design.Crc.Append(word);
        design.Code.Encode(word, coded);
        for (int i = 0; i < positions.Length; i++)
        {
            sent[i] = coded[positions[i]];
        }

        sent[positions.Length..].Clear();
        ArrayPool<byte>.Shared.Return(scratch);
    }

    public PacketDecoder CreateDecoder() => new(this);
}
