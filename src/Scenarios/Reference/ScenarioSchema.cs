using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Loading;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Reference;

/// <summary>
/// The JSON Schema (draft 7) that editors complete and check scenarios with. It has the proper spellings only, and it requires
/// no key within a section, since a sweep or the top-level <c>phy</c> may supply any of them.
/// </summary>
internal sealed class ScenarioSchema
{
    private const string NumberPattern = "^[-+]?[0-9.][0-9._ ]*([eE][-+]?[0-9]+)? *";

    private readonly SortedDictionary<string, JsonNode?> _definitions = new(StringComparer.Ordinal);

    private ScenarioSchema()
    {
    }

    public static string Json()
    {
        var schema = new ScenarioSchema();
        JsonObject keys = schema.Properties(SectionShape.Of(typeof(ScenarioSpec)).BuiltIn[0]);
        keys["$schema"] = Typed("string");
        keys[Sweep.Key] = new JsonObject
        {
            ["description"] = Sweep.Doc,
            ["type"] = Texts(["object", "null"]),
            ["additionalProperties"] = AnyOf(Typed("array", "string", "number", "boolean"), schema.Of(SectionShape.Of(typeof(SweepRange)))),
        };
        var root = new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "NetSim scenario",
            ["type"] = "object",
            ["required"] = Texts([PhyOverrides.Nodes]),
            ["properties"] = keys,
            ["additionalProperties"] = false,
            ["definitions"] = new JsonObject(schema._definitions),
        };
        return $"{Write(writer => root.WriteTo(writer))}\n";
    }

    private static string Write(Action<Utf8JsonWriter> write)
    {
        using var bytes = new MemoryStream();
        using (var writer = new Utf8JsonWriter(bytes, ResolvedWriter.JsonOptions))
        {
            write(writer);
        }

        return Encoding.UTF8.GetString(bytes.ToArray());
    }

    private static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    private static JsonObject Typed(params string[] types) => new() { ["type"] = types is [var only] ? only : Texts(types) };

    private static JsonObject OneOfWords(IEnumerable<string> words) => new() { ["enum"] = Texts(words) };

    private static JsonObject AnyOf(params IEnumerable<JsonObject> forms) => new() { ["anyOf"] = new JsonArray([.. forms]) };

    private static JsonObject Number(ScalarShape shape)
    {
        JsonObject number = Typed(shape.Kind == ScalarKind.Whole ? "integer" : "number");
        foreach ((string name, double bound) in new[] { ("minimum", shape.Key.Min), ("exclusiveMinimum", shape.Key.Above), ("maximum", shape.Key.Max) })
        {
            if (double.IsFinite(bound))
            {
                number[name] = bound;
            }
        }

        return number;
    }

    private JsonObject Quantity(ScalarShape shape, Dimension dimension)
    {
        IEnumerable<string> symbols = dimension.Units.SelectMany(unit => unit.Aliases.Prepend(unit.Symbol)).Select(symbol => symbol is "us" or "uW" ? $"[uµμ]{symbol[1]}" : symbol);
        var text = new JsonObject { ["type"] = "string", ["pattern"] = $"{NumberPattern}({string.Join('|', symbols)})$", ["examples"] = Texts([dimension.Example]) };
        string name = $"{dimension.Name}{KeyReference.UnitsOf(shape)}".Replace(' ', '-');
        return dimension.Units.Count == 1 || dimension.Find("") is not null
            ? AnyOf(Defined(name, () => text), Number(shape))
            : Defined(name, () => dimension.BareZero ? AnyOf(text, new JsonObject { ["const"] = 0 }) : text);
    }

    private JsonObject Defined(string name, Func<JsonObject> definition)
    {
        if (_definitions.TryAdd(name, null))
        {
            _definitions[name] = definition();
        }

        return new JsonObject { ["$ref"] = $"#/definitions/{name}" };
    }

    private JsonObject Of(Shape shape) => shape switch
    {
        ScalarShape { Kind: ScalarKind.Flag } => Typed("boolean"),
        ScalarShape { Kind: ScalarKind.Word } word => OneOfWords(word.Choices),
        ScalarShape { Kind: ScalarKind.Whole or ScalarKind.Number } number => AnyOf(Number(number), Defined("number-as-text", () => new JsonObject { ["type"] = "string", ["pattern"] = $"{NumberPattern}$" })),
        ScalarShape { Dimension: { } dimension } quantity => Quantity(quantity, dimension),
        ListShape list => AnyOf(new JsonObject { ["type"] = "array", ["items"] = Of(list.Item) }, Of(list.Item)),
        MapShape map => new JsonObject { ["type"] = "object", ["additionalProperties"] = Of(map.Item) },
        SectionShape section => Reference(section),
        _ => Typed("string", "number"),
    };

    private JsonObject Reference(SectionShape section) => Defined(
        string.Concat(section.Type.GenericTypeArguments.Select(type => type.Name).Prepend(section.Type.Name.Split('`')[0])),
        () => AnyOf([Mapping(section), .. section.BuiltIn.SelectMany(variant => ShortForms(section, variant)), Typed("null")]));

    private IEnumerable<JsonObject> ShortForms(SectionShape section, Variant variant)
    {
        if (section.Discriminator is not null)
        {
            yield return Word(variant);
        }

        if (variant.Shorthands is { Length: > 0 } keys)
        {
            yield return keys is [{ Shape: ListShape list }] ? new JsonObject { ["type"] = "array", ["items"] = Of(list.Item) }
                : keys is [var only] ? AnyOf(Of(only.Shape), OneOfWords(["none"]))
                : new JsonObject { ["type"] = "array", ["items"] = new JsonArray([.. keys.Select(key => Of(key.Shape))]), ["minItems"] = keys.Length, ["maxItems"] = keys.Length };
        }
    }

    private static JsonObject Word(Variant variant) => new() { ["const"] = variant.Word, ["description"] = variant.Doc };

    private JsonObject Mapping(SectionShape section)
    {
        if (section.Discriminator is not { } choice)
        {
            return new JsonObject { ["type"] = "object", ["properties"] = Properties(section.BuiltIn[0]), ["additionalProperties"] = false };
        }

        return new JsonObject
        {
            ["type"] = "object",
            ["properties"] = new JsonObject { [choice] = AnyOf(section.BuiltIn.Select(Word)) },
            ["propertyNames"] = OneOfWords(section.BuiltIn.SelectMany(variant => variant.Keys).Select(key => key.Name).Prepend(choice).Distinct()),
            ["allOf"] = new JsonArray([.. section.BuiltIn.GroupBy(variant => Properties(variant).ToJsonString()).Select(alike =>
            {
                JsonObject keys = Properties(alike.First());
                keys[choice] = true;
                return new JsonObject
                {
                    ["if"] = new JsonObject { ["properties"] = new JsonObject { [choice] = OneOfWords(alike.Select(variant => variant.Word)) }, ["required"] = Texts([choice]) },
                    ["then"] = new JsonObject { ["properties"] = keys, ["additionalProperties"] = false },
                };
            })]),
        };
    }

    private JsonObject Properties(Variant variant)
    {
        JsonObject keys = [];
        foreach (KeyShape key in variant.Keys)
        {
            // In draft 7 a reference hides the description beside it.
            JsonObject form = Of(key.Shape);
            form = (key.Optional.Value && !key.HasNone) || key.Attribute.NoneIsZero ? AnyOf(form, OneOfWords(["none"])) : form.ContainsKey("$ref") ? AnyOf(form) : form;
            form["description"] = key.Attribute.Required ? $"{key.Attribute.Doc} Required." : key.Attribute.Doc;
            if (KeyReference.DefaultOf(variant, key) is { } value and not MapElement { Entries.Count: 0 })
            {
                form["default"] = JsonNode.Parse(Write(writer => ResolvedWriter.WriteJson(writer, value)));
            }

            keys[key.Name] = form;
        }

        return keys;
    }
}
