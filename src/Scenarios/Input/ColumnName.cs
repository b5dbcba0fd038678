namespace NetSim.Scenarios.Input;

/// <summary>A column's name and the unit that it states, as in <c>time_ms</c>, <c>Time (s)</c> or <c>x [km]</c>.</summary>
/// <param name="Stem">The name without its unit, folded.</param>
internal readonly record struct ColumnName(string Stem, Unit? Unit)
{
    public static ColumnName Of(string header, Dimension dimension)
    {
        string[] words = header.Split(['_', '-', ' ', '(', ')', '[', ']', '/', ','], StringSplitOptions.RemoveEmptyEntries);
        return words is [_, .., var last] && dimension.Find(last) is { } unit
            ? new ColumnName(Words.Fold(string.Concat(words[..(words is [_, .., "in", _] ? ^2 : ^1)])), unit)
            : new ColumnName(Words.Fold(string.Concat(words)), null);
    }

    /// <summary>The column that the scenario names or, if it names none, the one whose stem is among the usual ones; -1 if there is none.</summary>
    /// <param name="key">The scenario's key for the name.</param>
    /// <exception cref="InputException">The named column is missing, or several are possible.</exception>
    public static int Find(CsvTable table, string? named, string key, string[] usual, Dimension dimension)
    {
        int[] found = [.. table.Header.Index().Where(column => Matches(column.Item, named, usual, dimension)).Select(column => column.Index)];
        return found switch
        {
            [var only] => only,
            [] when named is null => -1,
            [] => throw table.File.Mistake(table.HeaderLine, $"There is no column {Words.Quote(named)}.", table.Header.Count > 0 ? Words.Suggest(named, table.Header.Select(Words.Shorten)) : "Name the columns in a first row."),
            _ => throw table.File.Mistake(table.HeaderLine, $"Both {Words.Quote(table.Header[found[0]])} and {Words.Quote(table.Header[found[1]])} could be the column.", $"Name one under '{key}'."),
        };
    }

    public static bool Matches(string header, string? named, string[] usual, Dimension dimension) =>
        named is null ? usual.Contains(Of(header, dimension).Stem) : Words.Fold(header) == Words.Fold(named);
}
