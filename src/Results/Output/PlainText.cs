using System.Globalization;

namespace NetSim.Results.Output;

/// <summary>Keeps names that come from a scenario from acting as anything but text.</summary>
internal static class PlainText
{
    /// <summary>Replaces what a terminal would obey or XML cannot hold: control characters, and marks that turn the writing direction.</summary>
    public static string Printable(string text) => string.Concat(text.EnumerateRunes().Select(rune =>
        System.Text.Rune.IsControl(rune) || rune.Value is (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) or 0xFFFE or 0xFFFF ? "\uFFFD" : rune.ToString()));

    /// <summary>A field of a CSV file. An apostrophe keeps a spreadsheet from taking it for a formula.</summary>
    public static string CsvField(string text)
    {
        string field = Printable(text);
        if (field.TrimStart() is ['=' or '+' or '-' or '@', ..] && !double.TryParse(field, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
        {
            field = "'" + field;
        }

        return field.AsSpan().ContainsAny(",\";") ? $"\"{field.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : field;
    }

    public static string FileName(string text, int longest)
    {
        string name = string.Concat(text.Take(longest).Select(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_' ? letter : '-')).Trim('-');
        return name.Length > 0 ? name : "run";
    }

    /// <summary>A path as it would be typed in a command.</summary>
    public static string Argument(string path) => path.All(letter => char.IsLetterOrDigit(letter) || "/\\._-:".Contains(letter)) ? path : $"\"{path}\"";
}
