using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NetSim.Phy.Numerics;

/// <summary>
/// A = V^H diag(values) V for a Hermitian A, by Householder reflections to a real tridiagonal matrix and implicit QL
/// steps on that. It holds scratch space. Values are right to about 1e-6 of the largest.
/// </summary>
internal sealed class HermitianEigen
{
    private const int MostSteps = 60;

    private readonly ComplexMatrix _reduced = new();
    private readonly ComplexMatrix _basis = new();
    private readonly ComplexMatrix _scratch = new();
    private double[] _diagonal = [];
    private double[] _beside = [];
    private int[] _order = [];

    /// <summary>In falling order.</summary>
    public ReadOnlySpan<double> Values => _diagonal.AsSpan(0, Vectors.Rows);

    /// <summary>V: row i is the conjugate of the eigenvector of value i, so V y gives the coordinates of y.</summary>
    public ComplexMatrix Vectors { get; } = new();

    /// <param name="leading">How many of the largest values are wanted. The other vectors then only span the rest of the space.</param>
    public void Decompose(ComplexMatrix hermitian, int leading = int.MaxValue)
    {
        int size = hermitian.Rows;
        ArgumentOutOfRangeException.ThrowIfNotEqual(hermitian.Columns, size);
        if (_diagonal.Length < size)
        {
            (_diagonal, _beside, _order) = (new double[size], new double[size], new int[size]);
        }

        _reduced.CopyFrom(hermitian);
        _basis.SetIdentity(size);
        _scratch.Reshape(2, size);
        Tridiagonalize(size);
        Diagonalize(_diagonal.AsSpan(0, size), _beside.AsSpan(0, size), leading);
        Sort(size);
    }

    /// <summary>How many of the values found so far exceed Gershgorin's bound on those that remain.</summary>
    private static int FoundAboveRest(ReadOnlySpan<double> d, ReadOnlySpan<double> e, int found)
    {
        double bound = double.NegativeInfinity, before = 0;
        for (int i = found; i < d.Length; i++)
        {
            bound = double.MaxNative(bound, d[i] + before + Math.Abs(e[i]));
            before = Math.Abs(e[i]);
        }

        int above = 0;
        foreach (double value in d[..found])
        {
            above += value > bound ? 1 : 0;
        }

        return above;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Tridiagonalize(int size)
    {
        Complex phase = Complex.One;
        ComplexSpan q = _scratch.Row(0), w = _scratch.Row(1);
        for (int k = 0; k < size; k++)
        {
            // Row k, right of the diagonal, becomes u^H of the reflection I - u u^H / h that clears it.
            ComplexSpan u = _reduced.Row(k);
            _diagonal[k] = u.Re[k];
            u.Slice(0, k + 1).Clear();
            double norm = Math.Sqrt(RowKernels.Energy(u));
            _beside[k] = norm;
            RowKernels.Scale(_basis.Row(k), phase);
            if (norm < 1e-17)
            {
                continue;
            }

            Complex lead = u[k + 1];
            double magnitude = Math.Sqrt((lead.Real * lead.Real) + (lead.Imaginary * lead.Imaginary)), h = norm * (norm + magnitude);
            Complex direction = magnitude > 0 ? lead / magnitude : Complex.One;
            u[k + 1] = lead + (direction * norm);
            phase *= -direction;

            // A -= u q^H + q u^H with p = A u / h and q = p - (u^H p / 2h) u.
            RowKernels.Combine(u, _reduced, q);
            RowKernels.AddScaled(q, -RowKernels.Dot(u, q).Real / (2 * h), u);
            RowKernels.AddOuter(_reduced, (float)(-1 / h), u, q, conjugate: true, firstRow: k + 1);
            RowKernels.AddOuter(_reduced, (float)(-1 / h), q, u, conjugate: true, firstRow: k + 1);
            RowKernels.Combine(u, _basis, w);
            RowKernels.AddOuter(_basis, (float)(-1 / h), u, w, conjugate: true, firstRow: k + 1);
        }
    }

    /// <summary>QL steps with Wilkinson's shift on the diagonal d and the elements e beside it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Diagonalize(Span<double> d, Span<double> e, int leading)
    {
        for (int low = 0; low < d.Length && (low < leading || FoundAboveRest(d, e, low) < leading); low++)
        {
            for (int step = 0; step < MostSteps; step++)
            {
                int high = low;
                while (high < d.Length - 1 && Math.Abs(e[high]) > 1e-7 * (Math.Abs(d[high]) + Math.Abs(d[high + 1])))
                {
                    high++;
                }

                if (high == low)
                {
                    break;
                }

                ChaseBulge(d, e, low, high, upwards: step == 0 && leading < d.Length);
            }
        }
    }

    /// <param name="upwards">Shifts by the larger eigenvalue of the corner, not the nearer, so that large values tend to be found first.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChaseBulge(Span<double> d, Span<double> e, int low, int high, bool upwards)
    {
        double g = (d[low + 1] - d[low]) / (2 * e[low]);
        double root = Math.Sqrt((g * g) + 1);
        g = d[high] - d[low] + (upwards ? -(g * e[low]) - (root * Math.Abs(e[low])) : e[low] / (g + Math.CopySign(root, g)));
        double sin = 1, cos = 1, p = 0;
        for (int i = high - 1; i >= low; i--)
        {
            double f = sin * e[i], b = cos * e[i], square = (f * f) + (g * g), r = Math.Sqrt(square);
            e[i + 1] = r;
            if (square < 1e-300)
            {
                d[i + 1] -= p;
                e[high] = 0;
                return;
            }

            // The division then runs beside the root, not after it.
            double inverse = 1 / square;
            (sin, cos) = (f * inverse * r, g * inverse * r);
            g = d[i + 1] - p;
            r = ((d[i] - g) * sin) + (2 * cos * b);
            p = sin * r;
            d[i + 1] = g + p;
            g = (cos * r) - b;
            Rotate(i, Vector512.Create((float)cos), Vector512.Create((float)sin));
        }

        d[low] -= p;
        e[low] = g;
        e[high] = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Rotate(int row, Vector512<float> cos, Vector512<float> sin)
    {
        ref float upper = ref _basis.First(row), lower = ref _basis.First(row + 1);
        for (nuint i = 0; i < (nuint)(2 * _basis.Stride); i += VectorMath.Lanes)
        {
            Vector512<float> a = Vector512.LoadUnsafe(ref upper, i), b = Vector512.LoadUnsafe(ref lower, i);
            VectorMath.Fma(cos, a, -(sin * b)).StoreUnsafe(ref upper, i);
            VectorMath.Fma(sin, a, cos * b).StoreUnsafe(ref lower, i);
        }
    }

    private void Sort(int size)
    {
        for (int i = 0; i < size; i++)
        {
            double value = _diagonal[i];
            int place = i;
            for (; place > 0 && _diagonal[place - 1] < value; place--)
            {
                (_diagonal[place], _order[place]) = (_diagonal[place - 1], _order[place - 1]);
            }

            (_diagonal[place], _order[place]) = (value, i);
        }

        Vectors.Reshape(size, size);
        for (int i = 0; i < size; i++)
        {
            _basis.Row(_order[i]).CopyTo(Vectors.Row(i));
        }
    }
}
