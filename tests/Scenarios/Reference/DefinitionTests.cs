using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Reference;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Tests.Reference;

/// <summary>Rules that every key must keep, whoever adds it.</summary>
public partial class DefinitionTests
{
    private static readonly (Variant Variant, KeyShape Key)[] Keys = [.. KeysBelow(SectionShape.Of(typeof(ScenarioSpec)), [])];

    [Fact]
    public void Every_key_is_documented_and_distinct_in_any_spelling() => Assert.All(Keys, each =>
    {
        Assert.EndsWith(".", each.Key.Attribute.Doc, StringComparison.Ordinal);
        Assert.Same(each.Key, each.Variant.Find(each.Key.Name));
    });

    [Fact]
    public void Every_default_is_a_value_that_its_key_accepts() => Assert.All(Keys, each =>
    {
        if (each.Key is { Shape: ScalarShape shape, Attribute.Required: false } && each.Key.Get(each.Variant.Create()) is { } value)
        {
            Assert.Equal(value, shape.Parse(ScalarShape.Format(value)));
        }
    });

    [Fact]
    public void No_section_has_bounds_since_they_would_not_be_applied() => Assert.All(Keys.Select(each => each.Key).Where(key => key.IsSection), key =>
        Assert.False(double.IsFinite(key.Attribute.Min) || double.IsFinite(key.Attribute.Above) || double.IsFinite(key.Attribute.Max) || key.Attribute.Units != Scenarios.Units.TimeUnits.Any, key.Name));

    [Fact]
    public void The_schema_and_the_reference_have_every_key_and_no_dead_link()
    {
        string schema = ScenarioSchema.Json(), page = KeyReference.Markdown();
        JsonObject definitions = JsonNode.Parse(schema)!["definitions"]!.AsObject();
        string[] anchors = [.. page.Split('\n').Where(line => line.StartsWith("## ", StringComparison.Ordinal)).Select(line => line[3..].ToLowerInvariant().Replace("`", "").Replace(".", ""))];

        Assert.All(Keys, each => Assert.True(schema.Contains($"\"{each.Key.Name}\": {{", StringComparison.Ordinal) && page.Contains($"| `{each.Key.Name}` |", StringComparison.Ordinal), each.Key.Name));
        Assert.All(SchemaLink().Matches(schema), link => Assert.NotNull(definitions[link.Groups[1].Value]));
        Assert.All(PageLink().Matches(page), link => Assert.Contains(link.Groups[1].Value, anchors));
    }

    private static IEnumerable<(Variant, KeyShape)> KeysBelow(Shape shape, HashSet<Shape> seen) => shape switch
    {
        ListShape list => KeysBelow(list.Item, seen),
        MapShape map => KeysBelow(map.Item, seen),
        SectionShape section when seen.Add(section) => section.BuiltIn.SelectMany(variant => variant.Keys.SelectMany(key => KeysBelow(key.Shape, seen).Prepend((variant, key)))),
        _ => [],
    };

    [GeneratedRegex("\"#/definitions/([^\"]+)\"")]
    private static partial Regex SchemaLink();

    [GeneratedRegex(@"\]\(#([^)]+)\)")]
    private static partial Regex PageLink();
}
