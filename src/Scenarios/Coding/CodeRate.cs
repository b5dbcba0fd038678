using System.Globalization;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Coding;

/// <summary>Data bits per coded bit, written as <c>1/3</c> or <c>0.3</c>.</summary>
internal readonly record struct CodeRate(double Numerator, double Denominator) : IScalar<CodeRate>
{
    public static string Kind => "code rate";

    public double Value => Numerator / Denominator;

    public static CodeRate Parse(string text)
    {
        double[] parts = [.. text.Split('/').Select(part => double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN)];
        var rate = new CodeRate(parts[0], parts.Length > 1 ? parts[1] : 1);
        return parts.Length <= 2 && rate is { Numerator: > 0, Value: > 0 and < 1 }
            ? rate
            : throw new InputException($"{Words.Quote(text)} is not a code rate.", "Write a fraction or a number between 0 and 1, as in 1/3 or 0.3.");
    }

    public override string ToString() => Denominator == 1 ? Numbers.Format(Numerator) : $"{Numbers.Format(Numerator)}/{Numbers.Format(Denominator)}";
}
