using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Loading;

/// <summary>Guesses what was meant by a key or a variant that does not exist.</summary>
internal static class KeyHints
{
    private const int SearchDepth = 5;

    private static readonly Lazy<ILookup<string, string>> Homes = new(() =>
        PathsBelow(SectionShape.Of(typeof(ScenarioSpec)), "", 0).Distinct().OrderBy(path => path.AsSpan().Count('.')).ToLookup(path => Words.Fold(path[(path.LastIndexOf('.') + 1)..])));

    /// <summary>Reports an unknown key, and returns the key that it is probably a misspelling of.</summary>
    public static string? ReportUnknown(Checks checks, SectionShape shape, Variant variant, Entry entry, string parent)
    {
        Place place = entry.At(parent);
        string[] owners = [.. shape.Variants.Where(other => other.Find(entry.Key) is not null).Select(other => other.Word)];
        if (owners.Length > 0)
        {
            checks.Error(place, $"This key does not apply to the {shape.Discriminator} '{variant.Word}'.", $"Remove it, or use the {shape.Discriminator} {string.Join(" or ", owners)}.");
            return null;
        }

        List<string> known = [.. variant.Keys.Select(key => key.Name)];
        known.AddRange(shape.Discriminator is { } discriminator ? [discriminator] : shape.Type == typeof(ScenarioSpec) ? [Sweep.Key] : []);
        string? nearest = Words.Nearest(entry.Key, known);
        string[] homes = [.. Homes.Value[entry.Folded].Take(3)];
        string remedy = entry.Key.Contains(':', StringComparison.Ordinal) || entry.Key.Contains('=', StringComparison.Ordinal) ? "Write 'key: value', with a colon and a space."
            : entry is { Key: [>= '0' and <= '9', ..], Value: ScalarElement { IsEmpty: true } } ? "If it is the end of a number: write decimals with a point, and thousands without a mark."
            : entry.Key.Contains('.', StringComparison.Ordinal) ? "Dotted paths belong under 'sweep' or after --set; here, nest the keys."
            : homes.Length > 0 ? $"{(nearest is null ? "" : $"Did you mean '{nearest}'? ")}A key of this name is {string.Join(" or ", homes)}; check the indentation."
            : Words.Suggest(entry.Key, known);
        checks.Error(place, "There is no such key here.", remedy);
        return nearest ?? entry.Key.Split(':', '=')[0];
    }

    public static string SuggestInPath(string name, IEnumerable<string> known) =>
        Homes.Value[Words.Fold(name)].Take(3).ToArray() is { Length: > 0 } homes ? $"Did you mean {string.Join(" or ", homes)}?" : Words.Suggest(name, known);

    public static void ReportNotASection(Checks checks, SectionShape shape, Element element, Place place)
    {
        string keys = shape.Discriminator is { } key ? $"starting with '{key}'" : $"with the keys {string.Join(", ", shape.Variants[0].Keys.Select(known => known.Name))}";
        string list = shape.Variants.FirstOrDefault(variant => variant.Shorthands.Length > 1) is { } positional
            ? $"[{string.Join(", ", positional.Shorthands.Select(known => known.Name))}], or "
            : "";
        checks.Error(element.At(place.Path), $"This is a section, but it holds {Words.Quote(element.ToString())}.", $"Write {list}'key: value' pairs, {keys}.");
    }

    public static void ReportVariant(Checks checks, SectionShape shape, MapElement map, Place place)
    {
        string key = shape.Discriminator!;
        string[] words = [.. shape.Variants.Select(variant => variant.Word)];
        if (map.Find(key) is { } stated)
        {
            string word = (stated.Value as ScalarElement)?.Text ?? stated.Value.ToString();
            checks.Error(stated.Value.At(place.Below(key).Path), $"{Words.Quote(word)} is not a known {key}.", Words.Suggest(word, words));
        }
        else if (map.Entries.FirstOrDefault(entry => Words.Nearest(entry.Key, [key]) is not null || (entry.Value is ScalarElement value && shape.Find(value.Text) is not null)) is { } meant
            && shape.FindKey(meant.Key, null) is null)
        {
            checks.Error(meant.At(place.Path), "There is no such key here.", $"Did you mean '{key}'?");
        }
        else
        {
            checks.Error(place.Below(key), "This key is missing.", $"Add it, with one of: {string.Join(", ", words)}.");
        }
    }

    /// <summary>The planner finds a misspelt destination or relay, but it never sees a point that has other mistakes.</summary>
    public static void ReportUnknownGroups(Checks checks, MapElement document)
    {
        if (document.Find(PhyOverrides.Nodes)?.Value is not MapElement { Entries: { Count: <= Limits.Groups } groups })
        {
            return;
        }

        string[] names = [.. groups.Select(group => group.Key)];
        foreach ((string group, Entry key) in groups.SelectMany(group => ((group.Value as MapElement)?.Entries ?? []).Select(key => (group.Key, key))))
        {
            // A bare word under 'via' may choose how routes are found.
            IEnumerable<Element> references = key switch
            {
                { Folded: "to" } => [key.Value],
                { Folded: "via", Value: ListElement list } => list.Items.Take(Limits.Problems),
                _ => [],
            };
            foreach (ScalarElement name in references.OfType<ScalarElement>().Where(name => name is { IsEmpty: false, IsNone: false, IsNull: false, Text: not Model.NodeSpec.FoundRoutes }))
            {
                if (checks.Errors.Count < Limits.Problems && !names.Contains(name.Text, StringComparer.OrdinalIgnoreCase))
                {
                    checks.Error(name.At($"{PhyOverrides.Nodes}.{group}.{key.Folded}"), $"No group is named {Words.Quote(name.Text)}.", Words.Suggest(name.Text, names.Where(other => other != group)));
                }
            }
        }
    }

    private static IEnumerable<string> PathsBelow(Shape shape, string path, int depth) => shape switch
    {
        MapShape map => PathsBelow(map.Item, $"{path}NAME.", depth),
        SectionShape section when depth < SearchDepth && !path.EndsWith("NAME.phy.", StringComparison.Ordinal) =>
            section.Variants.SelectMany(variant => variant.Keys).SelectMany(key => PathsBelow(key.Shape, $"{path}{key.Name}.", depth + 1).Prepend(path + key.Name)),
        _ => [],
    };
}
