using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Keys;

/// <summary>A number written in octal, as generator polynomials are: <c>31</c> has the value 25.</summary>
internal readonly record struct Octal(int Value) : IScalar<Octal>
{
    private const int MaxDigits = 10;

    public static string Kind => "octal number";

    public static Octal Parse(string text)
    {
        string digits = text.StartsWith("0o", StringComparison.OrdinalIgnoreCase) ? text[2..] : text;
        return digits.Length is > 0 and <= MaxDigits && digits.All(digit => digit is >= '0' and <= '7')
            ? new Octal(Convert.ToInt32(digits, 8))
            : throw new InputException($"{Words.Quote(text)} is not an octal number.", $"Write up to {MaxDigits} digits from 0 to 7, as in 133.");
    }

    public override string ToString() => Convert.ToString(Value, 8);
}
