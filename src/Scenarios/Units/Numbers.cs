using System.Globalization;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Units;

/// <summary>Reads and writes the numbers of a scenario.</summary>
internal static class Numbers
{
    public static string Format(double value) => value.ToString("R", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>Splits <c>20dB</c> into <c>20</c> and <c>dB</c>. The number is empty if the text does not start with one.</summary>
    public static (string Number, string Unit) Split(string text)
    {
        text = text.Trim().Replace('\u2212', '-').Replace('\u2013', '-');
        int end = text is ['+' or '-', ..] ? 1 : 0;
        while (end < text.Length && (char.IsAsciiDigit(text[end]) || text[end] == '.' || IsGrouping(text, end)))
        {
            end++;
        }

        int digits = end + (text.AsSpan(end) is ['e' or 'E', '+' or '-', ..] ? 2 : text.AsSpan(end) is ['e' or 'E', ..] ? 1 : 0);
        while (digits < text.Length && char.IsAsciiDigit(text[digits]))
        {
            end = ++digits;
        }

        string number = string.Concat(text[..end].Where(letter => letter != '_' && !char.IsWhiteSpace(letter)));
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out _) ? (number, text[end..].Trim()) : ("", text);
    }

    /// <summary>Like <see cref="Split"/>, but insists on a finite number.</summary>
    public static (string Number, string Unit) SplitNumber(string text, string example)
    {
        (string number, string unit) = Split(text);
        if (number.Length == 0)
        {
            throw new InputException($"{Words.Quote(text)} is not a number.", $"Write it as in '{example}'.");
        }

        if (unit is [',', >= '0' and <= '9', ..])
        {
            throw new InputException($"The comma in {Words.Quote(text)} could mark decimals or thousands.", "Write decimals with a point, and thousands without a mark.");
        }

        return double.IsFinite(Scale(number, 1)) ? (number, unit) : throw new InputException($"{Words.Quote(text)} is too large.", "Use a smaller value.");
    }

    public static double Parse(string text) => Scale(Bare(text, "0.5"), 1);

    public static long ParseWhole(string text)
    {
        string number = Bare(text, "12");
        return decimal.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) && Math.Abs(value) <= long.MaxValue
            ? decimal.IsInteger(value) && (value != 0 || Scale(number, 1) == 0)
                ? (long)value
                : throw new InputException($"{Words.Quote(text)} is not a whole number.", "Round it.")
            : throw new InputException($"{Words.Quote(text)} is too large.", "Use a smaller value.");
    }

    /// <summary>Multiplies in decimal, so that <c>10.071 kHz</c> and <c>10071 Hz</c> give the same bits.</summary>
    public static double Scale(string number, decimal factor)
    {
        double value = double.Parse(number, NumberStyles.Float, CultureInfo.InvariantCulture);
        if (factor == 1 || Math.Abs(value) is < 1e-9 or > 1e15)
        {
            return (value * (double)factor) + 0.0; // the sum turns -0 into 0
        }

        decimal product = decimal.Parse(number, NumberStyles.Float, CultureInfo.InvariantCulture) * factor;
        return double.Parse(product.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
    }

    private static string Bare(string text, string example)
    {
        (string number, string unit) = SplitNumber(text, example);
        return unit.Length == 0 ? number : throw new InputException($"{Words.Quote(text)} is not a plain number.", $"This key has no unit: write {number}.");
    }

    /// <summary>An underscore or a space between a digit and exactly three more, as in <c>30 000</c>.</summary>
    private static bool IsGrouping(string text, int at) =>
        (text[at] == '_' || char.IsWhiteSpace(text[at]))
        && at > 0 && char.IsAsciiDigit(text[at - 1])
        && text.AsSpan(at + 1) is [>= '0' and <= '9', >= '0' and <= '9', >= '0' and <= '9', .. var rest]
        && rest is not [>= '0' and <= '9', ..];
}
