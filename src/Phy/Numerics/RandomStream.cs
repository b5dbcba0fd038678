using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace NetSim.Phy.Numerics;

/// <summary>The draws of one <see cref="RandomKey"/>, in order. A mutable struct: keep it in a variable and pass it by <c>ref</c>.</summary>
internal struct RandomStream(RandomKey key)
{
    private ulong _drawn;
    private ulong _spare;

    public ulong NextBits()
    {
        ulong index = _drawn++;
        if ((index & 1) == 1)
        {
            return _spare;
        }

        uint x0 = (uint)(index >> 1), x1 = (uint)(index >> 33), x2 = 0, x3 = 0;
        Threefry.Encrypt(key, ref x0, ref x1, ref x2, ref x3);
        _spare = x2 | ((ulong)x3 << 32);
        return x0 | ((ulong)x1 << 32);
    }

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public double NextDouble() => ((NextBits() >> 12) + 0.5) * (1.0 / (1L << 52));

    /// <summary>Uniform on 0 to <paramref name="count"/> - 1, with a bias of at most count / 2^64.</summary>
    public long NextLong(long count) => (long)Math.BigMul(NextBits(), (ulong)count, out _);

    public int NextInt(int count) => (int)NextLong(count);

    /// <summary>Exponential with mean 1.</summary>
    public double NextExponential() => -Math.Log(NextDouble());

    /// <summary>Circular Gaussian with variance 1.</summary>
    public Complex NextComplexGaussian() => Complex.FromPolarCoordinates(Math.Sqrt(NextExponential()), 2 * Math.PI * NextDouble());

    /// <summary>Real Gaussian with variance 1.</summary>
    public double NextGaussian() => Math.Sqrt(2) * NextComplexGaussian().Real;

    /// <summary>Fills with zeros and ones, a bit in each byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillBits(Span<byte> bits)
    {
        for (int start = 0; start < bits.Length; start += 64)
        {
            ulong word = NextBits();
            Span<byte> part = bits.Slice(start, Math.Min(64, bits.Length - start));
            for (; part.Length >= 8; part = part[8..], word >>= 8)
            {
                // Byte i of the product keeps bit i alone, and adding 0x7F carries that bit to the top.
                BinaryPrimitives.WriteUInt64LittleEndian(part, (((((word & 0xFF) * 0x0101010101010101) & 0x8040201008040201) + 0x7F7F7F7F7F7F7F7F) >> 7) & 0x0101010101010101);
            }

            for (int i = 0; i < part.Length; i++, word >>= 1)
            {
                part[i] = (byte)(word & 1);
            }
        }
    }

    public void Shuffle<T>(Span<T> items)
    {
        for (int i = items.Length - 1; i > 0; i--)
        {
            int other = NextInt(i + 1);
            (items[i], items[other]) = (items[other], items[i]);
        }
    }
}
