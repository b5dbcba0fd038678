using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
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
            int skip = (int)(index & (Block - 1)), count = skip == 0 ? (samples.Length - done) & -Block : 0;
            if (count > 0)
            {
                FillBlocks(key, index / Block, (float)variance, samples.Slice(done, count));
            }
            else
            {
                count = Math.Min(Block - skip, samples.Length - done);
                FillBlocks(key, (index - skip) / Block, (float)variance, partial);
                partial.Slice(skip, count).CopyTo(samples.Slice(done, count));
            }

            done += count;
        }
    }

    /// <summary>Two short loops run faster than one long one, whose rounds the processor cannot overlap.</summary>
    private static void FillBlocks(in RandomKey key, long firstBlock, float variance, ComplexSpan samples)
    {
        DrawBits(key, firstBlock, MemoryMarshal.Cast<float, Vector512<uint>>(samples.Re), MemoryMarshal.Cast<float, Vector512<uint>>(samples.Im));
        BoxMuller(variance, MemoryMarshal.Cast<float, Vector512<float>>(samples.Re), MemoryMarshal.Cast<float, Vector512<float>>(samples.Im));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DrawBits(RandomKey key, long block, Span<Vector512<uint>> radii, Span<Vector512<uint>> phases)
    {
        for (int i = 0; i < radii.Length; i += 2, block++)
        {
            Vector512<uint> x0 = Vector512.Create((uint)block), x1 = Vector512.Create((uint)(block >> 32));
            Vector512<uint> x2 = Vector512<uint>.Indices, x3 = Vector512<uint>.One;
            Threefry.EncryptInline(key, ref x0, ref x1, ref x2, ref x3);
            radii[i] = x0;
            phases[i] = x1;
            radii[i + 1] = x2;
            phases[i + 1] = x3;
        }
    }

    /// <summary>Turns random bits into sqrt(-variance ln u) exp(j phase). With 31 bits of u the tail is right down to a probability of 1e-9.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void BoxMuller(float variance, Span<Vector512<float>> re, Span<Vector512<float>> im)
    {
        foreach (ref Vector512<float> radius in re)
        {
            Vector512<float> uniform = (Vector512.ConvertToSingle((radius.AsUInt32() >>> 1).AsInt32()) + Vector512.Create(0.5f)) * (1f / 2147483648f);
            radius = Vector512.Abs(VectorMath.Log(uniform)) * variance;
        }

        for (int i = 0; i < re.Length; i++)
        {
            Vector512<float> radius = Vector512.Sqrt(re[i]);
            VectorMath.Phasor(im[i].AsUInt32(), out Vector512<float> cos, out Vector512<float> sin);
            re[i] = radius * cos;
            im[i] = radius * sin;
        }
    }
}
