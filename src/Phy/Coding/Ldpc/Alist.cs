using System.Globalization;

namespace NetSim.Phy.Coding.Ldpc;

/// <summary>
/// Reads MacKay's alist format: the numbers of columns and rows; the greatest weight of each; the weights of all columns,
/// then of all rows; a line for each column with its rows; a line for each row with its columns. Indices start at 1,
/// zeros pad, and # opens a comment.
/// </summary>
internal sealed class Alist
{
    private const int MaxEdges = 1 << 22;
    private const string CheckFile = "Check that the file is complete and in the alist format.";

    private readonly TextReader _text;
    private int _line;

    private Alist(TextReader text) => _text = text;

    /// <exception cref="AlistException">The text is no alist, or contradicts itself.</exception>
    public static ParityCheckMatrix Parse(TextReader text) => new Alist(text).Read();

    private ParityCheckMatrix Read()
    {
        (int columns, int rows) = Pair("the numbers of columns and rows");
        if (columns is < 1 or > ParityCheckMatrix.MaxSize || rows is < 1 or > ParityCheckMatrix.MaxSize)
        {
            throw Mistake($"The matrix is said to have {columns} columns and {rows} rows.", $"Each must be from 1 to {ParityCheckMatrix.MaxSize}.");
        }

        (int heaviestColumn, int heaviestRow) = Pair("the greatest column weight and row weight");
        int[] columnWeights = Weights("column", columns, Math.Min(heaviestColumn, rows)), rowWeights = Weights("row", rows, Math.Min(heaviestRow, columns));
        if (columnWeights.Sum() != rowWeights.Sum())
        {
            throw Mistake($"The column weights add up to {columnWeights.Sum()}, the row weights to {rowWeights.Sum()}.", "Both must count all ones of the matrix.");
        }

        int[][] byColumn = [.. columnWeights.Select((weight, column) => Entries($"column {column + 1}", weight, "row", rows))];
        int[][] byRow = new int[rows][];
        for (int row = 0; row < rows; row++)
        {
            // The totals agree, so if each one of the rows is in the columns, the two halves are the same matrix.
            byRow[row] = Entries($"row {row + 1}", rowWeights[row], "column", columns);
            foreach (int column in byRow[row].Where(column => Array.BinarySearch(byColumn[column], row) < 0))
            {
                throw Mistake($"Row {row + 1} lists column {column + 1}, but that column does not list this row.", "Make both lists describe the same matrix.");
            }
        }

        return NextIndices() is null
            ? new ParityCheckMatrix(columns, byRow)
            : throw Mistake($"There are more numbers after the last of the {rows} rows.", "Remove them, or correct the size on the first line.");
    }

    private (int First, int Second) Pair(string what) => (NextLine() ?? throw Ended(what)) is [int first, int second]
        ? (first, second)
        : throw Mistake($"This line must hold two numbers: {what}.", CheckFile);

    private int[] Weights(string kind, int count, int greatest)
    {
        List<int> weights = [];
        for (long edges = 0; weights.Count < count;)
        {
            int[] more = NextLine() ?? throw Ended($"the weights of {count} {kind}s");
            if (weights.Count + more.Length > count)
            {
                string before = weights.Count > 0 ? $", after {weights.Count} on the lines before" : "";
                throw Mistake($"The matrix has {count} {kind}s, but this line has {more.Length} {kind} weights{before}.", "Give one for each. The first line has the columns first, then the rows.");
            }

            if (more.Max() > greatest)
            {
                throw Mistake($"A {kind} weight of {more.Max()} is more than the greatest possible, {greatest}.", "Correct it, or the sizes on the first two lines.");
            }

            if ((edges += more.Sum(weight => (long)weight)) > MaxEdges)
            {
                throw Mistake($"The matrix has more than {MaxEdges} ones.", "Use a sparser one.");
            }

            weights.AddRange(more);
        }

        return [.. weights];
    }

    private int[] Entries(string owner, int weight, string kind, int count)
    {
        int[] entries = weight == 0 ? [] : NextIndices() ?? throw Ended($"the entries of {owner}");
        if (entries.Length != weight)
        {
            throw Mistake($"The weight of {owner} is {weight}, but this line lists {entries.Length} {kind}s for it.", "Indices start at 1, and 0 only pads. Correct the line or the weight.");
        }

        Array.Sort(entries);
        if (weight > 0 && entries[^1] > count)
        {
            throw Mistake($"There is no {kind} {entries[^1]}.", $"Use indices from 1 to {count}.");
        }

        return entries.Distinct().Count() == weight
            ? [.. entries.Select(index => index - 1)]
            : throw Mistake($"This line lists a {kind} twice for {owner}.", "List each once.");
    }

    /// <summary>The next line that is more than padding.</summary>
    private int[]? NextIndices()
    {
        while (NextLine() is { } numbers)
        {
            if (numbers.Max() > 0)
            {
                return [.. numbers.Where(index => index > 0)];
            }
        }

        return null;
    }

    private int[]? NextLine()
    {
        while (_text.ReadLine() is { } line)
        {
            _line++;
            string[] words = line.Split('#', 2)[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
            if (words.Length > 0)
            {
                return [.. words.Select(Number)];
            }
        }

        return null;
    }

    private int Number(string word) => int.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out int number)
        ? number
        : throw Mistake($"'{string.Concat(word.Take(20).Select(letter => char.IsControl(letter) ? '?' : letter))}' is not a count or an index.", "Use whole numbers from 0 up, with spaces between them.");

    private AlistException Ended(string what) => Mistake($"The file ends before {what}.", CheckFile);

    private AlistException Mistake(string message, string remedy) => new(Math.Max(_line, 1), message, remedy);
}
