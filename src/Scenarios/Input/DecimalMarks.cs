namespace NetSim.Scenarios.Input;

/// <summary>Tells decimal marks from thousands marks in a table. <c>1,234</c> is read by what the rest of its column shows.</summary>
internal sealed class DecimalMarks
{
    private readonly HashSet<(int Column, char Mark)> _seen = [];
    private readonly HashSet<char> _anywhere = [];
    private readonly char _separator;

    public DecimalMarks(IEnumerable<string[]> sample, char separator)
    {
        _separator = separator;
        foreach ((int column, string cell) in sample.SelectMany(cells => cells.Index()))
        {
            if (Digits(cell).Length == cell.Length && Evident(Digits(cell)) is { } mark)
            {
                _seen.Add((column, mark));
                _anywhere.Add(mark);
            }
        }
    }

    /// <summary>The cell with a decimal point and no thousands marks; null if it could be read in two ways.</summary>
    public string? Normalise(string cell, int column)
    {
        string digits = Digits(cell);
        if (!digits.AsSpan().ContainsAny('.', ','))
        {
            return cell;
        }

        if ((Evident(digits) ?? Infer(digits[^4], column)) is not { } mark)
        {
            return null;
        }

        string[] parts = digits.Split(mark);
        return parts.Length > 2 || (parts[0].Contains(Other(mark), StringComparison.Ordinal) && !IsGrouped(parts[0], Other(mark)))
            ? cell
            : string.Join('.', [parts[0].Replace($"{Other(mark)}", "", StringComparison.Ordinal), .. parts[1..]]) + cell[digits.Length..];
    }

    /// <summary>The sign, digits and marks that a cell starts with.</summary>
    private static string Digits(string cell)
    {
        int end = cell is ['+' or '-' or '\u2212', ..] ? 1 : 0;
        while (end < cell.Length && (cell[end] is (>= '0' and <= '9') or '.' or ',' || (cell[end] == ' ' && cell.AsSpan(end + 1) is [>= '0' and <= '9', ..])))
        {
            end++;
        }

        return cell[..end];
    }

    /// <summary>The decimal mark, where the number alone shows it.</summary>
    private static char? Evident(string digits)
    {
        int last = digits.AsSpan().LastIndexOfAny('.', ',');
        if (last < 0)
        {
            return null;
        }

        char mark = digits[last];
        return digits.AsSpan().Count(mark) > 1 ? IsGrouped(digits, mark) ? Other(mark) : mark
            : IsGrouped(digits, mark) ? null
            : mark;
    }

    private static bool IsGrouped(string digits, char mark) =>
        digits.TrimStart('+', '-', '\u2212').Split(mark) is [{ Length: >= 1 and <= 3 } first, .. var groups]
        && first[0] != '0' && first.All(char.IsAsciiDigit) && groups.All(group => group.Length == 3 && group.All(char.IsAsciiDigit));

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    private char? Infer(char mark, int column) => (_seen.Contains((column, mark)), _seen.Contains((column, Other(mark)))) switch
    {
        (true, false) => mark,
        (false, true) => Other(mark),
        (false, false) when !_anywhere.Contains(Other(mark)) && (mark == '.' || _separator == ';' || _anywhere.Contains(mark)) => mark,
        _ => null,
    };
}
