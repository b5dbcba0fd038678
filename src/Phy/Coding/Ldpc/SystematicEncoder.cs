using System.Numerics;

namespace NetSim.Phy.Coding.Ldpc;

/// <summary>
/// Encodes for any parity-check matrix. Elimination gives each independent row a last column of its own, a parity bit
/// that follows from the bits before it. The other columns carry the data: the first ones, wherever the matrix allows.
/// </summary>
internal sealed class SystematicEncoder
{
    private readonly int _words;
    private readonly int[] _dataPositions;

    // In the order of their parity bits; of each row only the 64-bit words that are not zero.
    private readonly (int Parity, Term[] Terms)[] _rows;

    public SystematicEncoder(ParityCheckMatrix matrix)
    {
        _words = (matrix.Columns + 63) / 64;
        var rowEndingAt = new Term[]?[matrix.Columns];
        ulong[] row = new ulong[_words];
        foreach (int[] columns in matrix.Rows)
        {
            Array.Clear(row);
            foreach (int column in columns)
            {
                row[column / 64] |= 1UL << column;
            }

            int last = Reduce(row, rowEndingAt);
            if (last >= 0)
            {
                rowEndingAt[last] = [.. row.Select((mask, word) => new Term(word, mask)).Where(term => term.Mask != 0)];
            }
        }

        ILookup<bool, int> isParity = Enumerable.Range(0, matrix.Columns).ToLookup(column => rowEndingAt[column] is not null);
        _dataPositions = [.. isParity[false]];
        _rows = [.. isParity[true].Select(column => (column, rowEndingAt[column]!))];
    }

    /// <summary>As many as the columns less the rank, in rising order.</summary>
    public ReadOnlySpan<int> DataPositions => _dataPositions;

    /// <summary>Data positions beyond the end of <paramref name="data"/> carry zeros.</summary>
    public void Encode(ReadOnlySpan<byte> data, Span<byte> coded)
    {
        Span<ulong> packed = stackalloc ulong[_words];
        coded.Clear();
        for (int i = 0; i < data.Length; i++)
        {
            int column = _dataPositions[i];
            coded[column] = data[i];
            packed[column >> 6] |= (ulong)data[i] << column;
        }

        foreach ((int column, Term[] terms) in _rows)
        {
            ulong sum = 0;
            foreach (Term term in terms)
            {
                sum ^= packed[term.Word] & term.Mask;
            }

            int bit = BitOperations.PopCount(sum) & 1;
            coded[column] = (byte)bit;
            packed[column >> 6] |= (ulong)bit << column;
        }
    }

    /// <returns>The row's last column once that is no other row's; -1 if the row is a sum of the others.</returns>
    private static int Reduce(ulong[] row, Term[]?[] rowEndingAt)
    {
        for (int word = row.Length - 1; word >= 0; word--)
        {
            while (row[word] != 0)
            {
                int last = (64 * word) + BitOperations.Log2(row[word]);
                if (rowEndingAt[last] is not { } terms)
                {
                    return last;
                }

                foreach (Term term in terms)
                {
                    row[term.Word] ^= term.Mask;
                }
            }
        }

        return -1;
    }

    private readonly record struct Term(int Word, ulong Mask);
}
