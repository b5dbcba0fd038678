using System.Collections.Immutable;
using System.Text;
using NetSim.Scenarios;

namespace NetSim.Cli;

/// <summary>The examples folder, as built into the tool.</summary>
internal static class Examples
{
    private const string Prefix = "examples/";
    private const string Extension = ".yaml";

    private static readonly ImmutableSortedDictionary<string, string> Resources = typeof(Examples).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
        .ToImmutableSortedDictionary(name => name[Prefix.Length..].Replace('\\', '/'), name => name, StringComparer.Ordinal);

    public static IReadOnlyList<string> Names { get; } = [.. Resources.Keys.Where(IsScenario).Select(path => path[..^Extension.Length]).Order(StringComparer.Ordinal)];

    /// <summary>The example that a user means, in any letter case, or null.</summary>
    public static string? Find(string typed) => Names.FirstOrDefault(name =>
        new[] { name, name + Extension }.Contains(typed, StringComparer.OrdinalIgnoreCase));

    public static string Text(string name) => Encoding.UTF8.GetString(Bytes(name + Extension));

    /// <summary>The data files that an example names, by their paths relative to it.</summary>
    public static ImmutableSortedDictionary<string, byte[]> Files(string name)
    {
        string text = Text(name);
        return Resources.Keys.Where(path => !IsScenario(path) && text.Contains(path, StringComparison.Ordinal)).ToImmutableSortedDictionary(path => path, Bytes, StringComparer.Ordinal);
    }

    public static ScenarioSource Source(string name, IEnumerable<string> overrides, long? seed) =>
        ScenarioSource.FromText(Text(name), name, overrides, seed) with { Files = Files(name), Folder = Environment.CurrentDirectory };

    /// <summary>The question that the example's opening comment asks, or else that comment's first sentence.</summary>
    public static string Question(string name)
    {
        string comment = string.Join(' ', Text(name).Split('\n').TakeWhile(line => line.StartsWith('#')).Select(line => line.TrimStart('#').Trim())) + " ";
        int end = comment.IndexOf("? ", StringComparison.Ordinal) is >= 0 and var mark ? mark : comment.IndexOf(". ", StringComparison.Ordinal);
        return (end < 0 ? comment : comment[..(end + 1)]).Trim();
    }

    private static bool IsScenario(string path) => path.EndsWith(Extension, StringComparison.Ordinal) && !path.Contains('/');

    private static byte[] Bytes(string path)
    {
        using Stream stream = typeof(Examples).Assembly.GetManifestResourceStream(Resources[path])!;
        byte[] bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
