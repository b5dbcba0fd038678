using System.Reflection;
using System.Text;

namespace NetSim.Scenarios.Keys;

/// <summary>How C# names are spelt in a scenario, and how loosely a scenario may spell them.</summary>
internal static class Words
{
    private const int MaxListed = 30;
    private const int MaxQuoted = 60;

    public static string Snake(string name) => Separate(name, '_');

    /// <summary>The word for an enum member.</summary>
    public static string Of(Enum member) =>
        member.GetType().GetField(member.ToString())?.GetCustomAttribute<WordAttribute>()?.Word ?? Separate(member.ToString(), '-');

    /// <summary>The word that chooses a variant, such as <c>ldpc</c>.</summary>
    public static string Of(Spec variant) => variant.GetType().GetCustomAttribute<VariantAttribute>()!.Word;

    /// <summary>Drops letter case, spaces, hyphens and underscores, none of which tells two keys or words apart.</summary>
    public static string Fold(string word) =>
        string.Concat(word.Where(letter => letter is not ('-' or '_') && !char.IsWhiteSpace(letter))).ToLowerInvariant();

    /// <summary>The user's text as a message shows it.</summary>
    public static string Quote(string text) => $"'{Shorten(text)}'";

    public static string Shorten(string text) => text.Length <= MaxQuoted ? text : $"{text[..MaxQuoted]}...";

    /// <summary>The position of a word among the choices.</summary>
    /// <exception cref="Input.InputException">It is none of them.</exception>
    public static int Choose(string word, string[] choices)
    {
        string folded = Fold(word);
        return Array.FindIndex(choices, choice => Fold(choice) == folded) is >= 0 and var index
            ? index
            : throw new Input.InputException($"{Quote(word)} is not a known value.", Suggest(word, choices));
    }

    /// <summary>A remedy for an unknown word: the nearest known one or, failing that, all of them.</summary>
    public static string Suggest(string word, IEnumerable<string> known)
    {
        string[] choices = [.. known];
        return Nearest(word, choices) is { } nearest ? $"Did you mean '{nearest}'?"
            : choices.Length == 0 ? "Remove it."
            : $"Choose from: {string.Join(", ", choices.Take(MaxListed))}{(choices.Length > MaxListed ? ", ..." : ".")}";
    }

    public static string? Nearest(string word, IEnumerable<string> known)
    {
        string folded = Fold(word);
        if (folded.Length is 0 or > MaxQuoted)
        {
            return null;
        }

        int allowed = Math.Max(1, folded.Length / 3);
        return known
            .Select(choice => (Choice: choice, Folded: Fold(choice)))
            .Select(entry => (entry.Choice, entry.Folded, Distance: EditDistance(folded, entry.Folded)))
            .Where(entry => (entry.Distance <= allowed && entry.Distance < folded.Length)
                || (folded.Length >= 4 && entry.Folded.Contains(folded, StringComparison.Ordinal)))
            .OrderBy(entry => entry.Distance)
            .Select(entry => entry.Choice)
            .FirstOrDefault();
    }

    /// <summary>Insertions, deletions, substitutions and swaps of neighbours (optimal string alignment).</summary>
    private static int EditDistance(string from, string to)
    {
        int[] twoBack = new int[to.Length + 1], previous = [.. Enumerable.Range(0, to.Length + 1)], current = new int[to.Length + 1];
        for (int i = 1; i <= from.Length; i++)
        {
            current[0] = i;
            for (int j = 1; j <= to.Length; j++)
            {
                current[j] = Math.Min(Math.Min(previous[j], current[j - 1]) + 1, previous[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1])
                {
                    current[j] = Math.Min(current[j], twoBack[j - 2] + 1);
                }
            }

            (twoBack, previous, current) = (previous, current, twoBack);
        }

        return previous[to.Length];
    }

    private static string Separate(string name, char separator)
    {
        var word = new StringBuilder();
        foreach (char letter in name)
        {
            if (char.IsUpper(letter) && word.Length > 0)
            {
                word.Append(separator);
            }

            word.Append(char.ToLowerInvariant(letter));
        }

        return word.ToString();
    }
}
