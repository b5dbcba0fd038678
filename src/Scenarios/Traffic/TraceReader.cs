using System.Globalization;
using System.Runtime.InteropServices;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Traffic;

/// <summary>What the scenario says of a trace's columns; null where it leaves that to the header.</summary>
internal sealed record TraceFormat(string? TimeColumn = null, string? DeviceColumn = null, Unit? Unit = null);

/// <summary>Reads a trace row by row.</summary>
internal sealed class TraceReader
{
    /// <summary>About 140 years, so that the difference of two times fits in 64 bits.</summary>
    private const double MaxNanoseconds = 4.5e18;

    private static readonly string[] TimeNames = ["time", "timestamp", "t", "ts", "date", "datetime", "arrival", "arrivaltime", "timeutc"];
    private static readonly string[] DeviceNames = ["device", "deviceid", "devicename", "dev", "devid", "deveui", "devaddr", "node", "nodeid", "sensor", "sensorid", "meter", "meterid"];
    private static readonly string[] OtherDates =
        ["yyyyMMdd'T'HHmmss.FFFFFFFK", .. from day in (string[])["d.M.yyyy", "d MMM yyyy", "d-MMM-yyyy"] from time in (string[])[" H:mm:ss.FFFFFFF", " H:mm", ""] select day + time];

    private static readonly Dimension Clock = Duration.Dimension.Only(unit => unit.Basis == (int)TimeUnits.Seconds);

    private readonly CsvTable _table;
    private readonly int _time;
    private readonly Unit? _unit;
    private (Form Form, int Line)? _first;

    private TraceReader(InputFile file, TraceFormat format)
    {
        _table = new CsvTable(file, cells => cells.Any(cell => ColumnName.Matches(cell, format.TimeColumn, TimeNames, Clock)));
        _time = ColumnName.Find(_table, format.TimeColumn, "time_column", TimeNames, Clock);
        if (_time < 0)
        {
            throw _table.Header.Count == 0
                ? file.Mistake(0, "The trace has no header.", "Name its columns in a first row, as in 'time_s,device'.")
                : file.Mistake(_table.HeaderLine, "No column is named like a time.", $"Name one under 'time_column': {Words.Shorten(string.Join(", ", _table.Header))}.");
        }

        Unit? stated = ColumnName.Of(_table.Header[_time], Clock).Unit;
        _unit = stated is null || format.Unit is null || stated == format.Unit
            ? format.Unit ?? stated
            : throw file.Mistake(_table.HeaderLine, $"The column {Words.Quote(_table.Header[_time])} is in {stated.Symbol}, but time_unit says {format.Unit.Symbol}.", "Remove time_unit, or rename the column.");
    }

    private enum Form
    {
        Number,
        LocalDate,
        ZonedDate,
    }

    /// <exception cref="InputException">The file is not such a trace.</exception>
    public static Trace Read(InputFile file, TraceFormat format)
    {
        var reader = new TraceReader(file, format);
        CsvTable table = reader._table;
        int device = ColumnName.Find(table, format.DeviceColumn, "device_column", DeviceNames, Clock);
        Dictionary<string, List<long>> devices = new(StringComparer.OrdinalIgnoreCase);
        foreach (CsvRow row in table.NamedRows())
        {
            long time = reader.Time(row);
            (CollectionsMarshal.GetValueRefOrAddDefault(devices, device < 0 ? "" : table.Text(row, device), out _) ??= []).Add(time);
        }

        // Devices are numbered by name, shorter names first, so that the order of the rows does not matter and 9 comes before 10.
        return devices.Count > 0
            ? new Trace([.. devices.OrderBy(each => each.Key.Length).ThenBy(each => each.Key, StringComparer.OrdinalIgnoreCase).Select(each => each.Value.Order().ToArray())], reader._first?.Form != Form.Number)
            : throw file.Mistake(table.HeaderLine, "The trace has no rows below its header.", "Add a row for each packet.");
    }

    private long Time(CsvRow row)
    {
        string cell = _table.Text(row, _time);
        (Form form, decimal nanoseconds) = Date(cell, row) ?? (Form.Number, Number(row));
        _first ??= (form, row.Line);
        return form != _first.Value.Form
            ? throw _table.File.Mistake(row.Line, $"{Words.Quote(cell)} is not written like the time in line {_first.Value.Line}.", "Use numbers throughout, or dates that all have a time zone, or dates that all have none.")
            : Math.Abs((double)nanoseconds) < MaxNanoseconds ? (long)Math.Round(nanoseconds) : throw OutOfRange(row);
    }

    private decimal Number(CsvRow row)
    {
        (string number, string symbol) = _table.Measure(row, _time);
        Unit unit = symbol.Length > 0
            ? Clock.Find(symbol) ?? throw _table.NotANumber(row, _time)
            : _unit ?? throw _table.File.Mistake(_table.HeaderLine, $"The column {Words.Quote(_table.Header[_time])} does not say its unit.", "Add 'time_unit: s' or 'time_unit: ms' to the traffic.");
        return Math.Abs(Numbers.Scale(number, 1)) * (double)unit.Factor * 1e9 < MaxNanoseconds && decimal.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value)
            ? value * (unit.Factor * 1e9m)
            : throw OutOfRange(row);
    }

    private (Form, decimal)? Date(string cell, CsvRow row)
    {
        bool yearFirst = cell is [>= '0' and <= '9', _, _, >= '0' and <= '9', '-' or '/', >= '0' and <= '9', ..];
        if (!yearFirst && !cell.AsSpan().ContainsAny(":/T") && cell.AsSpan().Count('-') < 2 && cell.AsSpan().Count(' ') < 2 && cell.AsSpan().Count('.') < 2)
        {
            return null;
        }

        const DateTimeStyles Styles = DateTimeStyles.AdjustToUniversal | DateTimeStyles.AllowWhiteSpaces;
        string text = cell.ToUpperInvariant().Replace(',', '.').Replace(" UTC", "Z", StringComparison.Ordinal);
        if (yearFirst ? DateTime.TryParse(text, CultureInfo.InvariantCulture, Styles, out DateTime date)
            : DateTime.TryParseExact(text, OtherDates, CultureInfo.InvariantCulture, Styles, out date))
        {
            return (date.Kind == DateTimeKind.Utc ? Form.ZonedDate : Form.LocalDate, (date.Ticks - DateTime.UnixEpoch.Ticks) * 100m);
        }

        string? problem = cell.Split(' ')[0].Split('.', '/', '-') is [{ Length: 1 or 2 }, { Length: 1 or 2 }, { Length: 2 or 4 }] ? "does not show which number is the day and which the month"
            : yearFirst || cell.Contains(':', StringComparison.Ordinal) ? "is not a date"
            : null;
        return problem is null ? null : throw _table.File.Mistake(row.Line, $"{Words.Quote(cell)} {problem}.", "Write dates as in 2024-03-31T14:05:09.250Z.");
    }

    private InputException OutOfRange(CsvRow row) =>
        _table.File.Mistake(row.Line, $"The time {Words.Quote(row.Cells[_time])} is more than 140 years from zero, or from 1970.", "Check the time and its unit.");
}
