using System.Globalization;
using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Loading;

internal enum Spacing
{
    Linear,
    Log,
}

/// <summary>Evenly spaced values of a swept key. The ends are text here, since their unit is the swept key's.</summary>
internal sealed record SweepRange : Spec
{
    [Key("The first value.", Required = true)]
    public string From { get; init; } = "";

    [Key("The last value. With a step, the sweep ends at the last value that does not pass it.", Required = true)]
    public string To { get; init; } = "";

    [Key("The difference between neighbouring values.")]
    public string? Step { get; init; }

    [Key("The number of values, both ends included, in place of a step.", Min = 2, Max = Limits.SweepPoints)]
    public int? Points { get; init; }

    [Key("Whether 'points' have equal differences or equal ratios.")]
    public Spacing Spacing { get; init; }

    [Check]
    public void CheckForm(Checks checks)
    {
        if (Step is null == Points is null)
        {
            checks.Error(this, null, "A range needs either a step or a number of points.", "Give 'step' or 'points'.");
        }
        else if (Step is not null && Spacing == Spacing.Log)
        {
            checks.Error(this, nameof(Step), "Logarithmic spacing has no fixed step.", "Give 'points' in its place.");
        }
    }

    /// <summary>The values as if they had been listed, in the unit of the first.</summary>
    /// <exception cref="InputException">The range does not suit the key.</exception>
    public IEnumerable<ScalarElement> Values(ScalarShape shape, Element at)
    {
        Dimension? dimension = shape.Dimension;
        Unit? unit = dimension?.Read(Numbers.Split(From).Unit.Length > 0 ? From : To).Unit;
        decimal from = InUnit(From), to = InUnit(To);

        // A step between powers in dBm is in dB.
        string? step = unit?.Symbol is "dBm" or "dBW" && Step?.EndsWith("dB", StringComparison.OrdinalIgnoreCase) == true ? Step[..^2] + unit.Symbol : Step;
        IEnumerable<decimal> values = step is null ? Divide(from, to) : Walk(from, to, Math.Abs(InUnit(step)));
        if (Step is null && (shape.Kind == ScalarKind.Whole || unit?.Symbol == "bit"))
        {
            values = values.Select(value => Math.Round(value, MidpointRounding.AwayFromZero)).Distinct();
        }

        return values.Select(value => new ScalarElement($"{Numbers.Format(ToDouble(value))} {unit?.Symbol}".TrimEnd(), false, at.File, at.Line));

        decimal InUnit(string text)
        {
            (string number, Unit? own) = dimension is null ? (Numbers.Format(Numbers.Parse(text)), null) : dimension.Read(text);
            double size = Math.Abs(Numbers.Scale(number, 1));
            return size != 0 && own?.Basis != unit?.Basis ? throw new InputException($"{Words.Quote(text)} cannot be turned into {unit!.Symbol}.", "Give from, to and step in one kind of unit.")
                : size is > 1e13 or (> 0 and < 1e-18) ? throw new InputException($"{Words.Quote(text)} is too large or too small for a range.", "List the values instead.")
                : size == 0 ? 0
                : decimal.Parse(number, NumberStyles.Float, CultureInfo.InvariantCulture) * ((own?.Factor ?? 1) / (unit?.Factor ?? 1));
        }
    }

    private static double ToDouble(decimal value) => double.Parse(value.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    private static IEnumerable<decimal> Walk(decimal from, decimal to, decimal step)
    {
        if (step == 0)
        {
            throw new InputException("The step is zero.", "Give the difference between neighbouring values.");
        }

        // A step in another unit may be a recurring decimal, which must not lose the last value.
        double steps = Math.Floor((Math.Abs((double)to - (double)from) / (double)step) + 1e-9);
        return steps < Limits.SweepPoints
            ? Enumerable.Range(0, (int)steps + 1).Select(index => from + (index * (to < from ? -step : step)))
            : throw new InputException($"This range has {steps + 1:N0} values, and the limit is {Limits.SweepPoints:N0} sweep points.", "Use a larger step.");
    }

    private IEnumerable<decimal> Divide(decimal from, decimal to)
    {
        int last = Points!.Value - 1;
        if (Spacing == Spacing.Log && (from <= 0 || to <= 0))
        {
            throw new InputException("Logarithmic spacing needs both ends above zero.", "Start at a small positive value, or list the values.");
        }

        return Enumerable.Range(0, last + 1).Select(index => index == 0 ? from : index == last ? to : Spacing == Spacing.Log
            ? Rounded((double)from * Math.Pow((double)to / (double)from, (double)index / last), "G6")
            : Rounded((double)(from + ((to - from) / last * index)), "G12"));

        static decimal Rounded(double value, string digits) =>
            decimal.Parse(value.ToString(digits, CultureInfo.InvariantCulture), NumberStyles.Float, CultureInfo.InvariantCulture);
    }
}
