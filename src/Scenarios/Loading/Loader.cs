using System.Globalization;
using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Loading;

/// <summary>Text, then overrides, sweep points, the groups' own <c>phy</c>, and binding: all of loading short of the plan.</summary>
internal sealed class Loader
{
    private const int MessagesPerKey = 3;

    private readonly FileSet _files;
    private readonly Binder _binder;
    private readonly PhyOverrides _phyOverrides = new();
    private readonly Place _top;

    /// <exception cref="ScenarioException">The text is not a YAML section.</exception>
    public Loader(ScenarioSource source)
    {
        _top = new Place(source.Name, 0, "");
        _files = new FileSet(source);
        _binder = new Binder(Checks, _files.Open);
        Sweep = new Sweep(ReadDocument(source), [.. ReadOverrides(source)], _binder, Checks);
    }

    public Checks Checks { get; } = new();

    public Sweep Sweep { get; }

    public ScenarioSource Source => _files.SelfContained();

    public IReadOnlyList<Problem> Warnings => Tidy(Checks.Warnings);

    /// <summary>The points that have no mistake in their keys, by index.</summary>
    public IEnumerable<(int Index, IReadOnlyList<SweepValue> Values, ScenarioSpec Spec)> Points()
    {
        for (int index = 0; index < Sweep.Count && Checks.Errors.Count < Limits.Problems; index++)
        {
            int[] choices = Sweep.Choices(index);
            MapElement document = _phyOverrides.Apply(Sweep.Document(choices));
            if (_binder.Bind(document, SectionShape.Of(typeof(ScenarioSpec)), _top) is ScenarioSpec spec)
            {
                yield return (index, [.. Sweep.Axes.Select((axis, key) => axis.Values[choices[key]])], spec);
            }
            else
            {
                KeyHints.ReportUnknownGroups(Checks, document);
            }
        }
    }

    /// <exception cref="ScenarioException">A mistake has been reported.</exception>
    public void ThrowIfWrong()
    {
        if (Checks.ErrorCount > 0)
        {
            throw new ScenarioException(Tidy(Checks.Errors));
        }
    }

    /// <summary>The path of a key in a group's <c>phy</c> as that of the top-level key that it may be inherited from.</summary>
    public static string AsInherited(string path) =>
        path.StartsWith($"{PhyOverrides.Nodes}.", StringComparison.Ordinal) && $"{path}.".LastIndexOf($".{PhyOverrides.Phy}.", StringComparison.Ordinal) is > 5 and var at
            ? path[(at + 1)..]
            : path;

    /// <summary>In the file's order. Each group that inherits a mistake, and each sweep point, does not repeat it.</summary>
    private List<Problem> Tidy(IEnumerable<Problem> problems) =>
        [.. problems
            .OrderBy(problem => problem.Place.Path.Length)
            .DistinctBy(problem => (problem.Place with { Path = AsInherited(problem.Place.Path) }, problem.Message))
            .GroupBy(problem => problem.Place)
            .SelectMany(same => same.Take(MessagesPerKey))
            .OrderBy(problem => problem.Place.File != _top.File)
            .ThenBy(problem => problem.Place.File, StringComparer.Ordinal)
            .ThenBy(problem => problem.Place.Line == 0 ? int.MaxValue : problem.Place.Line)
            .Take(Limits.Problems)];

    /// <summary>Blanks the Markdown fences that come with a scenario copied from a page, and keeps the line numbers.</summary>
    private static string Unfenced(string text) => string.Join('\n', text.Split('\n').Select(line => line.StartsWith("```", StringComparison.Ordinal) ? "" : line));

    private MapElement ReadDocument(ScenarioSource source)
    {
        try
        {
            if (source.Text.Length > Limits.ScenarioBytes)
            {
                throw new InputException($"The scenario is too large: the limit is {Limits.ScenarioBytes >> 20} MiB.", "Move long lists to a CSV file.");
            }

            Element root = YamlReader.Read(Unfenced(source.Text), source.Name, Checks);
            MapElement document = root as MapElement ?? throw new InputException(
                root is ScalarElement { IsEmpty: true } ? "The scenario is empty." : "This is not a scenario, which is a YAML section with the keys nodes, phy, channel and run.",
                "Start from one that 'netsim examples' lists.");
            return document.Without(entry => entry.Key == "$schema");
        }
        catch (InputException mistake)
        {
            throw new ScenarioException(mistake, source.Name);
        }
    }

    private IEnumerable<Entry> ReadOverrides(ScenarioSource source)
    {
        const string Option = "--set";
        foreach (string assignment in source.Overrides)
        {
            if (assignment.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } text])
            {
                Checks.Error(new Place(Option, 0, ""), $"{Words.Quote(assignment)} is not KEY=VALUE.", "Write it as in --set channel.esn0=10dB.");
            }
            else if (ReadValue(key, text) is { } value)
            {
                yield return new Entry(key, value, Option);
            }
        }

        if (source.Seed is { } seed)
        {
            yield return new Entry("seed", new ScalarElement(seed.ToString(CultureInfo.InvariantCulture), file: "--seed"), "--seed");
        }

        Element? ReadValue(string key, string text)
        {
            try
            {
                return text[0] is '[' or '{' or '"' or '\'' ? YamlReader.Read(text, Option, Checks, numbered: false) : new ScalarElement(text, file: Option);
            }
            catch (InputException mistake)
            {
                Checks.Error(new Place(Option, 0, key), mistake.Message, mistake.Remedy);
                return null;
            }
        }
    }
}
