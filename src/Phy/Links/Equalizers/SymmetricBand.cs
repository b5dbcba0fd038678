using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>
/// A real positive definite band matrix, its factors U^T D U, and the part of its inverse that lies in the band.
/// Time grows as size times reach squared, memory as size times reach.
/// </summary>
internal sealed class SymmetricBand
{
    private double[] _upper = [];
    private double[] _inverse = [];
    private int _size;
    private int _reach;

    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right)
    {
        ReadOnlySpan<Vector512<double>> a = MemoryMarshal.Cast<double, Vector512<double>>(left), b = MemoryMarshal.Cast<double, Vector512<double>>(right);
        Vector512<double> lanes = default;
        for (int i = 0; i < a.Length; i++)
        {
            lanes = Vector512.FusedMultiplyAdd(a[i], b[i], lanes);
        }

        Vector256<double> half = lanes.GetLower() + lanes.GetUpper();
        double sum = half[0] + half[2] + (half[1] + half[3]);
        for (int i = a.Length * Vector512<double>.Count; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>Makes it all zeros, with entries up to <paramref name="reach"/> off the diagonal.</summary>
    public void Reset(int size, int reach)
    {
        (_size, _reach) = (size, Math.Min(reach, size - 1));
        Lanes.Scratch(ref _upper, checked(size * (_reach + 1))).Clear();
        Lanes.Scratch(ref _inverse, checked(size * ((2 * _reach) + 1)));
    }

    /// <summary>A row from the diagonal on.</summary>
    public Span<double> Upper(int row) => _upper.AsSpan(row * (_reach + 1), Math.Min(_reach + 1, _size - row));

    /// <summary>A row of the inverse, from a column in the band on.</summary>
    public Span<double> Inverse(int row, int column) => _inverse.AsSpan((row * 2 * _reach) + _reach + column);

    /// <summary>Factorizes in place and finds the band of the inverse.</summary>
    /// <param name="leastPivot">Keeps a matrix that rounding has left indefinite from blowing up.</param>
    public void Invert(double leastPivot)
    {
        for (int row = 0; row < _size; row++)
        {
            Span<double> pivotRow = Upper(row);
            pivotRow[0] = Math.Max(pivotRow[0], leastPivot);
            for (int k = 1; k < pivotRow.Length; k++)
            {
                double multiplier = pivotRow[k] / pivotRow[0];
                AddScaled(pivotRow[k..], -multiplier, Upper(row + k));
                pivotRow[k] = multiplier;
            }
        }

        // Takahashi's recurrence, Z = D^-1 U^-T + (I - U) Z, never leaves the band.
        for (int row = _size - 1; row >= 0; row--)
        {
            Span<double> factor = Upper(row)[1..], inverse = Inverse(row, row);
            for (int k = 1; k <= factor.Length; k++)
            {
                Inverse(row + k, row)[0] = inverse[k] = -Dot(factor, Inverse(row + k, row + 1));
            }

            inverse[0] = (1 / Upper(row)[0]) - Dot(factor, inverse[1..]);
        }
    }

    /// <summary>x = A^-1 x, after <see cref="Invert"/>.</summary>
    public void Solve(Span<double> x)
    {
        for (int row = 0; row < _size; row++)
        {
            AddScaled(Upper(row)[1..], -x[row], x[(row + 1)..]);
        }

        for (int row = _size - 1; row >= 0; row--)
        {
            x[row] = (x[row] / Upper(row)[0]) - Dot(Upper(row)[1..], x[(row + 1)..]);
        }
    }

    private static void AddScaled(ReadOnlySpan<double> values, double scale, Span<double> sum)
    {
        ReadOnlySpan<Vector512<double>> from = MemoryMarshal.Cast<double, Vector512<double>>(values);
        Span<Vector512<double>> to = MemoryMarshal.Cast<double, Vector512<double>>(sum);
        for (int i = 0; i < from.Length; i++)
        {
            to[i] = Vector512.FusedMultiplyAdd(from[i], Vector512.Create(scale), to[i]);
        }

        for (int i = from.Length * Vector512<double>.Count; i < values.Length; i++)
        {
            sum[i] += values[i] * scale;
        }
    }
}
