using System.Globalization;
using NetSim.Results.Metrics;

namespace NetSim.Results.Output;

/// <summary>Figures as the terminal and the report show them.</summary>
internal static class Readable
{
    private static readonly string[] Prefixes = ["p", "n", "µ", "m", "", "k", "M", "G"];

    /// <summary>Three digits, and more for a share so near 1 that it would read as 1.</summary>
    public static string Number(double value, int digits = 3)
    {
        if (!double.IsFinite(value) || value == 0)
        {
            return value == 0 ? "0" : "?";
        }

        int magnitude = (int)Math.Floor(Math.Log10(Math.Abs(value)));
        int decimals = value is > 0.9 and < 1 ? Math.Max(digits, digits - 2 - (int)Math.Floor(Math.Log10(1 - value))) : Math.Max(0, digits - 1 - magnitude);
        return magnitude is < -3 or >= 7 ? value.ToString($"0.{new string('0', digits - 1)}e0", CultureInfo.InvariantCulture)
            : value == Math.Round(value) ? value.ToString("0", CultureInfo.InvariantCulture)
            : value.ToString($"F{Math.Min(decimals, 12)}", CultureInfo.InvariantCulture);
    }

    public static string Count(long? count) => count?.ToString("N0", CultureInfo.InvariantCulture) ?? "";

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>The SI prefix that suits a value: the unit with that prefix, and the factor that converts to it.</summary>
    public static (string Unit, double Factor) Prefixed(string unit, double typical)
    {
        if (unit is not ("s" or "J" or "bit/s" or "Hz" or "m") || !(typical > 0) || !double.IsFinite(typical))
        {
            return (unit, 1);
        }

        int step = Math.Clamp((int)Math.Floor(Math.Log10(typical) / 3), unit is "s" or "J" ? -4 : 0, unit is "bit/s" or "Hz" ? 3 : unit == "m" ? 1 : 0);
        return (Prefixes[step + 4] + unit, Math.Pow(1000, -step));
    }

    public static string Quantity(double value, string unit)
    {
        (string prefixed, double factor) = Prefixed(unit, value);
        return $"{Number(value * factor)} {prefixed}".TrimEnd();
    }

    public static string Value(ResultRow row) => Quantity(row.Value, row.Unit);

    /// <summary>The interval in the unit that <see cref="Value"/> shows.</summary>
    public static string Interval(ResultRow row)
    {
        double factor = Prefixed(row.Unit, row.Value).Factor;
        return (double.IsFinite(row.Low), double.IsFinite(row.High)) switch
        {
            (false, false) => "unknown",
            (true, false) => row.Low == 0 ? "unknown" : $"above {Number(row.Low * factor)}",
            _ when IsUpperBound(row) || !double.IsFinite(row.Low) => $"below {Number(row.High * factor)}",
            _ => $"{Number(row.Low * factor)} to {Number(row.High * factor)}",
        };
    }

    public static bool IsUpperBound(ResultRow row) => row.Events == 0 && row.Info.Kind is not MetricKind.Mean;

    /// <summary>Such as "0-3, 7".</summary>
    public static string Ranges(IEnumerable<int> ascending) => string.Join(", ", ascending
        .Select((number, index) => (Number: number, Run: number - index))
        .GroupBy(entry => entry.Run, entry => entry.Number)
        .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}"));

    public static string Time(TimeSpan time) =>
        time.TotalSeconds < 10 ? FormattableString.Invariant($"{time.TotalSeconds:0.0} s")
        : time.TotalMinutes < 1 ? $"{time.Seconds} s"
        : time.TotalHours < 1 ? $"{time.Minutes} min {time.Seconds:00} s"
        : $"{(long)time.TotalHours} h {time.Minutes:00} min";
}
