using System.Numerics;
using System.Runtime.CompilerServices;

namespace NetSim.Phy.Numerics;

/// <summary>A = U^H U for a Hermitian positive semi-definite A, with U upper triangular. It holds scratch space.</summary>
internal sealed class Cholesky
{
    // A pivot below this share of its diagonal element is rounding error.
    private const float LeastPivot = 5e-7f;

    private readonly ComplexMatrix _upper = new();
    private readonly ComplexMatrix _sum = new();

    /// <summary>U. The row of an unknown that depends on the earlier ones is zero.</summary>
    public ComplexMatrix Upper => _upper;

    /// <summary>Returns false if A is singular to working precision. Solutions then hold 0 for the dependent unknowns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Factor(ComplexMatrix hermitian)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(hermitian.Columns, hermitian.Rows);
        _upper.CopyFrom(hermitian);
        bool regular = true;
        for (int k = 0; k < _upper.Rows; k++)
        {
            ComplexSpan row = _upper.Row(k);
            float pivot = row.Re[k];
            if (!(pivot > LeastPivot * hermitian.Row(k).Re[k]))
            {
                row.Clear();
                regular = false;
                continue;
            }

            row.Slice(0, k).Clear();
            row.Im[k] = 0;
            RowKernels.Scale(row, 1 / Math.Sqrt(pivot));
            RowKernels.AddOuter(_upper, -1, row, row, conjugate: true, firstRow: k + 1);
        }

        return regular;
    }

    /// <summary>ln det A, over the independent unknowns.</summary>
    public double LogDeterminant()
    {
        double sum = 0;
        for (int k = 0; k < _upper.Rows; k++)
        {
            double pivot = _upper[k, k].Real;
            sum += pivot > 0 ? 2 * Math.Log(pivot) : 0;
        }

        return sum;
    }

    /// <summary>B becomes U^-H B, which is white if the columns of B had the covariance A.</summary>
    public void Whiten(ComplexMatrix b)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(b.Rows, _upper.Rows);
        for (int k = 0; k < b.Rows; k++)
        {
            RowKernels.Scale(b.Row(k), InversePivot(k));
            RowKernels.AddOuter(b, -1, _upper.Row(k), b.Row(k), conjugate: true, firstRow: k + 1);
        }
    }

    /// <summary>B becomes A^-1 B.</summary>
    public void Solve(ComplexMatrix b)
    {
        Whiten(b);
        _sum.Reshape(1, b.Columns);
        ComplexSpan sum = _sum.Row(0);
        for (int k = b.Rows - 1; k >= 0; k--)
        {
            // x_k = (b_k - sum over i > k of u_ki x_i) / u_kk; the row is cleared so that the sum leaves it out.
            ComplexSpan row = b.Row(k);
            row.CopyTo(sum);
            row.Clear();
            RowKernels.Combine(_upper.Row(k), b, row);
            RowKernels.AddScaled(row, -Complex.One, sum);
            RowKernels.Scale(row, -InversePivot(k));
        }
    }

    public void Invert(ComplexMatrix inverse)
    {
        inverse.SetIdentity(_upper.Rows);
        Solve(inverse);
    }

    private double InversePivot(int k) => _upper[k, k].Real is > 0 and double pivot ? 1 / pivot : 0;
}
