using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NetSim.Phy.Numerics;

/// <summary>
/// Functions of sixteen lanes that give the same bits on every instruction set: they use only exactly rounded
/// operations in a fixed order. Where there is no 512-bit unit, the runtime splits them into narrower vectors.
/// </summary>
internal static class VectorMath
{
    public const int Lanes = 16;

    /// <summary>The next multiple of <see cref="Lanes"/>.</summary>
    public static int Padded(int length) => (length + Lanes - 1) & ~(Lanes - 1);

    /// <summary>a b + c, rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Fma(Vector512<float> a, Vector512<float> b, Vector512<float> c) => Vector512.FusedMultiplyAdd(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Sum(Vector512<float> values)
    {
        Vector256<float> half = values.GetLower() + values.GetUpper();
        Vector128<float> quarter = half.GetLower() + half.GetUpper();
        return quarter[0] + quarter[2] + (quarter[1] + quarter[3]);
    }

    /// <summary>Four of <see cref="Sum"/> at once, with the same rounding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Sums(Vector512<float> a, Vector512<float> b, Vector512<float> c, Vector512<float> d)
    {
        Vector512<int> halves = Vector512.Create(0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 20, 21, 22, 23);
        Vector512<int> quarters = Vector512.Create(0, 8, 16, 24, 1, 9, 17, 25, 2, 10, 18, 26, 3, 11, 19, 27);
        Vector512<float> ab = VectorLanes.Permute(a, b, halves) + VectorLanes.Permute(a, b, halves + Vector512.Create(8));
        Vector512<float> cd = VectorLanes.Permute(c, d, halves) + VectorLanes.Permute(c, d, halves + Vector512.Create(8));
        Vector512<float> all = VectorLanes.Permute(ab, cd, quarters) + VectorLanes.Permute(ab, cd, quarters + Vector512.Create(4));
        Vector256<float> pairs = all.GetLower() + all.GetUpper();
        return pairs.GetLower() + pairs.GetUpper();
    }

    /// <summary>The natural logarithm of positive normal numbers, to about 2e-7 relative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Log(Vector512<float> x)
    {
        // x = 2^e m with m in [sqrt(1/2), sqrt(2)); ln m = 2 atanh(s) with s = (m - 1) / (m + 1).
        Vector512<int> exponent = (x.AsInt32() - Vector512.Create(0x3F3504F3)) >> 23;
        Vector512<float> m = (x.AsInt32() - (exponent << 23)).AsSingle();
        Vector512<float> s = (m - Vector512<float>.One) / (m + Vector512<float>.One), square = s * s;
        Vector512<float> series = Fma(square, Vector512.Create(2f / 9), Vector512.Create(2f / 7));
        series = Fma(square, series, Vector512.Create(2f / 5));
        series = Fma(square, series, Vector512.Create(2f / 3));
        series = Fma(square, series, Vector512.Create(2f));
        return Fma(Vector512.ConvertToSingle(exponent), Vector512.Create(0.69314718f), s * series);
    }

    /// <summary>e^x to about 3e-7 relative, with x held to [-87, 87].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Exp(Vector512<float> x)
    {
        // x = n ln 2 + r. Adding 1.5 * 2^23 rounds n into the low bits of the mantissa.
        Vector512<float> rounder = Vector512.Create(12582912f);
        x = Vector512.MinNative(Vector512.MaxNative(x, Vector512.Create(-87f)), Vector512.Create(87f));
        Vector512<float> shifted = Fma(x, Vector512.Create(1.44269504f), rounder), n = shifted - rounder;
        Vector512<float> r = Fma(n, Vector512.Create(2.12194440e-4f), Fma(n, Vector512.Create(-0.693359375f), x));
        Vector512<float> series = Fma(r, Vector512.Create(1f / 720), Vector512.Create(1f / 120));
        series = Fma(r, series, Vector512.Create(1f / 24));
        series = Fma(r, series, Vector512.Create(1f / 6));
        series = Fma(r, series, Vector512.Create(0.5f));
        series = Fma(r, Fma(r, series, Vector512<float>.One), Vector512<float>.One);
        return (series.AsInt32() + (shifted.AsInt32() << 23)).AsSingle();
    }

    /// <summary>exp(j 2 pi turns / 2^32), to about 4e-7. Integer phases wrap round by themselves.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Phasor(Vector512<uint> turns, out Vector512<float> cos, out Vector512<float> sin)
    {
        // The nearest half turn gives the sign, and the rest an angle in [-pi/2, pi/2).
        Vector512<float> sign = ((turns + Vector512.Create(0x4000_0000u)) & Vector512.Create(0x8000_0000u)).AsSingle();
        Vector512<float> angle = Vector512.ConvertToSingle((turns << 1).AsInt32()) * (float)(Math.PI / 4294967296.0), square = angle * angle;
        Vector512<float> odd = Fma(square, Vector512.Create(-1f / 39916800), Vector512.Create(1f / 362880));
        odd = Fma(square, odd, Vector512.Create(-1f / 5040));
        odd = Fma(square, odd, Vector512.Create(1f / 120));
        odd = Fma(square, odd, Vector512.Create(-1f / 6));
        Vector512<float> even = Fma(square, Vector512.Create(1f / 479001600), Vector512.Create(-1f / 3628800));
        even = Fma(square, even, Vector512.Create(1f / 40320));
        even = Fma(square, even, Vector512.Create(-1f / 720));
        even = Fma(square, even, Vector512.Create(1f / 24));
        even = Fma(square, even, Vector512.Create(-0.5f));
        sin = Fma(angle * square, odd, angle) ^ sign;
        cos = Fma(square, even, Vector512<float>.One) ^ sign;
    }
}
