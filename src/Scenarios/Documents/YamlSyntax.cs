using NetSim.Scenarios.Input;
using YamlDotNet.Core;

namespace NetSim.Scenarios.Documents;

/// <summary>Puts the YAML parser's complaints in terms of the slips that cause them.</summary>
internal static class YamlSyntax
{
    public static InputException Explain(Exception mistake, string text, string file, int lastLine, bool numbered)
    {
        string[] lines = text.Split('\n');
        var marked = mistake as YamlException;
        int end = Math.Clamp((int)(marked?.End.Line ?? lastLine), 1, lines.Length);
        int start = Math.Clamp((int)(marked?.Start.Line ?? lastLine), 1, end);

        // For a tab, the parser names the start of the section that it is in.
        bool blamesTab = mistake.Message.Contains(" tab", StringComparison.Ordinal);

        (int Line, string Message, string Remedy) found =
            Near(lines, start, blamesTab ? lines.Length : end, line => line.AsSpan(0, line.Length - line.TrimStart().Length).Contains('\t')) is int tab
                ? (tab, "This line is indented with a tab, which YAML does not allow.", "Indent with spaces.")
            : UnclosedBracket(lines) is int open && open <= end
                ? (open, "A bracket that opens here is not closed.", "Add the missing ] or }.")
            : Near(lines, start, end, LacksSpaceAfterColon) is int colon
                ? (colon, "A space is missing after the colon.", "Write 'key: value'.")
            : (end, $"This is not valid YAML{(marked is null ? "" : $" ({marked.Message.TrimEnd('.')})")}.",
                "Check this line and the one above: keys of a section line up, each ends in a colon, and text with a colon needs quotes.");
        return new InputException(found.Message, found.Remedy, file, numbered ? found.Line : 0);
    }

    /// <summary>The parser often stumbles one line after the slip, or one before.</summary>
    private static int? Near(string[] lines, int start, int end, Func<string, bool> slip)
    {
        for (int line = Math.Max(1, start - 1); line <= Math.Min(lines.Length, end + 1); line++)
        {
            if (Code(lines[line - 1]) is { Length: > 0 } code && slip(code))
            {
                return line;
            }
        }

        return null;
    }

    private static bool LacksSpaceAfterColon(string line) =>
        line.Trim().Split(':', 2) is [var key, [not ' ', ..]] && key.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' or '-');

    private static int? UnclosedBracket(string[] lines)
    {
        Stack<int> open = [];
        for (int line = 0; line < lines.Length; line++)
        {
            foreach (char letter in Code(lines[line]))
            {
                if (letter is '[' or '{')
                {
                    open.Push(line + 1);
                }
                else if (letter is ']' or '}')
                {
                    open.TryPop(out _);
                }
            }
        }

        return open.Count > 0 ? open.Last() : null;
    }

    private static string Code(string line) => line.Split('#', 2)[0].TrimEnd();
}
