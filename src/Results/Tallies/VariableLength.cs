using NetSim.Phy.Numerics;

namespace NetSim.Results.Tallies;

/// <summary>Numbers written seven bits to the byte, so that small ones take one.</summary>
internal static class VariableLength
{
    private const int LongestSum = 19;

    public static void WriteSums(this BinaryWriter writer, ReadOnlySpan<Int128> sums)
    {
        using var scratch = new Scratch<byte>(LongestSum * sums.Length);
        Span<byte> bytes = scratch.Span;
        int length = 0;
        foreach (Int128 sum in sums)
        {
            var rest = (UInt128)sum;
            for (; rest >= 0x80; rest >>= 7)
            {
                bytes[length++] = (byte)((byte)rest | 0x80);
            }

            bytes[length++] = (byte)rest;
        }

        writer.Write(bytes[..length]);
    }

    public static Int128 ReadSum(this BinaryReader reader)
    {
        UInt128 sum = 0;
        for (int shift = 0; shift < 128; shift += 7)
        {
            byte next = reader.ReadByte();
            sum |= (UInt128)(uint)(next & 0x7F) << shift;
            if (next < 0x80)
            {
                return (Int128)sum;
            }
        }

        throw new InvalidDataException("A sum is longer than 128 bits.");
    }

    /// <summary>Reads the length of a list, which cannot exceed the bytes that are left.</summary>
    public static int ReadCount(this BinaryReader reader)
    {
        int count = reader.Read7BitEncodedInt();
        return count >= 0 && count <= reader.BaseStream.Length - reader.BaseStream.Position
            ? count
            : throw new InvalidDataException("A list is longer than the data that hold it.");
    }
}
