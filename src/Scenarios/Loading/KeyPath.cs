using System.Globalization;
using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Loading;

/// <summary>A dotted path such as <c>nodes.meters.count</c>, as <c>--set</c> and sweeps name keys, in its proper spelling.</summary>
internal sealed class KeyPath
{
    private readonly List<Step> _steps = [];

    private KeyPath()
    {
    }

    /// <summary>What the key holds; null if it chooses a section's variant.</summary>
    public Shape? Shape { get; private set; }

    /// <summary>The section whose variant the key chooses.</summary>
    public SectionShape? Chooses => Shape is null ? _steps[^1].Within as SectionShape : null;

    /// <summary>Sorts a section before its variant's word, and that before its other keys.</summary>
    public int Order => (2 * _steps.Count) - (Shape is null ? 1 : 0);

    /// <exception cref="InputException">There is no such key.</exception>
    public static KeyPath Resolve(string text, MapElement root)
    {
        string[] parts = text.Replace('[', '.').Replace("]", "", StringComparison.Ordinal).Split('.', StringSplitOptions.TrimEntries);
        if (parts.Length > Limits.Nesting)
        {
            throw new InputException($"The path has more than {Limits.Nesting} parts, which is the limit.", "Check its dots.");
        }

        var path = new KeyPath { Shape = SectionShape.Of(typeof(ScenarioSpec)) };
        Element? element = root;
        object? fallback = null;
        for (int at = 0; at < parts.Length; at++)
        {
            if (ListKey(path.Shape as SectionShape, element, parts[at]) is { } listKey)
            {
                parts = [.. parts[..at], listKey, .. parts[at..]];
            }

            (Step step, Shape? shape, element) = path.Shape switch
            {
                SectionShape section => path.IntoSection(section, element, parts[at], fallback, out fallback),
                MapShape map => IntoMap(map, element as MapElement, parts, ref at),
                ListShape list when int.TryParse(parts[at], NumberStyles.None, CultureInfo.InvariantCulture, out int index) && index < Items(element).Count =>
                    (new Step(parts[at], list), list.Item, Items(element)[index]),
                ListShape => throw new InputException($"The list {path} has no item {Words.Quote(parts[at])}.", "Items count from 0; or set the whole list."),
                _ => throw new InputException($"{path} holds a value, so there is no key {Words.Quote(parts[at])} in it.", $"Use {path}."),
            };
            path._steps.Add(step);
            path.Shape = shape;
        }

        return path;
    }

    /// <summary>Whether <paramref name="other"/> is this key or lies inside it.</summary>
    public bool Covers(KeyPath other) => _steps.Count <= other._steps.Count && _steps.Zip(other._steps).All(pair => pair.First.Name == pair.Second.Name);

    /// <summary>A copy of the document with the key set. A changed variant loses the old one's keys that the new one lacks.</summary>
    /// <param name="rivals">The other values of a sweep. Their variants' keys are dropped as well.</param>
    public MapElement Set(MapElement root, Element value, IEnumerable<Element>? rivals = null) => (MapElement)Set(root, 0, value, rivals ?? []);

    /// <summary>What the document states for the key, if anything.</summary>
    public Element? Find(MapElement root) => _steps.Aggregate<Step, Element?>(root, (element, step) => element is null ? null : step.Within switch
    {
        SectionShape section => section.Expand(element)?.Find(step.Name)?.Value,
        ListShape => Items(element).ElementAtOrDefault(int.Parse(step.Name, CultureInfo.InvariantCulture)),
        _ => Named(element as MapElement, step.Name)?.Value,
    });

    public override string ToString() => string.Join('.', _steps.Select(step => step.Name));

    /// <summary>The key that an index goes through where a list was written in place of its section.</summary>
    private static string? ListKey(SectionShape? section, Element? element, string part) =>
        part is [>= '0' and <= '9', ..] && element is not null && section?.Expand(element) is { } map && section.VariantOf(map, null)?.Shorthand is { Shape: ListShape } key
            ? key.Name
            : null;

    private static IReadOnlyList<Element> Items(Element? element) => element is ListElement list ? list.Items : element is null ? [] : [element];

    private static (Step, Shape?, Element?) IntoMap(MapShape shape, MapElement? map, string[] parts, ref int at)
    {
        for (int count = parts.Length - at; count > 0; count--)
        {
            if (Named(map, string.Join('.', parts, at, count)) is { } entry)
            {
                at += count - 1;
                return (new Step(entry.Key, shape), shape.Item, entry.Value);
            }
        }

        return at == parts.Length - 1
            ? (new Step(parts[at], shape), shape.Item, null)
            : throw new InputException($"Nothing in '{parts[at - 1]}' is named {Words.Quote(parts[at])}.", Words.Suggest(parts[at], map?.Entries.Select(entry => entry.Key) ?? []));
    }

    private static Entry? Named(MapElement? map, string name) => map?.Entries.FirstOrDefault(entry => entry.Key.Equals(name, StringComparison.OrdinalIgnoreCase));

    private (Step, Shape?, Element?) IntoSection(SectionShape section, Element? element, string name, object? fallback, out object? inner)
    {
        MapElement map = (element is null ? null : section.Expand(element)) ?? new MapElement([]);
        inner = null;
        if (section.IsDiscriminator(name))
        {
            return (new Step(section.Discriminator!, section, fallback), null, null);
        }

        Variant? variant = section.VariantOf(map, fallback);
        if (section.FindKey(name, variant) is not { } key)
        {
            IEnumerable<string> known = (variant is null ? section.Variants : [variant]).SelectMany(each => each.Keys).Select(each => each.Name).Distinct();
            throw new InputException(
                $"There is no key {Words.Quote(name)} {(_steps.Count == 0 ? "at the top level" : $"in {this}")}.",
                KeyHints.SuggestInPath(name, section.Discriminator is null ? known : known.Prepend(section.Discriminator)));
        }

        inner = variant?.Find(name)?.Get(variant.Create());
        return (new Step(key.Name, section), key.Shape, map.Find(name)?.Value);
    }

    private Element Set(Element? element, int at, Element value, IEnumerable<Element> rivals)
    {
        if (at == _steps.Count)
        {
            return value;
        }

        Step step = _steps[at];
        if (step.Within is ListShape)
        {
            int index = int.Parse(step.Name, CultureInfo.InvariantCulture);
            IReadOnlyList<Element> items = Items(element);
            return index < items.Count
                ? new ListElement([.. items.Select((item, each) => each == index ? Set(item, at + 1, value, rivals) : item)], element!.File, element.Line)
                : throw new InputException($"The list no longer has the item {index}.", "Set or sweep the whole list.");
        }

        var section = step.Within as SectionShape;
        bool absent = element is null || (element is ScalarElement { IsNone: true } && section?.Find("none") is null);
        MapElement map = (absent ? null : section?.Expand(element!) ?? element as MapElement) ?? new MapElement([], value.File, value.Line);
        if (section is not null && section.IsDiscriminator(step.Name) && value is ScalarElement word && section.Find(word.Text) is { } chosen)
        {
            Variant?[] others = [section.VariantOf(map, step.Fallback), .. rivals.OfType<ScalarElement>().Select(rival => section.Find(rival.Text))];
            map = map.Without(entry => chosen.Find(entry.Key) is null && others.Any(other => other?.Find(entry.Key) is not null));
        }

        Entry? before = section is null ? Named(map, step.Name) : map.Find(step.Name);
        Element after = Set(before?.Value, at + 1, value, rivals);
        return map.With(before, before is null || at == _steps.Count - 1 ? new Entry(step.Name, after, value.File, value.Line) : before with { Value = after });
    }

    /// <param name="Fallback">The default of the section, which decides its variant if nothing else does.</param>
    private sealed record Step(string Name, Shape Within, object? Fallback = null);
}
