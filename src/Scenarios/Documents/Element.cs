namespace NetSim.Scenarios.Documents;

/// <summary>A value of a YAML document. Immutable, so that sweep points share all that they do not change.</summary>
internal abstract class Element(string file, int line)
{
    public string File { get; } = file;

    public int Line { get; } = line;

    /// <summary>The number of values in it, with aliases written out.</summary>
    public abstract long Size { get; }

    public abstract int Depth { get; }

    public Place At(string path) => new(File, Line, path);

    /// <summary>The element in YAML's flow style.</summary>
    public override string ToString() => YamlWriter.Flow(this);
}

internal sealed class ScalarElement(string text, bool quoted = false, string file = "", int line = 0) : Element(file, line)
{
    public string Text { get; } = text;

    public bool Quoted { get; } = quoted;

    public bool IsEmpty => !Quoted && Text.Length == 0;

    public bool IsNull => !Quoted && (Text == "~" || Text.Equals("null", StringComparison.OrdinalIgnoreCase));

    public bool IsNone => Text.Equals("none", StringComparison.OrdinalIgnoreCase);

    public override long Size => 1;

    public override int Depth => 0;
}

internal sealed class ListElement(IReadOnlyList<Element> items, string file = "", int line = 0) : Element(file, line)
{
    public IReadOnlyList<Element> Items { get; } = items;

    public override long Size { get; } = 1 + items.Sum(item => item.Size);

    public override int Depth { get; } = 1 + items.Select(item => item.Depth).DefaultIfEmpty().Max();
}

/// <summary>A key, where it was written, and its value.</summary>
internal sealed record Entry(string Key, Element Value, string File = "", int Line = 0)
{
    public string Folded { get; } = Words.Fold(Key);

    public Place At(string parent) => new Place(File, Line, parent).Below(Key);
}

internal sealed class MapElement(IReadOnlyList<Entry> entries, string file = "", int line = 0) : Element(file, line)
{
    public IReadOnlyList<Entry> Entries { get; } = entries;

    public override long Size { get; } = 1 + entries.Sum(entry => 1 + entry.Value.Size);

    public override int Depth { get; } = 1 + entries.Select(entry => entry.Value.Depth).DefaultIfEmpty().Max();

    /// <summary>The entry of a key, however it is spelt.</summary>
    public Entry? Find(string key)
    {
        string folded = Words.Fold(key);
        return Entries.FirstOrDefault(entry => entry.Folded == folded);
    }

    /// <summary>A copy with <paramref name="entry"/> in place of <paramref name="old"/>, or at the end.</summary>
    public MapElement With(Entry? old, Entry entry) =>
        new(old is null ? [.. Entries, entry] : [.. Entries.Select(each => ReferenceEquals(each, old) ? entry : each)], File, Line);

    public MapElement Without(Func<Entry, bool> drop) => new([.. Entries.Where(entry => !drop(entry))], File, Line);
}
