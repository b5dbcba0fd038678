using System.Text;

namespace NetSim.Scenarios.Documents;

/// <summary>Writes <see cref="Element"/>s as YAML that reads back the same.</summary>
internal static class YamlWriter
{
    public static string Flow(Element element) => element switch
    {
        ScalarElement scalar => scalar.IsEmpty ? "" : Scalar(scalar.Text, mayBeNull: !scalar.Quoted),
        ListElement list => $"[{string.Join(", ", list.Items.Select(Flow))}]",
        MapElement { Entries.Count: > 0 } map => $"{{ {string.Join(", ", map.Entries.Select(entry => $"{Scalar(entry.Key)}: {Flow(entry.Value)}"))} }}",
        _ => "{}",
    };

    /// <summary>Text as it stands where that is safe, and in double quotes otherwise.</summary>
    public static string Scalar(string text, bool mayBeNull = false)
    {
        bool plain = text.Length > 0
            && (char.IsAsciiLetterOrDigit(text[0]) || text is ['.' or '/', ..] or ['-' or '+', >= '0' and <= '9', ..])
            && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is ' ' or '.' or '_' or '-' or '+' or '/' or '%');
        if (new ScalarElement(text).IsNull ? mayBeNull : plain)
        {
            return text;
        }

        var quoted = new StringBuilder("\"");
        foreach (char letter in text)
        {
            quoted.Append(letter switch
            {
                '"' or '\\' => $"\\{letter}",
                '\n' => "\\n",
                _ when char.IsControl(letter) || (char.IsWhiteSpace(letter) && letter != ' ') => $"\\u{(int)letter:X4}",
                _ => letter.ToString(),
            });
        }

        return quoted.Append('"').ToString();
    }
}
