using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Geometry;

/// <summary>Reads a CSV file of plane coordinates.</summary>
internal static class CoordinateReader
{
    private static readonly string[] XNames = ["x", "easting", "east"];
    private static readonly string[] YNames = ["y", "northing", "north"];
    private static readonly string[] GlobeNames = ["lat", "latitude", "lon", "long", "lng", "longitude"];

    /// <param name="unit">The unit that the scenario states, if any.</param>
    /// <exception cref="InputException">The file is not such a table.</exception>
    public static Position[] Read(InputFile file, string? xColumn, string? yColumn, Unit? unit)
    {
        Dimension length = Distance.Dimension;
        var table = new CsvTable(file, cells => cells.Any(cell => ColumnName.Matches(cell, xColumn, XNames, length)));
        int x = ColumnName.Find(table, xColumn, "x_column", XNames, length), y = ColumnName.Find(table, yColumn, "y_column", YNames, length);
        bool named = x >= 0 && y >= 0;
        if (!named && table.Header.Count > 1)
        {
            throw table.Header.Any(name => GlobeNames.Contains(Words.Fold(name)))
                ? file.Mistake(table.HeaderLine, "These are degrees of latitude and longitude.", "Project them to metres, for instance in UTM, and name the columns x and y.")
                : file.Mistake(table.HeaderLine, "There are no columns named x and y.", $"Name two under 'x_column' and 'y_column': {Words.Shorten(string.Join(", ", table.Header))}.");
        }

        (Unit xUnit, Unit yUnit) = (UnitOf(named ? x : -1), UnitOf(named ? y : -1));
        Position[] positions = [.. (named ? table.NamedRows() : table.Rows()).Select(row => named || row.Cells.Length == 2
            ? new Position(Metres(row, named ? x : 0, xUnit), Metres(row, named ? y : 1, yUnit))
            : throw file.Mistake(row.Line, $"This row has {row.Cells.Length} cells, and no header says which are the coordinates.", "Add a first row that names the columns x and y."))];
        return positions.Length > 0 ? positions : throw file.Mistake(0, "There are no coordinates in this file.", "Add a row for each node.");

        Unit UnitOf(int column) => (column < 0 ? null : ColumnName.Of(table.Header[column], length).Unit) is { } stated
            ? unit is null || unit == stated ? stated : throw file.Mistake(table.HeaderLine, $"The column {Words.Quote(table.Header[column])} is in {stated.Symbol}, but 'unit' says {unit.Symbol}.", "Remove 'unit', or rename the column.")
            : unit ?? length.Find("m")!;

        double Metres(CsvRow row, int column, Unit columnUnit)
        {
            (string number, string symbol) = table.Measure(row, column);
            double metres = Numbers.Scale(number, (symbol.Length == 0 ? columnUnit : length.Find(symbol) ?? throw table.NotANumber(row, column)).Factor);
            return Math.Abs(metres) <= Limits.Extent ? metres : throw file.Mistake(row.Line, $"{Words.Quote(row.Cells[column])} is more than {new Distance(Limits.Extent)} from the origin.", "Check the value and its unit.");
        }
    }
}
