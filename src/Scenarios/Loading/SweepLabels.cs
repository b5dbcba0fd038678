using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Loading;

/// <summary>Finds the bare number or word that stands for each swept value in the results.</summary>
internal static class SweepLabels
{
    /// <param name="declared">The values in the file, which decide the unit even where <c>--set</c> has replaced them.</param>
    public static SweepAxis Axis(KeyPath path, IReadOnlyList<Element> values, IReadOnlyList<Element> declared)
    {
        Shape? shape = path.Shape ?? path.Chooses;
        ScalarShape? scalar = ScalarIn(shape);
        Unit[] units = [.. values.Select(UnitOf).OfType<Unit>()];
        Unit? unit = units.All(each => each.Basis == units[0].Basis)
            ? declared.Select(UnitOf).Concat(units).FirstOrDefault(each => each is not null && (units.Length == 0 || each.Basis == units[0].Basis))
                ?? Quantity(values[0], scalar)?.Unit
            : null;

        string?[] words = [.. values.Select(value => VariantWord(value, shape as SectionShape))];
        ILookup<string?, string?> uses = words.ToLookup(word => word);
        SweepValue[] labels = [.. values.Select((value, index) =>
            words[index] is { } word && (value is ScalarElement || uses[word].Count() == 1) ? new SweepValue(word) : Label(value, scalar, unit))];
        return new SweepAxis(path.ToString(), unit?.Symbol ?? "", labels);

        // A bare zero is in any unit.
        Unit? UnitOf(Element value) => value is ScalarElement { Text: var text } && Numbers.Split(text) is ({ Length: > 0 } number, "") && Numbers.Scale(number, 1) == 0
            ? null
            : Quantity(value, scalar)?.Unit;
    }

    /// <summary>What a single value written for the key is read as.</summary>
    public static ScalarShape? ScalarIn(Shape? shape) => shape switch
    {
        ScalarShape scalar => scalar,
        ListShape list => ScalarIn(list.Item),
        SectionShape section => section.Variants.Select(variant => variant.Shorthand?.Shape).OfType<ScalarShape>().FirstOrDefault(),
        _ => null,
    };

    private static string? VariantWord(Element value, SectionShape? section) =>
        section?.Discriminator is not null && section.Expand(value) is { } map && section.VariantOf(map, null) is { } variant
            && (value is MapElement || (value is ScalarElement word && section.Find(word.Text) is not null))
            ? variant.Word
            : null;

    private static SweepValue Label(Element value, ScalarShape? shape, Unit? unit)
    {
        if (value is not ScalarElement scalar)
        {
            return new SweepValue(value.ToString());
        }

        if (unit is not null && Quantity(value, shape) is var (number, own))
        {
            string text = own == unit ? Numbers.Format(Numbers.Scale(number, 1)) : Dimension.Express(Numbers.Scale(number, own.Factor), unit);
            return new SweepValue(text, Numbers.Scale(text, 1));
        }

        // The binder reports a value that cannot be read; here it keeps its own text.
        return Attempt(() => shape is null or { Kind: ScalarKind.Quantity } ? null : shape.Parse(scalar.Text)) switch
        {
            (int or long or double) and var parsed => new SweepValue(ScalarShape.Format(parsed), Numbers.Parse(scalar.Text)),
            { } parsed => new SweepValue(ScalarShape.Format(parsed)),
            null => new SweepValue(scalar.IsNone || scalar.IsNull ? "none" : scalar.Text),
        };
    }

    private static (string Number, Unit Unit)? Quantity(Element value, ScalarShape? shape) =>
        value is ScalarElement scalar && shape?.Dimension is { } dimension ? Attempt<(string, Unit)?>(() => dimension.Read(scalar.Text)) : null;

    private static T? Attempt<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            return default;
        }
    }
}
