using NetSim.Scenarios.Input;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace NetSim.Scenarios.Documents;

/// <summary>Turns YAML into <see cref="Element"/>s, within the limits on nesting, aliases and size.</summary>
internal sealed class YamlReader
{
    private readonly Parser _parser;
    private readonly string _file;
    private readonly bool _numbered;
    private readonly Checks _checks;
    private readonly Dictionary<AnchorName, Element> _anchors = [];
    private int _aliases;
    private long _values;
    private int _line;

    private YamlReader(string text, string file, bool numbered, Checks checks) =>
        (_parser, _file, _numbered, _checks) = (new Parser(new StringReader(text)), file, numbered, checks);

    /// <summary>Reads one document. Repeated keys go to <paramref name="checks"/>, and reading goes on.</summary>
    /// <param name="numbered">False for text from the command line, which has no lines to name.</param>
    /// <exception cref="InputException">The text is not YAML, or passes a limit.</exception>
    public static Element Read(string text, string file, Checks checks, bool numbered = true)
    {
        text = TextDecoder.Visible(text);
        var reader = new YamlReader(text, file, numbered, checks);
        try
        {
            return reader.ReadDocument();
        }
        catch (Exception mistake) when (mistake is YamlException or InvalidOperationException or ArgumentException or OverflowException)
        {
            throw YamlSyntax.Explain(mistake, text, file, reader._line, numbered);
        }
    }

    private Element ReadDocument()
    {
        _parser.Consume<StreamStart>();
        Element? root = null;
        while (_parser.TryConsume<DocumentStart>(out _))
        {
            Element document = ReadValue("", 0);
            _parser.Consume<DocumentEnd>();
            if (document is not ScalarElement { IsEmpty: true })
            {
                root = root is null ? document : throw Mistake(document.Line, "A second YAML document starts here.", "Keep one scenario in a file, or remove the '---' above.");
            }
        }

        return root ?? new ScalarElement("", file: _file);
    }

    private Element ReadValue(string path, int depth)
    {
        ParsingEvent start = _parser.Consume<ParsingEvent>();
        _line = (int)start.Start.Line;
        int line = _numbered ? _line : 0;
        if (start is AnchorAlias alias)
        {
            return Resolve(alias, line, depth);
        }

        Count(1, depth, line);
        Element element = start switch
        {
            Scalar scalar => new ScalarElement(scalar.Value.Trim(), scalar.Style != ScalarStyle.Plain, _file, line),
            SequenceStart => ReadList(path, depth, line),
            MappingStart => ReadMap(path, depth, line),
            _ => throw Mistake(line, "A value is missing here.", "Check the indentation and the brackets."),
        };
        if (start is NodeEvent { Anchor.IsEmpty: false } node)
        {
            _anchors[node.Anchor] = element;
        }

        return element;
    }

    private Element Resolve(AnchorAlias alias, int line, int depth)
    {
        if (++_aliases > Limits.Aliases)
        {
            throw Mistake(line, $"There are more than {Limits.Aliases:N0} aliases, which is the limit.", "Use groups with a count in place of many like nodes.");
        }

        Element element = _anchors.GetValueOrDefault(alias.Value)
            ?? throw Mistake(line, $"No finished anchor is named {Words.Quote(alias.Value.Value)}.", "Mark a value above with &name before you use *name.");
        Count(element.Size, depth + element.Depth, line);
        return element;
    }

    private ListElement ReadList(string path, int depth, int line)
    {
        List<Element> items = [];
        while (!_parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(ReadValue(path, depth + 1));
        }

        return new ListElement(items, _file, line);
    }

    private MapElement ReadMap(string path, int depth, int line)
    {
        List<Entry> entries = [], merged = [];
        Dictionary<string, Entry> seen = new(StringComparer.OrdinalIgnoreCase);
        while (!_parser.TryConsume<MappingEnd>(out _))
        {
            Element keyElement = ReadValue(path, depth + 1);
            var key = keyElement as ScalarElement ?? throw Mistake(keyElement.Line, "A key must be a word, not a list or a section.", "Check the brackets and colons.");
            var entry = new Entry(key.Text, ReadValue(key.At(path).Below(Words.Shorten(key.Text)).Path, depth + 1), _file, key.Line);
            if (key is { Text: "<<", Quoted: false })
            {
                merged.AddRange(MergedEntries(entry.Value));
            }
            else if (seen.TryAdd(entry.Key, entry))
            {
                entries.Add(entry);
            }
            else
            {
                _checks.Error(entry.At(path), _numbered ? $"This key is already set in line {seen[entry.Key].Line}." : "This key is set twice.", "Keep one of the two.");
            }
        }

        return new MapElement([.. merged.Where(entry => seen.TryAdd(entry.Key, entry)), .. entries], _file, line);
    }

    private IEnumerable<Entry> MergedEntries(Element source) => source switch
    {
        MapElement map => map.Entries,
        ListElement list => list.Items.SelectMany(MergedEntries),
        _ => throw Mistake(source.Line, "Only a section can be merged with '<<'.", "Give an alias of a section, as in <<: *common."),
    };

    private void Count(long values, int depth, int line)
    {
        if (depth > Limits.Nesting)
        {
            throw Mistake(line, $"Sections are nested more than {Limits.Nesting} deep, which is the limit.", "Check the brackets and the indentation.");
        }

        if ((_values += values) > Limits.Values)
        {
            throw Mistake(line, $"With aliases written out there are more than {Limits.Values:N0} keys and values, which is the limit.", "Move long lists to a CSV file.");
        }
    }

    private InputException Mistake(int line, string message, string remedy) => new(message, remedy, _file, line);
}
