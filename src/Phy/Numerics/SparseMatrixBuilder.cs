using System.Runtime.InteropServices;

namespace NetSim.Phy.Numerics;

/// <summary>Collects the entries of one <see cref="SparseMatrix"/>.</summary>
internal sealed class SparseMatrixBuilder(int size) : ISparseTarget
{
    private readonly int[] _rowStarts = new int[size + 1];
    private readonly List<int> _columns = [];
    private readonly List<float> _re = [];
    private readonly List<float> _im = [];

    public void Add(SparseRows rows)
    {
        ComplexSpan values = rows.Values;
        for (int row = 0; row < rows.Count; row++)
        {
            for (int stretch = 0, at = row; stretch < rows.Offsets.Length; stretch++, at += rows.Stride)
            {
                if (values.Re[at] != 0 || values.Im[at] != 0)
                {
                    _columns.Add(rows.First + row + rows.Offsets[stretch]);
                    _re.Add(values.Re[at]);
                    _im.Add(values.Im[at]);
                }
            }

            _rowStarts[rows.First + row + 1] = _columns.Count;
        }
    }

    public SparseMatrix Build()
    {
        var values = new ComplexBuffer(_columns.Count);
        new ComplexSpan(CollectionsMarshal.AsSpan(_re), CollectionsMarshal.AsSpan(_im)).CopyTo(values.Span);
        return new SparseMatrix(size, _rowStarts, [.. _columns], values);
    }
}
