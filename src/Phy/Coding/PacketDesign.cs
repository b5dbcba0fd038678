using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding;

/// <summary>The way from a payload to data symbols, as far as it is the same in every replication. Immutable.</summary>
/// <param name="Code">Its data bits are the payload followed by the CRC.</param>
/// <param name="Interleaved">Whether a random interleaver follows the code.</param>
internal sealed record PacketDesign(Crc Crc, IChannelCode Code, Mapping Mapping, bool Interleaved = true)
{
    private static readonly Purpose Interleaving = new("interleaver");

    public int PayloadBits { get; } = Code.DataBits - Crc.Bits;

    /// <summary>Data symbols, without pilots or reference symbols.</summary>
    public int Symbols { get; } = (Code.CodedBits + Mapping.BitsPerSymbol - 1) / Mapping.BitsPerSymbol;

    /// <summary>The coded bits and the zeros that fill the last symbol.</summary>
    public int SentBits => Symbols * Mapping.BitsPerSymbol;

    /// <summary>Draws the interleaver of one replication.</summary>
    public PacketCodec Draw(RandomKey key)
    {
        int[] order = [.. Enumerable.Range(0, Code.CodedBits)];
        if (Interleaved)
        {
            RandomStream stream = key.For(Interleaving).Stream();
            stream.Shuffle<int>(order);
        }

        return new PacketCodec(this, order);
    }
}
