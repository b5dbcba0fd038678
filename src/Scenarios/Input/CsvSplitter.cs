using System.Text;

namespace NetSim.Scenarios.Input;

/// <summary>Finds a CSV file's separator and cuts it into rows and cells.</summary>
internal static class CsvSplitter
{
    private const int SampleRows = 200;
    private const int SampleLength = 1 << 17;

    /// <summary>A file of one column is cut at a character that it does not have.</summary>
    private const char NoSeparator = '\n';

    /// <summary>The comma comes last, since it may be the decimal mark of a file with any of the others.</summary>
    private static readonly char[] Separators = ['\t', ';', '|', ','];

    private static readonly string[] SpreadsheetErrors = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!"];

    /// <summary>The separator that cuts the most lines at the start of the file into equally many cells.</summary>
    public static char Separator(InputFile file, Func<string[], bool>? isHeader)
    {
        string[] lines = [.. Sample(file.Lines().Select(line => line.Text).Where(line => !IsRemark(line)), line => line.Length)];
        if (lines.FirstOrDefault()?.Trim('"', ' ') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', var declared] && Separators.Contains(declared))
        {
            return declared;
        }

        string[] bare = [.. lines.Select(line => string.Concat(line.Trim().Split('"').Where((_, part) => part % 2 == 0)))];
        char best = Separators.MaxBy(separator => Agreeing(bare, separator));
        int named = isHeader is null ? -1 : Array.FindLastIndex(lines, line => !line.AsSpan().ContainsAny(Separators) && isHeader([line.Trim('"', ' ')]));
        if (named >= 0 && lines.Skip(named + 1).All(line => Numbers.Split(line.Trim('"', ' ').Replace(',', '.')) is ({ Length: > 0 }, "")))
        {
            return NoSeparator;
        }

        int spaced = lines.Count(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries) is { Length: > 1 } words && words.All(word => Numbers.Split(word) is ({ Length: > 0 }, "")));
        return spaced > Agreeing(bare, best) ? ' ' : Agreeing(bare, best) > 0 ? best : NoSeparator;
    }

    /// <summary>The first rows, from which a file's habits are learnt; fewer if they are very long.</summary>
    public static IEnumerable<T> Sample<T>(IEnumerable<T> rows, Func<T, int> length)
    {
        int total = 0;
        foreach (T row in rows.Take(SampleRows))
        {
            yield return row;
            if ((total += length(row)) > SampleLength)
            {
                yield break;
            }
        }
    }

    /// <summary>The rows that are neither empty nor comments.</summary>
    public static IEnumerable<CsvRow> Rows(InputFile file, char separator)
    {
        using IEnumerator<(int Number, string Text)> lines = file.Lines().GetEnumerator();
        List<string> cells = [];
        while (lines.MoveNext())
        {
            int line = lines.Current.Number;
            cells.Clear();
            if (IsRemark(lines.Current.Text))
            {
                continue;
            }

            for (int at = 0; at < lines.Current.Text.Length; at++)
            {
                string cell = Cell(lines, ref at, separator) ?? throw file.Mistake(line, "A quote opens in this row and is not closed at the end of a cell.", "Close it, or remove it.");
                if (separator != ' ' || cell.Length > 0)
                {
                    cells.Add(cell);
                }
            }

            if (cells.FindLastIndex(cell => cell.Length > 0) is >= 0 and var last)
            {
                yield return new CsvRow(line, [.. cells[..(last + 1)]]);
            }
        }
    }

    /// <summary>An empty line, a comment or a Markdown fence. A spreadsheet's error, such as #N/A, is data.</summary>
    private static bool IsRemark(string line) => line.AsSpan().Trim() is var text
        && (text is [] or ['`', '`', '`', ..] || (text is ['#', ..] && !SpreadsheetErrors.Any(error => line.StartsWith(error, StringComparison.Ordinal))));

    private static int Agreeing(string[] lines, char separator) =>
        lines.Select(line => line.AsSpan().Count(separator)).Where(count => count > 0).CountBy(count => count).Select(same => same.Value).DefaultIfEmpty().Max();

    /// <summary>Reads up to the next separator. Only a quote that opens a cell counts, so a stray one cannot swallow rows.</summary>
    private static string? Cell(IEnumerator<(int Number, string Text)> lines, ref int at, char separator)
    {
        ReadOnlySpan<char> cell = UpToSeparator(lines.Current.Text, at, separator);
        if (cell.TrimStart() is not ['"', ..])
        {
            at += cell.Length;
            return cell.Trim().ToString();
        }

        var text = new StringBuilder();
        at += cell.IndexOf('"') + 1;
        while (text.Length <= Limits.LineLength)
        {
            string line = lines.Current.Text;
            int quote = line.IndexOf('"', at);
            text.Append(line, at, (quote < 0 ? line.Length : quote) - at);
            if (quote >= 0 && line.AsSpan(quote + 1) is not ['"', ..])
            {
                ReadOnlySpan<char> rest = UpToSeparator(line, quote + 1, separator);
                at = quote + 1 + rest.Length;
                return rest.IsWhiteSpace() ? text.ToString().Trim() : null;
            }

            if (quote < 0 && !lines.MoveNext())
            {
                break;
            }

            text.Append(quote < 0 ? '\n' : '"');
            at = quote < 0 ? 0 : quote + 2;
        }

        return null;
    }

    private static ReadOnlySpan<char> UpToSeparator(string line, int from, char separator) =>
        line.AsSpan(from, (line.IndexOf(separator, from) is >= 0 and var end ? end : line.Length) - from);
}
