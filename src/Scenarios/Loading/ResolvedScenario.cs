using System.Collections;
using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Loading;

/// <summary>A line of the resolved scenario: a key with a value, or with keys below it.</summary>
/// <param name="IsDefault">The scenario does not state it.</param>
/// <param name="Remark">It is shown but must not be loaded, since stating this default could change the scenario or be refused.</param>
internal sealed record ResolvedKey(string Name, Element? Value, IReadOnlyList<ResolvedKey> Keys, bool IsDefault = false, bool Remark = false);

/// <summary>The scenario with its overrides applied and its defaults written out, in a form that loads to the same points.</summary>
internal sealed class ResolvedScenario
{
    private readonly HashSet<string> _swept;

    /// <summary>The keys, by the path of their section, for which some point tells a default from the same value stated.</summary>
    private readonly HashSet<(string Section, string Property)> _asked = [];

    /// <summary>Every variant that a section has, at any point and in any group that inherits it.</summary>
    private readonly Dictionary<string, HashSet<Variant>> _variants = [];
    private readonly HashSet<object> _visited = new(ReferenceEqualityComparer.Instance);

    private ResolvedScenario(Sweep sweep) => _swept = [.. sweep.Keys.Select(key => key.Path.ToString())];

    public static IReadOnlyList<ResolvedKey> Of(Sweep sweep, IReadOnlyList<ScenarioSpec> points)
    {
        var resolved = new ResolvedScenario(sweep);
        SectionShape shape = SectionShape.Of(typeof(ScenarioSpec));
        foreach (ScenarioSpec point in points)
        {
            resolved.Survey(point, shape);
        }

        List<ResolvedKey> keys = resolved.Section(points[0], shape, sweep.Base, "");
        if (sweep.Keys.Count > 0)
        {
            keys.Insert(keys.Count - 1, new ResolvedKey(Sweep.Key, null, [.. sweep.Resolved().Select(entry => new ResolvedKey(entry.Key, entry.Value, []))]));
        }

        return keys;
    }

    /// <summary>A bound value as an element. Of a section it has the keys that differ from their defaults.</summary>
    public static Element ElementOf(object? value, Shape shape)
    {
        switch (shape)
        {
            case var _ when value is null:
                return new ScalarElement("none");
            case ListShape list:
                return new ListElement([.. ((IEnumerable)value).Cast<object>().Select(item => ElementOf(item, list.Item))]);
            case MapShape map:
                return new MapElement([.. ((INameMap)value).Entries.Select(entry => new Entry(entry.Name, ElementOf(entry.Value, map.Item)))]);
            case SectionShape section:
                var spec = (Spec)value;
                Variant variant = section.VariantOf(spec);
                Spec blank = variant.Create();
                List<Entry> entries = [.. variant.Keys
                    .Where(key => key.Attribute.Required || !Equals(key.Get(spec), key.Get(blank)))
                    .Select(key => new Entry(key.Name, ElementOf(key.Get(spec), key.Shape)))];
                return section.Discriminator is null ? entries is [var only] && only.Key == variant.Shorthand?.Name ? only.Value : new MapElement(entries)
                    : entries.Count == 0 ? new ScalarElement(variant.Word)
                    : new MapElement([new Entry(section.Discriminator, new ScalarElement(variant.Word)), .. entries]);
            default:
                return new ScalarElement(ScalarShape.Format(value), quoted: value is string);
        }
    }

    private void Survey(object? value, Shape shape)
    {
        if (value is null || !_visited.Add(value))
        {
            return;
        }

        if (value is INameMap map)
        {
            foreach ((_, object? item) in map.Entries)
            {
                Survey(item, ((MapShape)shape).Item);
            }
        }
        else if (value is Spec { Origin: { } origin } spec)
        {
            Variant variant = ((SectionShape)shape).VariantOf(spec);
            string path = Loader.AsInherited(origin.Place.Path);
            _asked.UnionWith(origin.Asked().Select(property => (path, property)));
            _variants.TryAdd(path, []);
            _variants[path].Add(variant);
            foreach (KeyShape key in variant.Keys.Where(key => key.IsSection || spec is ScenarioSpec))
            {
                Survey(key.Get(spec), key.Shape);
            }
        }
    }

    private List<ResolvedKey> Section(Spec spec, SectionShape shape, Element? written, string path)
    {
        Variant variant = shape.VariantOf(spec);
        MapElement? map = written is null ? null : shape.Expand(written);
        bool varies = _variants.GetValueOrDefault(path)?.Count > 1;
        List<ResolvedKey> keys = shape.Discriminator is { } discriminator
            ? [new ResolvedKey(discriminator, new ScalarElement(variant.Word), [], IsDefault: map?.Find(discriminator) is null)]
            : [];
        foreach (KeyShape key in variant.Keys)
        {
            Element? stated = map?.Find(key.Name)?.Value is { } value and not ScalarElement { IsNull: true } ? value : null;
            bool applies = stated is not null || spec.Origin?.Applies(key.Property) != false;
            if (applies && Key(key.Name, key.Get(spec), key.Shape, stated, new Place("", 0, path).Below(key.Name).Path) is { } line)
            {
                keys.Add(line with { Remark = stated is null && (varies || _asked.Contains((path, key.Property)) || IsDerived(spec, key)) });
            }
        }

        return keys;
    }

    private ResolvedKey? Key(string name, object? value, Shape shape, Element? written, string path)
    {
        bool isDefault = written is null;

        // What the sweep replaces, and a group's changes to the top-level phy, mean something only as they were written.
        if (_swept.Contains(path) || _swept.Contains($"{path}.{(shape as SectionShape)?.Discriminator}") || (value is PhySpec && path != PhyOverrides.Phy)
            || (shape is ListShape && _swept.Any(key => key.StartsWith($"{path}.", StringComparison.Ordinal))))
        {
            return written is null ? null : new ResolvedKey(name, written, []);
        }

        switch (value)
        {
            case null:
                return isDefault ? null : new ResolvedKey(name, new ScalarElement("none"), []);
            case INameMap map:
                return new ResolvedKey(name, null, [.. map.Entries
                    .Select(entry => Key(entry.Name, entry.Value, ((MapShape)shape).Item, Named(written, entry.Name), $"{path}.{entry.Name}"))
                    .OfType<ResolvedKey>()], isDefault);
            case Spec spec:
                var section = (SectionShape)shape;
                List<ResolvedKey> keys = Section(spec, section, written is ScalarElement { IsNone: true } ? null : written, path);
                return keys is [{ Value: { } only, Remark: false } first] && (first.Name == section.Discriminator || (section.Discriminator is null && first.Name == section.Variants[0].Shorthand?.Name))
                    ? new ResolvedKey(name, only, [], isDefault)
                    : new ResolvedKey(name, null, keys, isDefault);
            default:
                return new ResolvedKey(name, shape is ListShape { Item: SectionShape } && written is ListElement ? written : ElementOf(value, shape), [], isDefault);
        }
    }

    /// <summary>Whether a default follows from other keys, so that the section remembers if it was stated.</summary>
    private static bool IsDerived(Spec spec, KeyShape key) => key.Set(spec with { }, key.Get(spec)) != spec;

    private static Element? Named(Element? map, string name) => (map as MapElement)?.Entries.FirstOrDefault(entry => entry.Key == name)?.Value;
}
