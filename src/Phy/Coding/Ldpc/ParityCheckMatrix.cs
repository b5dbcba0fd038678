namespace NetSim.Phy.Coding.Ldpc;

/// <summary>A sparse binary matrix H; the code words c are those with H c = 0. Immutable.</summary>
/// <param name="Columns">The code's length.</param>
/// <param name="Rows">For each check, the columns of its ones, from 0 and in rising order.</param>
internal sealed record ParityCheckMatrix(int Columns, int[][] Rows)
{
    /// <summary>Bounds the columns and the rows. It admits the longest standard codes, of 64,800 bits.</summary>
    public const int MaxSize = 1 << 16;

    public int Edges => Rows.Sum(row => row.Length);

    public bool IsCodeWord(ReadOnlySpan<byte> bits)
    {
        foreach (int[] row in Rows)
        {
            int sum = 0;
            foreach (int column in row)
            {
                sum ^= bits[column];
            }

            if (sum != 0)
            {
                return false;
            }
        }

        return true;
    }
}
