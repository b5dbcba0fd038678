namespace NetSim.Phy.Numerics;

/// <summary>A complex matrix in compressed rows: row r holds the entries from RowStarts[r] up to RowStarts[r + 1].</summary>
/// <param name="ColumnIndices">The column of each entry, rising within a row.</param>
internal sealed record SparseMatrix(int Columns, int[] RowStarts, int[] ColumnIndices, ComplexBuffer Values)
{
    public int Rows => RowStarts.Length - 1;
}
