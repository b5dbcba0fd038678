using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Loading;

/// <summary>Lays each node group's <c>phy</c> over the top-level one.</summary>
internal sealed class PhyOverrides
{
    public const string Phy = "phy";
    public const string Nodes = "nodes";

    private readonly Dictionary<(Element Phy, Element Nodes), MapElement> _merged = [];

    public MapElement Apply(MapElement root)
    {
        if (root.Find(Phy)?.Value is not MapElement phy || root.Find(Nodes) is not { Value: MapElement nodes } entry)
        {
            return root;
        }

        if (!_merged.TryGetValue((phy, nodes), out MapElement? merged))
        {
            Entry[] groups = [.. nodes.Entries.Select(group => Inherit(group, phy))];
            merged = _merged[(phy, nodes)] = groups.SequenceEqual(nodes.Entries) ? nodes : new MapElement(groups, nodes.File, nodes.Line);
        }

        return root.With(entry, entry with { Value = merged });
    }

    private static Entry Inherit(Entry group, MapElement phy) =>
        group.Value is MapElement keys && keys.Find(Phy) is { } own
            ? group with { Value = keys.With(own, own with { Value = Merge(phy, own.Value, SectionShape.Of(typeof(PhySpec)), null) }) }
            : group;

    /// <summary>Sections merge key by key. A value, a list, <c>none</c> or a section of another type replaces what lies below.</summary>
    private static Element Merge(Element below, Element above, Shape? shape, object? fallback)
    {
        if (shape is not SectionShape section || above is ScalarElement { IsNone: true } or ScalarElement { IsNull: true }
            || below is ScalarElement { IsNone: true }
            || section.Expand(below) is not { } lower || section.Expand(above) is not { } upper)
        {
            return above;
        }

        Variant? variant = section.VariantOf(lower, fallback);
        if (section.Discriminator is { } key && upper.Find(key) is not null && section.VariantOf(upper, fallback) != variant)
        {
            return above;
        }

        IEnumerable<Entry> own = upper.Entries.Select(entry =>
            lower.Find(entry.Key) is { } inherited && variant?.Find(entry.Key) is { } known
                ? entry with { Value = Merge(inherited.Value, entry.Value, known.Shape, known.Get(variant.Create())) }
                : entry);
        return new MapElement([.. lower.Entries.Where(entry => upper.Find(entry.Key) is null), .. own], upper.File, upper.Line);
    }
}
