using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace NetSim.Phy.Numerics;

/// <summary>
/// Products of spans, element by element. The scalar tails round exactly as the vector lanes do, so a value does not
/// depend on where in a span it stands. The result's span sets the length.
/// </summary>
internal static class Elementwise
{
    private const int Lanes = VectorMath.Lanes;

    /// <summary>product = a b; it may be either of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(ComplexSpan a, ComplexSpan b, ComplexSpan product)
    {
        int i = 0;
        for (; i <= product.Length - Lanes; i += Lanes)
        {
            Vector512<float> aRe = Load(a.Re, i), aIm = Load(a.Im, i), bRe = Load(b.Re, i), bIm = Load(b.Im, i);
            VectorMath.Fma(aRe, bRe, -(aIm * bIm)).CopyTo(product.Re[i..]);
            VectorMath.Fma(aRe, bIm, aIm * bRe).CopyTo(product.Im[i..]);
        }

        for (; i < product.Length; i++)
        {
            float aRe = a.Re[i], aIm = a.Im[i], bRe = b.Re[i], bIm = b.Im[i];
            product.Re[i] = float.FusedMultiplyAdd(aRe, bRe, -(aIm * bIm));
            product.Im[i] = float.FusedMultiplyAdd(aRe, bIm, aIm * bRe);
        }
    }

    /// <summary>sum += a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(ComplexSpan a, ComplexSpan b, ComplexSpan sum)
    {
        int i = 0;
        for (; i <= sum.Length - Lanes; i += Lanes)
        {
            Vector512<float> aRe = Load(a.Re, i), aIm = Load(a.Im, i), bRe = Load(b.Re, i), bIm = Load(b.Im, i);
            VectorMath.Fma(-aIm, bIm, VectorMath.Fma(aRe, bRe, Load(sum.Re, i))).CopyTo(sum.Re[i..]);
            VectorMath.Fma(aIm, bRe, VectorMath.Fma(aRe, bIm, Load(sum.Im, i))).CopyTo(sum.Im[i..]);
        }

        for (; i < sum.Length; i++)
        {
            sum.Re[i] = float.FusedMultiplyAdd(-a.Im[i], b.Im[i], float.FusedMultiplyAdd(a.Re[i], b.Re[i], sum.Re[i]));
            sum.Im[i] = float.FusedMultiplyAdd(a.Im[i], b.Re[i], float.FusedMultiplyAdd(a.Re[i], b.Im[i], sum.Im[i]));
        }
    }

    /// <summary>sum += a b for real a.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddProduct(ReadOnlySpan<float> a, ComplexSpan b, ComplexSpan sum)
    {
        int i = 0;
        for (; i <= sum.Length - Lanes; i += Lanes)
        {
            Vector512<float> factor = Load(a, i);
            VectorMath.Fma(factor, Load(b.Re, i), Load(sum.Re, i)).CopyTo(sum.Re[i..]);
            VectorMath.Fma(factor, Load(b.Im, i), Load(sum.Im, i)).CopyTo(sum.Im[i..]);
        }

        for (; i < sum.Length; i++)
        {
            sum.Re[i] = float.FusedMultiplyAdd(a[i], b.Re[i], sum.Re[i]);
            sum.Im[i] = float.FusedMultiplyAdd(a[i], b.Im[i], sum.Im[i]);
        }
    }

    /// <summary>sum += factor values.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Complex factor, ComplexSpan values, ComplexSpan sum)
    {
        float re = (float)factor.Real, im = (float)factor.Imaginary;
        Vector512<float> aRe = Vector512.Create(re), aIm = Vector512.Create(im);
        int i = 0;
        for (; i <= sum.Length - Lanes; i += Lanes)
        {
            Vector512<float> bRe = Load(values.Re, i), bIm = Load(values.Im, i);
            VectorMath.Fma(-aIm, bIm, VectorMath.Fma(aRe, bRe, Load(sum.Re, i))).CopyTo(sum.Re[i..]);
            VectorMath.Fma(aIm, bRe, VectorMath.Fma(aRe, bIm, Load(sum.Im, i))).CopyTo(sum.Im[i..]);
        }

        for (; i < sum.Length; i++)
        {
            sum.Re[i] = float.FusedMultiplyAdd(-im, values.Im[i], float.FusedMultiplyAdd(re, values.Re[i], sum.Re[i]));
            sum.Im[i] = float.FusedMultiplyAdd(im, values.Re[i], float.FusedMultiplyAdd(re, values.Im[i], sum.Im[i]));
        }
    }

    /// <summary>sum += a first + b second, for the factors a and b and rows that are padded to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddTwoScaled(float aRe, float aIm, in ComplexSpan first, float bRe, float bIm, in ComplexSpan second, in ComplexSpan sum)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(Math.Min(first.Length, second.Length), VectorMath.Padded(sum.Length));
        ComplexLanes a = ComplexLanes.Broadcast(aRe, aIm), b = ComplexLanes.Broadcast(bRe, bIm);
        ref float firstRe = ref MemoryMarshal.GetReference(first.Re), firstIm = ref MemoryMarshal.GetReference(first.Im);
        ref float secondRe = ref MemoryMarshal.GetReference(second.Re), secondIm = ref MemoryMarshal.GetReference(second.Im);
        ref float sumRe = ref MemoryMarshal.GetReference(sum.Re), sumIm = ref MemoryMarshal.GetReference(sum.Im);
        nuint i = 0;
        for (nuint whole = (nuint)(sum.Length & -Lanes); i < whole; i += Lanes)
        {
            ComplexLanes.Load(ref sumRe, ref sumIm, i)
                .AddProduct(a, ComplexLanes.Load(ref firstRe, ref firstIm, i))
                .AddProduct(b, ComplexLanes.Load(ref secondRe, ref secondIm, i))
                .Store(ref sumRe, ref sumIm, i);
        }

        if ((int)i < sum.Length)
        {
            ComplexLanes last = new ComplexLanes(VectorLanes.Load(sum.Re, (int)i), VectorLanes.Load(sum.Im, (int)i))
                .AddProduct(a, ComplexLanes.Load(ref firstRe, ref firstIm, i))
                .AddProduct(b, ComplexLanes.Load(ref secondRe, ref secondIm, i));
            VectorLanes.Store(last.Re, sum.Re, (int)i);
            VectorLanes.Store(last.Im, sum.Im, (int)i);
        }
    }

    /// <summary>mix = a + share (b - a).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(ReadOnlySpan<float> a, ReadOnlySpan<float> b, float share, Span<float> mix)
    {
        int i = 0;
        for (; i <= mix.Length - Lanes; i += Lanes)
        {
            Vector512<float> from = Load(a, i);
            VectorMath.Fma(Vector512.Create(share), Load(b, i) - from, from).CopyTo(mix[i..]);
        }

        for (; i < mix.Length; i++)
        {
            mix[i] = float.FusedMultiplyAdd(share, b[i] - a[i], a[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Load(ReadOnlySpan<float> values, int start) => Vector512.Create(values.Slice(start, Lanes));
}
