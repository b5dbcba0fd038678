using System.Collections.Concurrent;

namespace NetSim.Scenarios.Input;

/// <summary>A file that a scenario refers to, with its content. All sweep points share one instance.</summary>
/// <param name="path">As the scenario writes it, relative to the scenario file.</param>
internal sealed class InputFile(string path, byte[] content) : IEquatable<InputFile>
{
    private readonly ConcurrentDictionary<(Type, object?), Lazy<object>> _parsed = new();

    public string Path { get; } = path;

    public byte[] Content { get; } = content;

    /// <summary>The text in whatever encoding it was saved, line by line.</summary>
    /// <exception cref="InputException">It is not a text file.</exception>
    public TextReader OpenText() => TextDecoder.Open(Content, Path);

    /// <summary>The lines with their numbers, from 1, and without invisible marks.</summary>
    /// <exception cref="InputException">It is not a text file, or a line passes the limit.</exception>
    public IEnumerable<(int Number, string Text)> Lines()
    {
        using TextReader reader = OpenText();
        CheckLineLengths();
        for (int number = 1; reader.ReadLine() is { } line; number++)
        {
            yield return (number, TextDecoder.Visible(line));
        }
    }

    /// <summary>Parses the file once for each result type and <paramref name="options"/>, however many sweep points ask.</summary>
    public T Parsed<T>(Func<InputFile, T> parse, object? options = null)
        where T : class => (T)_parsed.GetOrAdd((typeof(T), options), _ => new Lazy<object>(() => parse(this))).Value;

    /// <summary>An exception to throw for a line (from 1; 0 for none) of this file.</summary>
    public InputException Mistake(int line, string message, string remedy) => new(message, remedy, Path, line);

    public bool Equals(InputFile? other) =>
        ReferenceEquals(this, other) || (other is not null && Path == other.Path && Content.AsSpan().SequenceEqual(other.Content));

    public override bool Equals(object? obj) => Equals(obj as InputFile);

    public override int GetHashCode() => HashCode.Combine(Path, Content.Length);

    public override string ToString() => Path;

    /// <summary>Looks at the bytes, so that an endless line is refused before it is read.</summary>
    private void CheckLineLengths()
    {
        for (int start = 0; Content.Length - start > Limits.LineLength;)
        {
            int end = Content.AsSpan(start, Limits.LineLength + 1).LastIndexOfAny((byte)'\n', (byte)'\r');
            start += end >= 0
                ? end + 1
                : throw Mistake(Content.AsSpan(0, start).Count((byte)'\n') + 1, $"This line is too long: the limit is {Limits.LineLength >> 20} MiB.", "Check that it is the right file.");
        }
    }
}
