namespace NetSim.Results.Output;

/// <summary>Cells of text under their headings, for the terminal or the report.</summary>
internal sealed record TextTable(IReadOnlyList<TextColumn> Columns, IReadOnlyList<IReadOnlyList<string>> Rows)
{
    /// <summary>Writes aligned columns. Lines are never wrapped, so that they can be searched and pasted.</summary>
    public void Write(TextWriter writer)
    {
        string[][] lines = [.. Rows.Prepend([.. Columns.Select(column => column.Heading)]).Select(row => row.Select(PlainText.Printable).ToArray())];
        int[] widths = [.. Columns.Select((_, column) => lines.Max(line => line[column].Length))];
        foreach (string[] line in lines.Skip(1).Prepend([.. widths.Select(width => new string('-', width))]).Prepend(lines[0]))
        {
            writer.WriteLine(string.Join("  ", line.Select((cell, column) => Columns[column].IsNumeric ? cell.PadLeft(widths[column]) : cell.PadRight(widths[column]))).TrimEnd());
        }
    }
}

internal sealed record TextColumn(string Heading, bool IsNumeric = false);
