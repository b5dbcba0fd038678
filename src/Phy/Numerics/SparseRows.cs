namespace NetSim.Phy.Numerics;

/// <summary>Takes a sparse matrix as it is worked out, from the first rows to the last.</summary>
internal interface ISparseTarget
{
    void Add(SparseRows rows);
}

/// <summary>Adjacent rows of a sparse matrix, as stretches of its diagonals. Entries that are left out, and the padding, are zeros.</summary>
/// <param name="offsets">Column minus row for each stretch, in an order in which the columns of every row's entries rise.</param>
/// <param name="values">The stretches, each padded to whole vectors.</param>
internal readonly ref struct SparseRows(int first, int count, ReadOnlySpan<int> offsets, ComplexSpan values)
{
    public int First => first;

    public int Count => count;

    public ReadOnlySpan<int> Offsets { get; } = offsets;

    public ComplexSpan Values { get; } = values;

    /// <summary>From one stretch to the next among the values.</summary>
    public int Stride => VectorMath.Padded(count);
}
