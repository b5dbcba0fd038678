using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>
/// A square matrix over the time-frequency grid, stored by diagonals: the one with offset o holds H[r, r + o] at r.
/// A pulse reaches the same neighbours from every grid point, so few diagonals are in use and each vectorises.
/// Diagonals and the vectors they multiply are padded with zeros to whole vectors. Storage is kept between uses.
/// </summary>
internal sealed class GridMatrix(int size) : ISparseTarget
{
    private readonly List<int> _offsets = [];
    private readonly List<ComplexBuffer> _diagonals = [];
    private readonly List<long> _arrivals = [];
    private readonly int[] _positions = new int[2 * size];

    public int Size => size;

    /// <summary>Of the diagonals in use.</summary>
    public ReadOnlySpan<int> Offsets => CollectionsMarshal.AsSpan(_offsets);

    public bool IsDiagonal => _offsets.Count == 0 || (_offsets.Count == 1 && _offsets[0] == 0);

    public Complex this[int row, int column] => Find(column - row) is { } diagonal ? diagonal.Span[row] : Complex.Zero;

    public static GridMatrix From(SparseMatrix matrix)
    {
        var result = new GridMatrix(matrix.Columns);
        result.Load(matrix);
        return result;
    }

    /// <summary>The diagonal with this offset, or null where it is all zeros.</summary>
    public ComplexBuffer? Find(int offset) =>
        Math.Abs(offset) < size && _positions[size + offset] is > 0 and int position ? _diagonals[position - 1] : null;

    /// <summary>The diagonal with this offset, added as zeros if it is not yet in use.</summary>
    public ComplexBuffer Diagonal(int offset)
    {
        if (Find(offset) is { } known)
        {
            return known;
        }

        if (_diagonals.Count == _offsets.Count)
        {
            _diagonals.Add(new ComplexBuffer(VectorMath.Padded(size)));
        }

        ComplexBuffer diagonal = _diagonals[_offsets.Count];
        diagonal.Span.Clear();
        _offsets.Add(offset);
        _positions[size + offset] = _offsets.Count;
        return diagonal;
    }

    public void Clear()
    {
        foreach (int offset in _offsets)
        {
            _positions[size + offset] = 0;
        }

        _offsets.Clear();
    }

    public void Load(SparseMatrix matrix)
    {
        Clear();
        Add(matrix);
    }

    public void Add(SparseMatrix matrix)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(matrix.Rows, size);
        ComplexSpan values = matrix.Values.Span;
        for (int row = 0; row < size; row++)
        {
            for (int entry = matrix.RowStarts[row]; entry < matrix.RowStarts[row + 1]; entry++)
            {
                ComplexBuffer diagonal = Diagonal(matrix.ColumnIndices[entry] - row);
                diagonal.Re[row] += values.Re[entry];
                diagonal.Im[row] += values.Im[entry];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(SparseRows rows)
    {
        AddDiagonalsOf(rows);
        for (int stretch = 0; stretch < rows.Offsets.Length; stretch++)
        {
            ComplexSpan diagonal = Find(rows.Offsets[stretch]) is { } found ? found.Span : default;
            for (int row = rows.First, at = stretch * rows.Stride; row < Math.Min(rows.First + rows.Count, diagonal.Length); row += VectorMath.Lanes, at += VectorMath.Lanes)
            {
                var values = ComplexLanes.Load(rows.Values, at);
                VectorLanes.Store(VectorLanes.Load(diagonal.Re, row) + values.Re, diagonal.Re, row);
                VectorLanes.Store(VectorLanes.Load(diagonal.Im, row) + values.Im, diagonal.Im, row);
            }
        }
    }

    /// <summary>y += scale H x.</summary>
    public void MultiplyAdd(ComplexSpan x, float scale, ComplexSpan y)
    {
        for (int i = 0; i < _offsets.Count; i++)
        {
            AddShiftedProduct(_diagonals[i].Span, x, _offsets[i], scale, y);
        }
    }

    /// <summary>power[r] += the sum over s of |H[r, s]|^2 variances[s].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddPower(ReadOnlySpan<float> variances, Span<float> power)
    {
        Span<Vector512<float>> sum = Lanes.Of(power);
        for (int i = 0; i < _offsets.Count; i++)
        {
            Span<Vector512<float>> re = Lanes.Of(_diagonals[i].Re), im = Lanes.Of(_diagonals[i].Im);
            for (int block = 0, column = _offsets[i]; block < sum.Length; block++, column += VectorMath.Lanes)
            {
                sum[block] = VectorMath.Fma(VectorMath.Fma(re[block], re[block], im[block] * im[block]), Lanes.Load(variances, column), sum[block]);
            }
        }
    }

    public void AddScaled(GridMatrix other, float scale)
    {
        for (int i = 0; i < other._offsets.Count; i++)
        {
            RowKernels.AddScaled(Diagonal(other._offsets[i]).Span, scale, other._diagonals[i].Span);
        }
    }

    /// <summary>this += scale left right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(GridMatrix left, GridMatrix right, float scale = 1)
    {
        for (int i = 0; i < left._offsets.Count; i++)
        {
            for (int j = 0; j < right._offsets.Count; j++)
            {
                int offset = left._offsets[i] + right._offsets[j];
                if (Math.Abs(offset) < size)
                {
                    AddShiftedProduct(left._diagonals[i].Span, right._diagonals[j].Span, left._offsets[i], scale, Diagonal(offset).Span);
                }
            }
        }
    }

    /// <summary>Drops the diagonals whose power per row is not above <paramref name="floor"/>.</summary>
    public void Prune(double floor)
    {
        int kept = 0;
        for (int i = 0; i < _offsets.Count; i++)
        {
            _positions[size + _offsets[i]] = 0;
            if (RowKernels.Energy(_diagonals[i].Span) > floor * size)
            {
                (_diagonals[kept], _diagonals[i]) = (_diagonals[i], _diagonals[kept]);
                _offsets[kept] = _offsets[i];
                _positions[size + _offsets[i]] = ++kept;
            }
        }

        _offsets.RemoveRange(kept, _offsets.Count - kept);
    }

    /// <summary>The mean over the rows of the sum of |H[r, s]|^2.</summary>
    public double MeanPower()
    {
        double energy = 0;
        for (int i = 0; i < _offsets.Count; i++)
        {
            energy += RowKernels.Energy(_diagonals[i].Span);
        }

        return energy / size;
    }

    /// <summary>y[r] += scale factors[r] x[r + shift].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddShiftedProduct(ComplexSpan factors, ComplexSpan x, int shift, float scale, ComplexSpan y)
    {
        ref float re = ref factors.Re[0], im = ref factors.Im[0], sumRe = ref y.Re[..factors.Length][0], sumIm = ref y.Im[0];
        Vector512<float> weight = Vector512.Create(scale);
        for (int row = Math.Max(0, -shift) & -VectorMath.Lanes, end = Math.Min(factors.Length, x.Length - shift); row < end; row += VectorMath.Lanes)
        {
            Vector512<float> xRe = Lanes.Load(x.Re, row + shift) * weight, xIm = Lanes.Load(x.Im, row + shift) * weight;
            Vector512<float> hRe = Vector512.LoadUnsafe(ref re, (nuint)row), hIm = Vector512.LoadUnsafe(ref im, (nuint)row);
            VectorMath.Fma(hRe, xRe, VectorMath.Fma(-hIm, xIm, Vector512.LoadUnsafe(ref sumRe, (nuint)row))).StoreUnsafe(ref sumRe, (nuint)row);
            VectorMath.Fma(hRe, xIm, VectorMath.Fma(hIm, xRe, Vector512.LoadUnsafe(ref sumIm, (nuint)row))).StoreUnsafe(ref sumIm, (nuint)row);
        }
    }

    /// <summary>In the order of their first entries, row by row. Sums over diagonals follow that order, however the rows are cut up.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddDiagonalsOf(SparseRows rows)
    {
        _arrivals.Clear();
        for (int stretch = 0; stretch < rows.Offsets.Length; stretch++)
        {
            for (int row = 0, at = stretch * rows.Stride, end = Find(rows.Offsets[stretch]) is null ? rows.Count : 0; row < end; row++, at++)
            {
                if (rows.Values.Re[at] != 0 || rows.Values.Im[at] != 0)
                {
                    _arrivals.Add(((long)row << 32) + stretch);
                    break;
                }
            }
        }

        _arrivals.Sort();
        foreach (long arrival in _arrivals)
        {
            Diagonal(rows.Offsets[(int)arrival]);
        }
    }
}
