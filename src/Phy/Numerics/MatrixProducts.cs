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
            for (int column = 0; column <= row; column += 2)
            {
                int next = Math.Min(column + 1, row);
                Vector128<float> dots = DotWithTwo(ref a.First(row), ref a.First(column), ref a.First(next), a.Stride);
                Store(row, column, dots[0], dots[1]);
                Store(row, next, dots[2], dots[3]);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        void Store(int row, int column, float re, float im)
        {
            ref float above = ref Unsafe.Add(ref gram.First(column), row), below = ref Unsafe.Add(ref gram.First(row), column);
            above = below = (float)(re * scale);
            Unsafe.Add(ref above, gram.Stride) = -(float)(im * scale);
            Unsafe.Add(ref below, gram.Stride) = row == column ? 0 : (float)(im * scale);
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

    /// <summary>The sums of conj(first) row and of conj(second) row, each as its real and imaginary part.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> DotWithTwo(ref float row, ref float first, ref float second, int stride)
    {
        ComplexLanes firstByRe = default, firstByIm = default, secondByRe = default, secondByIm = default;
        for (int i = 0; i < stride; i += Lanes)
        {
            ComplexLanes values = ComplexLanes.Load(ref Unsafe.Add(ref row, i), stride);
            ComplexLanes one = ComplexLanes.Load(ref Unsafe.Add(ref first, i), stride), other = ComplexLanes.Load(ref Unsafe.Add(ref second, i), stride);
            firstByRe = new(Fma(one.Re, values.Re, firstByRe.Re), Fma(one.Re, values.Im, firstByRe.Im));
            firstByIm = new(Fma(one.Im, values.Re, firstByIm.Re), Fma(one.Im, values.Im, firstByIm.Im));
            secondByRe = new(Fma(other.Re, values.Re, secondByRe.Re), Fma(other.Re, values.Im, secondByRe.Im));
            secondByIm = new(Fma(other.Im, values.Re, secondByIm.Re), Fma(other.Im, values.Im, secondByIm.Im));
        }

        return Sums(firstByRe.Re + firstByIm.Im, firstByRe.Im - firstByIm.Re, secondByRe.Re + secondByIm.Im, secondByRe.Im - secondByIm.Re);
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
