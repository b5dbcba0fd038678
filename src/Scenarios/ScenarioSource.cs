using System.Collections.Immutable;
using System.Text;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios;

/// <summary>
/// All that a scenario is loaded from. The source of a loaded <see cref="Scenario"/> holds every file that it refers to, so
/// another machine or a stored run loads the same scenario from it without a file system.
/// </summary>
/// <param name="Name">What messages call it: the path as the user gave it, or an example's name.</param>
internal sealed record ScenarioSource(string Name, string Text)
{
    private const int Format = 1;

    /// <summary>Each <c>KEY=VALUE</c>, in order.</summary>
    public ValueList<string> Overrides { get; init; } = [];

    public long? Seed { get; init; }

    /// <summary>The files' bytes, by their paths as the scenario writes them.</summary>
    public ImmutableSortedDictionary<string, byte[]> Files { get; init; } = ImmutableSortedDictionary.Create<string, byte[]>(StringComparer.Ordinal);

    /// <summary>Where to look for files that are not in <see cref="Files"/>; null to look nowhere. It does not travel.</summary>
    public string? Folder { get; init; }

    /// <exception cref="ScenarioException">The file cannot be read.</exception>
    public static ScenarioSource FromFile(string path, IEnumerable<string>? overrides = null, long? seed = null)
    {
        try
        {
            string text = TextDecoder.Decode(Disk.Read(path, Limits.ScenarioBytes, $"{Limits.ScenarioBytes >> 20} MiB for a scenario"), path);
            return FromText(text, path, overrides, seed) with { Folder = Path.GetDirectoryName(Path.GetFullPath(path)) };
        }
        catch (InputException mistake)
        {
            throw new ScenarioException(mistake, path);
        }
    }

    public static ScenarioSource FromText(string text, string name = "scenario", IEnumerable<string>? overrides = null, long? seed = null) =>
        new(name, text) { Overrides = [.. overrides ?? []], Seed = seed };

    /// <exception cref="InvalidDataException">The bytes are not from <see cref="ToBytes"/>.</exception>
    public static ScenarioSource FromBytes(byte[] bytes)
    {
        using var reader = new BinaryReader(new MemoryStream(bytes), Encoding.UTF8);
        try
        {
            if (reader.ReadInt32() != Format)
            {
                throw new InvalidDataException("The stored scenario is from a later version of NetSim, or damaged.");
            }

            return new ScenarioSource(reader.ReadString(), reader.ReadString())
            {
                Seed = reader.ReadBoolean() ? reader.ReadInt64() : null,
                Overrides = [.. Enumerable.Range(0, Length()).Select(_ => reader.ReadString())],
                Files = Enumerable.Range(0, Length()).Select(_ => KeyValuePair.Create(reader.ReadString(), reader.ReadBytes(Length()))).ToImmutableSortedDictionary(StringComparer.Ordinal),
            };
        }
        catch (Exception damage) when (damage is IOException or FormatException or ArgumentException)
        {
            throw new InvalidDataException("The stored scenario is damaged.", damage);
        }

        int Length() => reader.ReadInt32() is >= 0 and var length && length <= bytes.Length - reader.BaseStream.Position ? length : throw new EndOfStreamException();
    }

    public byte[] ToBytes()
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes, Encoding.UTF8);
        writer.Write(Format);
        writer.Write(Name);
        writer.Write(Text);
        writer.Write(Seed is not null);
        if (Seed is { } seed)
        {
            writer.Write(seed);
        }

        writer.Write(Overrides.Count);
        foreach (string assignment in Overrides)
        {
            writer.Write(assignment);
        }

        writer.Write(Files.Count);
        foreach ((string path, byte[] content) in Files)
        {
            writer.Write(path);
            writer.Write(content.Length);
            writer.Write(content);
        }

        return bytes.ToArray();
    }
}
