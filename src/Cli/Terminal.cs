using NetSim.Results.Output;

namespace NetSim.Cli;

/// <summary>Results go to <paramref name="Out"/>; progress, warnings and errors to <paramref name="Error"/>.</summary>
/// <param name="IsInteractive">Whether <paramref name="Error"/> can redraw a line.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive = false)
{
    public void Print(string line = "") => Out.WriteLine(PlainText.Printable(line));

    public void PrintLines(string text) => Array.ForEach(Lines(text), Print);

    public void Tell(string text) => Array.ForEach(Lines(text), line => Error.WriteLine(PlainText.Printable(line)));

    public void Warn(string text) => Tell($"warning: {text}");

    public void Fail(string text) => Tell($"error: {text}");

    private static string[] Lines(string text) => text.ReplaceLineEndings("\n").TrimEnd('\n').Split('\n');
}
