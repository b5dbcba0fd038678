using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace NetSim.Phy.Numerics;

/// <summary>Sixteen complex numbers in two registers.</summary>
internal readonly struct ComplexLanes(Vector512<float> re, Vector512<float> im)
{
    public readonly Vector512<float> Re = re;
    public readonly Vector512<float> Im = im;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Broadcast(float re, float im) => new(Vector512.Create(re), Vector512.Create(im));

    /// <summary>exp(j 2 pi turns / 2^32).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Phasor(Vector512<uint> turns)
    {
        VectorMath.Phasor(turns, out Vector512<float> cos, out Vector512<float> sin);
        return new(cos, sin);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Load(ComplexSpan values, int start) => new(
        Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(values.Re.Slice(start, VectorMath.Lanes))),
        Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(values.Im.Slice(start, VectorMath.Lanes))));

    /// <summary>From a row of a <see cref="ComplexMatrix"/>, whose imaginary parts follow the real ones. Unchecked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Load(ref float first, int stride) => new(Vector512.LoadUnsafe(ref first), Vector512.LoadUnsafe(ref first, (nuint)stride));

    /// <summary>Unchecked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes Load(ref float re, ref float im, nuint start) => new(Vector512.LoadUnsafe(ref re, start), Vector512.LoadUnsafe(ref im, start));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator +(ComplexLanes a, ComplexLanes b) => new(a.Re + b.Re, a.Im + b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator -(ComplexLanes a, ComplexLanes b) => new(a.Re - b.Re, a.Im - b.Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, Vector512<float> b) => new(a.Re * b, a.Im * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ComplexLanes operator *(ComplexLanes a, ComplexLanes b) =>
        new(VectorMath.Fma(a.Re, b.Re, -(a.Im * b.Im)), VectorMath.Fma(a.Re, b.Im, a.Im * b.Re));

    /// <summary>This plus a b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes AddProduct(ComplexLanes a, ComplexLanes b) =>
        new(VectorMath.Fma(-a.Im, b.Im, VectorMath.Fma(a.Re, b.Re, Re)), VectorMath.Fma(a.Im, b.Re, VectorMath.Fma(a.Re, b.Im, Im)));

    /// <summary>This plus conj(a) b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes AddConjugateProduct(ComplexLanes a, ComplexLanes b) =>
        new(VectorMath.Fma(a.Im, b.Im, VectorMath.Fma(a.Re, b.Re, Re)), VectorMath.Fma(-a.Im, b.Re, VectorMath.Fma(a.Re, b.Im, Im)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ComplexLanes Conjugate() => new(Re, -Im);

    /// <summary>The squared magnitudes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> Power() => VectorMath.Fma(Re, Re, Im * Im);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ComplexSpan values, int start)
    {
        Re.CopyTo(values.Re[start..]);
        Im.CopyTo(values.Im[start..]);
    }

    /// <summary>Unchecked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref float re, ref float im, nuint start)
    {
        Re.StoreUnsafe(ref re, start);
        Im.StoreUnsafe(ref im, start);
    }

    /// <summary>Into a row of a <see cref="ComplexMatrix"/>. Unchecked.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(ref float first, int stride)
    {
        Re.StoreUnsafe(ref first);
        Im.StoreUnsafe(ref first, (nuint)stride);
    }
}
