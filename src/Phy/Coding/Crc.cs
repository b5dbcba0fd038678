using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace NetSim.Phy.Coding;

/// <summary>
/// A cyclic redundancy check, most significant bit first. The register starts at all ones, so a word of zeros, which
/// is what a decoder makes of no information, never passes.
/// </summary>
internal sealed class Crc
{
    private readonly uint _polynomial;
    private readonly uint[] _table = new uint[256];

    private Crc(int bits, uint polynomial)
    {
        Bits = bits;
        _polynomial = (uint)((ulong)polynomial << (32 - bits));
        for (uint value = 0; value < 256; value++)
        {
            uint register = value << 24;
            for (int i = 0; i < 8; i++)
            {
                register = Shift(register, 0);
            }

            _table[value] = register;
        }
    }

    /// <summary>Adds no bits and passes every word.</summary>
    public static Crc None { get; } = new(0, 0);

    public static Crc Crc8 { get; } = new(8, 0x9B);

    public static Crc Crc16 { get; } = new(16, 0x1021);

    public static Crc Crc24 { get; } = new(24, 0x864CFB);

    public int Bits { get; }

    private uint Ones => ~(uint.MaxValue >> Bits);

    /// <summary>Overwrites the last <see cref="Bits"/> bits of a word with the check of those before.</summary>
    public void Append(Span<byte> word)
    {
        uint register = Bits == 0 ? 0 : Run(word[..^Bits], Ones);
        foreach (ref byte bit in word[^Bits..])
        {
            bit = (byte)(register >> 31);
            register <<= 1;
        }
    }

    public bool Holds(ReadOnlySpan<byte> word) => Bits == 0 || Run(word, Ones) == 0;

    /// <summary>
    /// Checks the XOR of two words, in which the start values cancel. Zeros are refused here too, unless the payload
    /// is so short that two equal ones are likelier than a wrong word that passes.
    /// </summary>
    public bool HoldsForXor(ReadOnlySpan<byte> word) =>
        Bits == 0 || (Run(word, 0) == 0 && (word.Length <= 2 * Bits || word.Contains((byte)1)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private uint Run(ReadOnlySpan<byte> bits, uint register)
    {
        for (; bits.Length >= 8; bits = bits[8..])
        {
            // The product gathers the lowest bit of each of eight bytes, the first one highest.
            uint packed = (uint)((BinaryPrimitives.ReadUInt64LittleEndian(bits) * 0x8040201008040201) >> 56);
            register = (register << 8) ^ _table[(register >> 24) ^ packed];
        }

        foreach (byte bit in bits)
        {
            register = Shift(register, bit);
        }

        return register;
    }

    private uint Shift(uint register, uint bit) => (register << 1) ^ (((register >> 31) ^ bit) * _polynomial);
}
