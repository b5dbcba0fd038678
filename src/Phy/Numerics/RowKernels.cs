using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static NetSim.Phy.Numerics.VectorMath;

namespace NetSim.Phy.Numerics;

/// <summary>Vector algebra on rows whose length is a multiple of <see cref="VectorMath.Lanes"/>, as those of a <see cref="ComplexMatrix"/> are.</summary>
internal static class RowKernels
{
    /// <summary>The sum of conj(a) b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Complex Dot(ComplexSpan a, ComplexSpan b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Length, Whole(a));
        ref float aRe = ref MemoryMarshal.GetReference(a.Re), aIm = ref MemoryMarshal.GetReference(a.Im);
        ref float bRe = ref MemoryMarshal.GetReference(b.Re), bIm = ref MemoryMarshal.GetReference(b.Im);
        Vector512<float> reRe = default, imIm = default, reIm = default, imRe = default;
        for (nuint i = 0; i < (nuint)a.Length; i += Lanes)
        {
            Vector512<float> ar = Vector512.LoadUnsafe(ref aRe, i), ai = Vector512.LoadUnsafe(ref aIm, i);
            Vector512<float> br = Vector512.LoadUnsafe(ref bRe, i), bi = Vector512.LoadUnsafe(ref bIm, i);
            reRe = Fma(ar, br, reRe);
            imIm = Fma(ai, bi, imIm);
            reIm = Fma(ar, bi, reIm);
            imRe = Fma(ai, br, imRe);
        }

        return new Complex(Sum(reRe + imIm), Sum(reIm - imRe));
    }

    /// <summary>The sum of the squared magnitudes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static float Energy(ComplexSpan row)
    {
        Vector512<float> sum = default;
        for (int i = 0; i < row.Length; i += Lanes)
        {
            sum += ComplexLanes.Load(row, i).Power();
        }

        return Sum(sum);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Scale(ComplexSpan row, Complex factor)
    {
        var lanes = ComplexLanes.Broadcast((float)factor.Real, (float)factor.Imaginary);
        for (int i = 0; i < row.Length; i += Lanes)
        {
            (ComplexLanes.Load(row, i) * lanes).Store(row, i);
        }
    }

    /// <summary>target += factor source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ComplexSpan target, Complex factor, ComplexSpan source)
    {
        var lanes = ComplexLanes.Broadcast((float)factor.Real, (float)factor.Imaginary);
        for (int i = 0; i < target.Length; i += Lanes)
        {
            ComplexLanes.Load(target, i).AddProduct(lanes, ComplexLanes.Load(source, i)).Store(target, i);
        }
    }

    /// <summary>product = a b, or conj(a) b, element by element.</summary>
    public static void Multiply(ComplexSpan a, ComplexSpan b, ComplexSpan product, bool conjugate = false)
    {
        for (int i = 0; i < product.Length; i += Lanes)
        {
            var factor = ComplexLanes.Load(a, i);
            ((conjugate ? factor.Conjugate() : factor) * ComplexLanes.Load(b, i)).Store(product, i);
        }
    }

    /// <summary>result = weights^T matrix, or weights^H matrix. The weights need no padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Combine(ComplexSpan weights, ComplexMatrix matrix, ComplexSpan result, bool conjugate = false)
    {
        int stride = matrix.Stride;
        ReadOnlySpan<float> weightRe = weights.Re[..matrix.Rows], weightIm = weights.Im[..matrix.Rows];
        for (int column = 0; column < stride; column += Lanes)
        {
            Vector512<float> reRe = default, imIm = default, reIm = default, imRe = default;
            ref float first = ref Unsafe.Add(ref matrix.First(0), column);
            for (int row = 0; row < weightRe.Length; row++)
            {
                var values = ComplexLanes.Load(ref Unsafe.Add(ref first, 2 * row * stride), stride);
                Vector512<float> re = Vector512.Create(weightRe[row]), im = Vector512.Create(weightIm[row]);
                reRe = Fma(re, values.Re, reRe);
                imIm = Fma(im, values.Im, imIm);
                reIm = Fma(re, values.Im, reIm);
                imRe = Fma(im, values.Re, imRe);
            }

            (conjugate ? new ComplexLanes(reRe + imIm, reIm - imRe) : new ComplexLanes(reRe - imIm, reIm + imRe)).Store(result, column);
        }
    }

    /// <summary>matrix[i, j] += scale column[i] row[j], or with conj(column[i]), from <paramref name="firstRow"/> on. The column needs no padding.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddOuter(ComplexMatrix matrix, float scale, ComplexSpan column, ComplexSpan row, bool conjugate = false, int firstRow = 0)
    {
        int stride = matrix.Stride;
        ReadOnlySpan<float> columnRe = column.Re[..matrix.Rows], columnIm = column.Im[..matrix.Rows];
        for (int start = 0; start < stride; start += Lanes)
        {
            ComplexLanes byRe = ComplexLanes.Load(row, start) * Vector512.Create(scale);
            ComplexLanes byIm = conjugate ? new(byRe.Im, -byRe.Re) : new(-byRe.Im, byRe.Re);
            ref float first = ref Unsafe.Add(ref matrix.First(0), start);
            for (int i = firstRow; i < columnRe.Length; i++)
            {
                Vector512<float> re = Vector512.Create(columnRe[i]), im = Vector512.Create(columnIm[i]);
                ref float target = ref Unsafe.Add(ref first, 2 * i * stride);
                var values = ComplexLanes.Load(ref target, stride);
                new ComplexLanes(Fma(im, byIm.Re, Fma(re, byRe.Re, values.Re)), Fma(im, byIm.Im, Fma(re, byRe.Im, values.Im))).Store(ref target, stride);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Whole(ComplexSpan row)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length % Lanes, 0);
        return row.Length;
    }
}
