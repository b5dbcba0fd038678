using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static NetSim.Phy.Numerics.VectorMath;

namespace NetSim.Phy.Numerics;

/// <summary>Products of dense matrices. Each result takes the shape it needs and must not be one of the factors.</summary>
internal static class MatrixProducts
{
    /// <summary>product = a b.</summary>
    public static void Multiply(ComplexMatrix a, ComplexMatrix b, ComplexMatrix product)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, b.Rows);
        product.Reshape(a.Rows, b.Columns);
        int blocked = a.Rows & ~3;
        for (int column = 0; column < b.Stride; column += Lanes)
        {
            for (int row = 0; row < blocked; row += 4)
            {
                MultiplyFourRows(a, b, product, row, column);
            }
        }

        for (int row = blocked; row < a.Rows; row++)
        {
            RowKernels.Combine(a.Row(row), b, product.Row(row));
        }
    }

    /// <summary>product = a b^H: the correlation of every row of a with every row of b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Correlate(ComplexMatrix a, ComplexMatrix b, ComplexMatrix product)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(a.Columns, b.Columns);
        product.Reset(a.Rows, b.Rows);
        for (int row = 0; row < a.Rows; row++)
        {
            for (int column = 0; column < b.Rows; column++)
            {
                product[row, column] = RowKernels.Dot(b.Row(column), a.Row(row));
            }
        }
    }

    /// <summary>gram = scale a a^H, exactly Hermitian.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Gram(ComplexMatrix a, ComplexMatrix gram, double scale = 1)
    {
        gram.Reset(a.Rows, a.Rows);
        for (int row = 0; row < a.Rows; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                Complex value = RowKernels.Dot(a.Row(column), a.Row(row)) * scale;
                gram[column, row] = Complex.Conjugate(value);
                gram[row, column] = column == row ? value.Real : value;
            }
        }
    }

    /// <summary>forms[u] = s^H hermitian s for every column s, up to the stride of <paramref name="columns"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void QuadraticForms(ComplexMatrix hermitian, ComplexMatrix columns, Span<float> forms)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(hermitian.Rows, columns.Rows);
        ArgumentOutOfRangeException.ThrowIfNotEqual(hermitian.Columns, columns.Rows);
        int stride = columns.Stride, inner = hermitian.Stride, size = columns.Rows;
        for (int start = 0; start < stride; start += Lanes)
        {
            // The sum over i of m_ii |s_i|^2 + 2 Re(conj(s_i) sum over k < i of m_ik s_k), two i at a time.
            ref float first = ref Unsafe.Add(ref columns.First(0), start);
            Vector512<float> below = default, diagonal = size % 2 == 1 ? ComplexLanes.Load(ref first, stride).Power() * hermitian.First(0) : default;
            for (int i = size % 2; i < size; i += 2)
            {
                ref float m0 = ref hermitian.First(i), m1 = ref hermitian.First(i + 1), row = ref first;
                ComplexLanes byRe0 = default, byIm0 = default, byRe1 = default, byIm1 = default;
                for (int k = 0; k < i; k++, row = ref Unsafe.Add(ref row, 2 * stride))
                {
                    var values = ComplexLanes.Load(ref row, stride);
                    byRe0 = AddScaled(byRe0, Unsafe.Add(ref m0, k), values);
                    byIm0 = AddScaled(byIm0, Unsafe.Add(ref m0, k + inner), values);
                    byRe1 = AddScaled(byRe1, Unsafe.Add(ref m1, k), values);
                    byIm1 = AddScaled(byIm1, Unsafe.Add(ref m1, k + inner), values);
                }

                ComplexLanes own0 = ComplexLanes.Load(ref row, stride), own1 = ComplexLanes.Load(ref Unsafe.Add(ref row, 2 * stride), stride);
                ComplexLanes sum1 = new ComplexLanes(byRe1.Re - byIm1.Im, byRe1.Im + byIm1.Re).AddProduct(Element(ref m1, i, inner), own0);
                below += Fma(own0.Re, byRe0.Re - byIm0.Im, own0.Im * (byRe0.Im + byIm0.Re)) + Fma(own1.Re, sum1.Re, own1.Im * sum1.Im);
                diagonal += (own0.Power() * Unsafe.Add(ref m0, i)) + (own1.Power() * Unsafe.Add(ref m1, i + 1));
            }

            (diagonal + below + below).CopyTo(forms[start..]);
        }
    }

    /// <summary>The energy of every column, up to the stride.</summary>
    public static void ColumnEnergies(ComplexMatrix matrix, Span<float> energies)
    {
        for (int start = 0; start < matrix.Stride; start += Lanes)
        {
            Vector512<float> sum = default;
            for (int row = 0; row < matrix.Rows; row++)
            {
                sum += ComplexLanes.Load(ref Unsafe.Add(ref matrix.First(row), start), matrix.Stride).Power();
            }

            sum.CopyTo(energies[start..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void MultiplyFourRows(ComplexMatrix a, ComplexMatrix b, ComplexMatrix product, int row, int column)
    {
        int inner = a.Stride, stride = b.Stride, count = b.Rows;
        ref float a0 = ref a.First(row), a1 = ref a.First(row + 1), a2 = ref a.First(row + 2), a3 = ref a.First(row + 3);
        ref float first = ref Unsafe.Add(ref b.First(0), column);
        ComplexLanes sum0 = default, sum1 = default, sum2 = default, sum3 = default;
        for (int k = 0; k < count; k++)
        {
            var values = ComplexLanes.Load(ref Unsafe.Add(ref first, 2 * k * stride), stride);
            sum0 = sum0.AddProduct(Element(ref a0, k, inner), values);
            sum1 = sum1.AddProduct(Element(ref a1, k, inner), values);
            sum2 = sum2.AddProduct(Element(ref a2, k, inner), values);
            sum3 = sum3.AddProduct(Element(ref a3, k, inner), values);
        }

        sum0.Store(ref Unsafe.Add(ref product.First(row), column), stride);
        sum1.Store(ref Unsafe.Add(ref product.First(row + 1), column), stride);
        sum2.Store(ref Unsafe.Add(ref product.First(row + 2), column), stride);
        sum3.Store(ref Unsafe.Add(ref product.First(row + 3), column), stride);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes AddScaled(ComplexLanes sum, float factor, ComplexLanes values) =>
        new(Fma(Vector512.Create(factor), values.Re, sum.Re), Fma(Vector512.Create(factor), values.Im, sum.Im));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ComplexLanes Element(ref float row, int column, int stride) =>
        ComplexLanes.Broadcast(Unsafe.Add(ref row, column), Unsafe.Add(ref row, column + stride));
}
