using System.Globalization;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Units;

/// <summary>A kind of quantity and its units, which are listed from small to large within each basis.</summary>
internal sealed class Dimension(string name, string example, params Unit[] units)
{
    public string Name { get; } = name;

    public string Example { get; } = example;

    public IReadOnlyList<Unit> Units { get; } = units;

    /// <summary>Whether zero is the same in every unit, so that it needs none.</summary>
    public bool BareZero { get; init; } = true;

    /// <summary>The same dimension with only some of its units.</summary>
    public Dimension Only(Func<Unit, bool> allowed)
    {
        Unit[] kept = [.. Units.Where(allowed)];
        return new Dimension(Name, kept.Contains(Read(Example).Unit) ? Example : $"12 {kept[0].Symbol}", kept) { BareZero = BareZero };
    }

    /// <exception cref="InputException">The text is not a quantity of this kind.</exception>
    public Amount Parse(string text)
    {
        (string number, Unit unit) = Read(text);
        double value = Numbers.Scale(number, unit.Factor);
        return double.IsFinite(value) ? new Amount(value, unit.Basis) : throw new InputException($"{Words.Quote(text)} is too large.", "Use a smaller value.");
    }

    /// <summary>The number as written and its unit. A bare number is taken where only one unit is possible.</summary>
    public (string Number, Unit Unit) Read(string text)
    {
        (string number, string symbol) = Numbers.SplitNumber(text, Example);
        if (Find(symbol) is { } unit)
        {
            return (number, unit);
        }

        string choices = string.Join(", ", Units.Select(known => known.Symbol).Where(known => known.Length > 0));
        if (symbol.Length > 0)
        {
            string remedy = Words.Nearest(symbol, Units.Select(known => known.Symbol)) is { } nearest ? $"Did you mean '{nearest}'? " : "";
            throw new InputException($"{Words.Quote(symbol)} is not a unit of this {Name}.", $"{remedy}Its units are: {choices}.");
        }

        return Units.Count == 1 || (BareZero && Numbers.Scale(number, 1) == 0)
            ? (number, Units.First(known => known.Factor == 1))
            : throw new InputException($"{Words.Quote(text)} has no unit.", $"Add one of: {choices}.");
    }

    public Unit? Find(string symbol)
    {
        string plain = symbol.Replace('\u00B5', 'u').Replace('\u03BC', 'u').Replace('\u039C', 'u');

        // Case is free, except where it is all that tells milli from mega.
        return plain is "mHz" ? null : Units.FirstOrDefault(unit => unit.Aliases.Prepend(unit.Symbol).Contains(plain, StringComparer.OrdinalIgnoreCase));
    }

    /// <summary>Writes an amount in the largest unit that it fills and that reads back to the same bits.</summary>
    public string Format(Amount amount)
    {
        Unit[] family = [.. Units.Where(unit => unit.Basis == amount.Basis && unit.Printed)];
        Unit best = family.LastOrDefault(unit => Math.Abs(amount.Value) >= (double)unit.Factor) ?? family[0];
        string number = Express(amount.Value, best);
        if (amount.Value == 0 || Numbers.Scale(number, best.Factor) != amount.Value)
        {
            (number, best) = (Numbers.Format(amount.Value), family.First(unit => unit.Factor == 1));
        }

        return $"{number} {(number == "1" && best.Aliases is [var singular, ..] && $"{singular}s" == best.Symbol ? singular : best.Symbol)}".TrimEnd();
    }

    /// <summary>A value in base units as a number of <paramref name="unit"/>, to 15 digits.</summary>
    public static string Express(double value, Unit unit) =>
        Numbers.Format(double.Parse((value / (double)unit.Factor).ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture));
}
