using System.Text;
using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Loading;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Reference;

/// <summary>The manual's page of all scenario keys.</summary>
internal sealed class KeyReference
{
    private const string Preface = """
        # Scenario reference

        Every key that a scenario can have. [Scenarios](scenarios.md) explains the format, the units and sweeps. This page is
        generated from the definitions that the loader uses: change those, then
        [regenerate it](scenarios.md#the-schema-and-the-key-reference).

        A key with no default may be left out or set to `none`. A section with a `type` or `model` may be written as that word
        alone.

        """;

    /// <summary>Sections that many keys share, which are described once.</summary>
    private static readonly Dictionary<Type, string> SharedTitles = new()
    {
        [typeof(Drawn<>)] = "Distribution",
        [typeof(Geometry.Point)] = "Point",
        [typeof(SweepRange)] = "Range",
    };

    private readonly StringBuilder _page = new(Preface.ReplaceLineEndings("\n"));
    private readonly Dictionary<Type, (SectionShape Shape, string Path)> _homes = [];

    /// <summary>Gives each section the shortest path at which it occurs.</summary>
    private KeyReference()
    {
        Queue<(Shape Shape, string Path)> open = new([(SectionShape.Of(typeof(ScenarioSpec)), ""), (SectionShape.Of(typeof(SweepRange)), Sweep.Key)]);
        while (open.TryDequeue(out (Shape Shape, string Path) next))
        {
            IEnumerable<(Shape, string)> inner = next.Shape switch
            {
                MapShape map => [(map.Item, $"{next.Path}.NAME")],
                ListShape list => [(list.Item, next.Path)],
                SectionShape section when _homes.TryAdd(Family(section), (section, next.Path)) =>
                    section.BuiltIn.SelectMany(variant => variant.Keys).Select(key => (key.Shape, $"{next.Path}.{key.Name}".TrimStart('.'))),
                _ => [],
            };
            inner.ToList().ForEach(open.Enqueue);
        }
    }

    public static string Markdown()
    {
        var reference = new KeyReference();
        string[] top = ["", .. SectionShape.Of(typeof(ScenarioSpec)).BuiltIn[0].Keys.Select(key => key.Name)];
        foreach ((SectionShape shape, string path) in reference._homes.Values
            .OrderBy(home => SharedTitles.ContainsKey(Family(home.Shape)) ? top.Length : Array.IndexOf(top, home.Path.Split('.')[0]))
            .ThenBy(home => home.Path, StringComparer.Ordinal))
        {
            reference.WriteSection(shape, path);
        }

        return reference._page.ToString();
    }

    /// <summary>Null for a key that is required, or absent by default.</summary>
    public static Element? DefaultOf(Variant variant, KeyShape key) =>
        !key.Attribute.Required && key.Get(variant.Create()) is { } value ? ResolvedScenario.ElementOf(value, key.Shape) : null;

    private static Type Family(SectionShape section) => section.Type.IsGenericType ? section.Type.GetGenericTypeDefinition() : section.Type;

    private static string Cell(string text) => text.Replace("|", "\\|", StringComparison.Ordinal).Replace("<", "&lt;", StringComparison.Ordinal);

    private string Title(SectionShape section) =>
        SharedTitles.GetValueOrDefault(Family(section)) ?? (_homes[Family(section)].Path is { Length: > 0 } path ? $"`{path}`" : "Top level");

    private string Link(string text, SectionShape section) =>
        $"[{text}](#{string.Concat(Title(section).ToLowerInvariant().Replace(' ', '-').Where(letter => letter is not ('`' or '.')))})";

    private string Values(Shape shape) => shape switch
    {
        ScalarShape { Choices.Count: > 0 } word => string.Join(", ", word.Choices.Select(choice => $"`{choice}`")),
        ScalarShape scalar => string.Join(", ", new[] { scalar.Name + UnitsOf(scalar), scalar.Range }.Where(part => part.Length > 0)),
        ListShape list => $"list; each {Values(list.Item)}",
        MapShape map => $"names; each {Values(map.Item)}",
        SectionShape { Type.IsGenericType: true } drawn => $"{Values(drawn.BuiltIn[0].Shorthand!.Shape)}, or a {Link("distribution", drawn)}",
        SectionShape section => Link(SharedTitles.GetValueOrDefault(section.Type)?.ToLowerInvariant() ?? "section", section),
        _ => "file",
    };

    public static string UnitsOf(ScalarShape scalar) => scalar.Key.Units == TimeUnits.Any
        ? ""
        : $" in {string.Join(" or ", Enum.GetValues<TimeUnits>().Where(unit => unit != TimeUnits.Any && scalar.Key.Units.HasFlag(unit)).Select(unit => Words.Of(unit)))}";

    private void WriteSection(SectionShape section, string path)
    {
        _page.Append("\n## ").Append(Title(section)).Append('\n');
        if (section.Discriminator is not { } choice)
        {
            WriteKeys(section.BuiltIn[0], section.BuiltIn[0].Keys, generic: section.Type.IsGenericType);
            _page.Append(path.Length == 0 ? $"| `{Sweep.Key}` | paths; each list or {Link("range", SectionShape.Of(typeof(SweepRange)))} | | {Sweep.Doc} |\n" : "");
            return;
        }

        string words = string.Join(", ", section.BuiltIn.Select(variant => $"`{variant.Word}`{(variant.Word == section.DefaultWord ? " (the default)" : "")}"));
        _page.Append('\n').Append('`').Append(choice).Append("` is one of ").Append(words).Append(".\n");
        KeyShape[] common = [.. section.BuiltIn[0].Keys.Where(key => section.BuiltIn.Count > 1 && section.BuiltIn.All(variant => variant.Find(key.Name) is { } same && Row(variant, same) == Row(section.BuiltIn[0], key)))];
        WriteKeys(section.BuiltIn[0], common);
        Dictionary<string, string> written = [];
        foreach (Variant variant in section.BuiltIn)
        {
            KeyShape[] own = [.. variant.Keys.Where(key => common.All(shared => shared.Name != key.Name))];
            string rows = string.Concat(own.Select(key => Row(variant, key)));
            bool repeated = own.Length > 0 && !written.TryAdd(rows, variant.Word);
            _page.Append("\n### `").Append(choice).Append(": ").Append(variant.Word).Append("`\n\n").Append(variant.Doc)
                .Append(repeated ? $" Its keys are those of `{written[rows]}`.\n" : "\n");
            WriteKeys(variant, repeated ? [] : own);
        }
    }

    private void WriteKeys(Variant variant, IReadOnlyList<KeyShape> keys, bool generic = false) =>
        _page.Append(keys.Count > 0 ? "\n| Key | Values | Default | Meaning |\n|---|---|---|---|\n" : "").AppendJoin("", keys.Select(key => Row(variant, key, generic)));

    private string Row(Variant variant, KeyShape key, bool generic = false)
    {
        string fallback = key.Attribute.Required ? " required" : DefaultOf(variant, key) is { } value and not MapElement { Entries.Count: 0 } ? $" `{value}`" : "";
        return $"| `{key.Name}` | {(generic ? "the key's quantity" : Values(key.Shape))} |{fallback} | {Cell(key.Attribute.Doc)} |\n";
    }
}
