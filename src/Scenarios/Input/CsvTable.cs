namespace NetSim.Scenarios.Input;

/// <summary>
/// A CSV file as people and spreadsheets save it: in any encoding, with commas, semicolons, tabs or spaces, decimal commas,
/// title rows, comments and empty rows. Rows are streamed.
/// </summary>
internal sealed class CsvTable
{
    private static readonly HashSet<string> Totals = new(["total", "totals", "grand total", "sum", "summe", "gesamt", "average"], StringComparer.OrdinalIgnoreCase);

    private readonly char _separator;
    private readonly int _firstLine;
    private readonly DecimalMarks _marks;

    /// <param name="isHeader">Recognises the row that names the columns. Without one, that is the last row above the numbers.</param>
    /// <exception cref="InputException">The file is not a table.</exception>
    public CsvTable(InputFile file, Func<string[], bool>? isHeader = null)
    {
        File = file;
        _separator = CsvSplitter.Separator(file, isHeader);
        CsvRow[] sample = [.. CsvSplitter.Sample(CsvSplitter.Rows(file, _separator), row => row.Cells.Sum(cell => cell.Length + 1))];
        int data = Array.FindIndex(sample, row => 2 * row.Cells.Count(StartsLikeNumber) >= row.Cells.Count(cell => cell.Length > 0));

        // A title may happen to look like a header, but it is narrower.
        CsvRow? header = isHeader is null ? null : sample.Where(row => isHeader(row.Cells)).MaxBy(row => row.Cells.Count(cell => cell.Length > 0));
        header ??= data > 0 ? sample[data - 1] : data < 0 ? sample.FirstOrDefault() : null;
        (Header, HeaderLine, _firstLine) = (header?.Cells ?? [], header?.Line ?? 0, (header?.Line ?? 0) + 1);
        _marks = new DecimalMarks(sample.Where(row => row.Line >= _firstLine).Select(row => row.Cells), _separator);
    }

    public InputFile File { get; }

    /// <summary>The columns' names; empty if the file has none.</summary>
    public IReadOnlyList<string> Header { get; }

    public int HeaderLine { get; }

    /// <summary>The rows below the header that are not empty.</summary>
    public IEnumerable<CsvRow> Rows() =>
        CsvSplitter.Rows(File, _separator).Where(row => row.Line >= _firstLine && !row.Cells.SequenceEqual(Header, StringComparer.OrdinalIgnoreCase));

    /// <summary>The rows, refusing what would pass for data unnoticed: a row of totals, and one whose cells may have shifted.</summary>
    public IEnumerable<CsvRow> NamedRows() => Rows().Select(row =>
        row.Cells.Length > Header.Count && Header.Count > 0
            ? throw File.Mistake(row.Line, $"This row has {row.Cells.Length} cells, but the header names {Header.Count}.", "Name every column, and put quotes around a cell that has the separator in it, such as a decimal comma.")
        : Totals.Contains(row.Cells[0].TrimEnd(':'))
            ? throw File.Mistake(row.Line, "This looks like a row of totals.", "Delete it, or start it with #.")
        : row);

    /// <summary>The column of this name in any letter case, or -1.</summary>
    public int IndexOf(string name) => Header.Select(Words.Fold).ToList().IndexOf(Words.Fold(name));

    /// <exception cref="InputException">The cell is empty.</exception>
    public string Text(CsvRow row, int column) => column < row.Cells.Length && row.Cells[column].Length > 0
        ? row.Cells[column]
        : throw File.Mistake(row.Line, $"{NameOf(column)} is empty in this row.", "Fill it in, or delete the row.");

    /// <exception cref="InputException">The cell is not a finite number, or could be two.</exception>
    public double Number(CsvRow row, int column) => Measure(row, column) is (var number, "")
        ? Numbers.Scale(number, 1)
        : throw NotANumber(row, column);

    /// <summary>A cell's number, with a decimal point and no other mark, and whatever follows it.</summary>
    public (string Number, string Unit) Measure(CsvRow row, int column)
    {
        string cell = Text(row, column);
        string plain = _marks.Normalise(cell, column)
            ?? throw File.Mistake(row.Line, $"The mark in {Words.Quote(cell)} could stand for decimals or for thousands.", "Write decimals with a point, and thousands without a mark.");
        (string number, string unit) = Numbers.Split(plain);
        return number.Length > 0 && double.IsFinite(Numbers.Scale(number, 1)) ? (number, unit) : throw NotANumber(row, column);
    }

    public InputException NotANumber(CsvRow row, int column) =>
        File.Mistake(row.Line, $"{NameOf(column)} holds {Words.Quote(row.Cells[column])}, which is not a number.", "Correct it, or delete the row; a row that starts with # is skipped.");

    private static bool StartsLikeNumber(string cell) => cell.AsSpan().TrimStart("+-\u2212(.,") is [>= '0' and <= '9', ..];

    private string NameOf(int column) => column < Header.Count && Header[column].Length > 0 ? $"The column {Words.Quote(Header[column])}" : $"Column {column + 1}";
}

/// <param name="Cells">Trimmed and without their quotes. Empty ones at the end are left off.</param>
internal sealed record CsvRow(int Line, string[] Cells);
