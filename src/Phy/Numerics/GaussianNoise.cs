using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NetSim.Phy.Numerics;

/// <summary>
/// White circular Gaussian noise, addressed by sample index: any two stretches of one key agree where they overlap.
/// </summary>
internal static class GaussianNoise
{
    private const int Block = 2 * VectorMath.Lanes;

    /// <summary>Overwrites <paramref name="samples"/> with the key's noise from <paramref name="firstIndex"/> on.</summary>
    public static void Fill(in RandomKey key, long firstIndex, double variance, ComplexSpan samples)
    {
        var partial = new ComplexSpan(stackalloc float[Block], stackalloc float[Block]);
        for (int done = 0; done < samples.Length;)
        {
            long index = firstIndex + done;
            int skip = (int)(index & (Block - 1)), count = Math.Min(Block - skip, samples.Length - done);
            if (count == Block)
            {
                FillBlock(key, (index - skip) / Block, (float)variance, samples.Re.Slice(done, Block), samples.Im.Slice(done, Block));
            }
            else
            {
                FillBlock(key, (index - skip) / Block, (float)variance, partial.Re, partial.Im);
                partial.Slice(skip, count).CopyTo(samples.Slice(done, count));
            }

            done += count;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void FillBlock(in RandomKey key, long block, float variance, Span<float> re, Span<float> im)
    {
        Vector512<uint> x0 = Vector512.Create((uint)block), x1 = Vector512.Create((uint)(block >> 32));
        Vector512<uint> x2 = Vector512<uint>.Indices, x3 = Vector512<uint>.One;
        Threefry.Encrypt(key, ref x0, ref x1, ref x2, ref x3);
        BoxMuller(x0, x1, variance, re, im);
        BoxMuller(x2, x3, variance, re[VectorMath.Lanes..], im[VectorMath.Lanes..]);
    }

    /// <summary>sqrt(-variance ln u) exp(j phase). With 31 bits of u the tail is right down to a probability of 1e-9.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void BoxMuller(Vector512<uint> radiusBits, Vector512<uint> phase, float variance, Span<float> re, Span<float> im)
    {
        Vector512<float> uniform = (Vector512.ConvertToSingle((radiusBits >>> 1).AsInt32()) + Vector512.Create(0.5f)) * (1f / 2147483648f);
        Vector512<float> radius = Vector512.Sqrt(Vector512.Abs(VectorMath.Log(uniform)) * variance);
        VectorMath.Phasor(phase, out Vector512<float> cos, out Vector512<float> sin);
        (radius * cos).CopyTo(re);
        (radius * sin).CopyTo(im);
    }
}
