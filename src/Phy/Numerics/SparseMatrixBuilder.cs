using System.Buffers;

namespace NetSim.Phy.Numerics;

/// <summary>Collects the entries of one <see cref="SparseMatrix"/>, row by row and with rising columns, in pooled space.</summary>
internal sealed class SparseMatrixBuilder(int rows, int columns)
{
    private readonly int[] _rowStarts = new int[rows + 1];
    private Entry[] _entries = ArrayPool<Entry>.Shared.Rent(Math.Max(16, rows));
    private int _count;
    private int _row;

    public void Add(int column, float re, float im)
    {
        if (_count == _entries.Length)
        {
            Grow();
        }

        _entries[_count++] = new Entry(column, re, im);
    }

    public void EndRow() => _rowStarts[++_row] = _count;

    /// <summary>Ends the builder's life.</summary>
    public SparseMatrix Build()
    {
        int[] indices = GC.AllocateUninitializedArray<int>(_count);
        var values = new ComplexBuffer(_count);
        Span<float> re = values.Re, im = values.Im;
        for (int i = 0; i < indices.Length; i++)
        {
            (indices[i], re[i], im[i]) = _entries[i];
        }

        ArrayPool<Entry>.Shared.Return(_entries);
        _entries = [];
        return new SparseMatrix(columns, _rowStarts, indices, values);
    }

    private void Grow()
    {
        Entry[] larger = ArrayPool<Entry>.Shared.Rent(checked(2 * _count));
        _entries.CopyTo(larger, 0);
        ArrayPool<Entry>.Shared.Return(_entries);
        _entries = larger;
    }

    private readonly record struct Entry(int Column, float Re, float Im);
}
