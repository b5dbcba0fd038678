using System.CommandLine;
using System.Text.Json.Nodes;
using NetSim.Results.Metrics;
using NetSim.Scenarios.Reference;

namespace NetSim.Cli.Tests;

/// <summary>Each file under Releases lists the names that a release offered, and is never written again.</summary>
public sealed class ReleasedNamesTests
{
    private static readonly string Folder = Repository.File("tests/Cli/Releases");

    [Fact]
    public void Every_command_option_key_word_default_and_metric_of_a_release_is_still_there()
    {
        string[] releases = Directory.GetFiles(Folder);
        Assert.NotEmpty(releases);
        Assert.Empty(releases.SelectMany(File.ReadLines).Except(Names()));
    }

    [Fact]
    public void This_release_has_its_list()
    {
        string file = Path.Combine(Folder, $"{Results.NetSimVersion.Release}.txt");
        if (!File.Exists(file))
        {
            File.WriteAllLines(file, Names().Distinct().Order(StringComparer.Ordinal));
            Assert.Fail($"{file} was missing and has been written. Commit it.");
        }
    }

    private static IEnumerable<string> Names()
    {
        JsonNode schema = JsonNode.Parse(ScenarioSchema.Json())!;
        return
        [
            .. Commands(Application.Commands(new Terminal(TextWriter.Null, TextWriter.Null), CancellationToken.None), "netsim"),
            .. Keys(schema, "scenario", schema["definitions"]!, []),
            .. MetricCatalogue.All.Select(metric => $"metric {metric.Name} {metric.Unit}".TrimEnd()),
        ];
    }

    private static IEnumerable<string> Commands(Command command, string path) =>
    [
        path,
        .. command.Options.SelectMany(option => option.Aliases.Append(option.Name), (_, name) => $"{path} {name}"),
        .. command.Subcommands.SelectMany(inner => Commands(inner, $"{path} {inner.Name}")),
    ];

    /// <param name="entered">The definitions on the way here, since traffic can hold traffic.</param>
    private static IEnumerable<string> Keys(JsonNode? schema, string path, JsonNode definitions, string[] entered)
    {
        if (schema is not JsonObject node)
        {
            return schema is JsonArray choices ? choices.SelectMany(choice => Keys(choice, path, definitions, entered)) : [];
        }

        string? variant = node["if"]?["properties"]?.AsObject().Select(key => key.Value!["enum"]?[0]?.ToString()).FirstOrDefault();
        return node.SelectMany(entry => entry switch
        {
            ("default", var value) => [$"{path} = {value?.ToJsonString()}"],
            ("const", var word) => [$"{path}: {word}"],
            ("enum", JsonArray words) => words.Select(word => $"{path}: {word}"),
            ("properties", JsonObject keys) => keys.SelectMany(key => Keys(key.Value, $"{path}.{key.Key}", definitions, entered).Append($"{path}.{key.Key}")),
            ("additionalProperties", var inner) => Keys(inner, $"{path}.*", definitions, entered),
            ("then", var inner) => Keys(inner, variant is null ? path : $"{path}({variant})", definitions, entered),
            ("anyOf" or "allOf" or "items", var inner) => Keys(inner, path, definitions, entered),
            ("$ref", { } link) when link.ToString().Split('/')[^1] is var name && !entered.Contains(name) => Keys(definitions[name], path, definitions, [.. entered, name]),
            _ => [],
        });
    }
}
