using NetSim.Results.Estimates;
using NetSim.Results.Output;
using NetSim.Results.Plots;
using NetSim.Results.Store;

namespace NetSim.Results.Report;

/// <summary>A plot, the report's section that it belongs to, and the name of its file without <c>.svg</c>.</summary>
internal sealed record Figure(string Section, string Name, Plot Plot);

/// <summary>A run in a report.</summary>
/// <param name="Label">Tells it from the other runs; empty if it is alone.</param>
internal sealed record ReportedRun(string Label, RunResults Results)
{
    public IReadOnlyList<AxisDescription> Axes => Results.Description.Axes;

    /// <summary>Labels runs by their scenarios' names or, where those are alike, by as much of their folders' paths as it takes.</summary>
    public static IReadOnlyList<ReportedRun> Of(IReadOnlyList<RunResults> runs)
    {
        if (runs.Count == 1)
        {
            return [new ReportedRun("", runs[0])];
        }

        string[][] paths = [.. runs.Select(run => Path.GetFullPath(run.Folder!).Split(Path.DirectorySeparatorChar, StringSplitOptions.RemoveEmptyEntries))];
        string[] labels = Enumerable.Range(1, paths.Max(path => path.Length))
            .Select(depth => paths.Select(path => string.Join('/', path.TakeLast(depth))).ToArray())
            .Prepend([.. runs.Select(run => run.Description.Name)])
            .First(names => names.Distinct().Count() == runs.Count);
        return [.. labels.Zip(runs, (label, run) => new ReportedRun(label, run))];
    }
}

/// <summary>A sweep point of one of the runs in a report.</summary>
internal sealed record ReportedPoint(ReportedRun Run, PointResults Results)
{
    public AxisValue? ValueOf(AxisDescription axis) => Run.Axes.Zip(Results.Description.Values).FirstOrDefault(pair => pair.First == axis).Second;

    /// <summary>The run and the swept values that set this point apart, such as "music, esn0 10 dB".</summary>
    public string Label(AxisDescription? except = null) => string.Join(", ", LabelParts(except));

    public IEnumerable<string> LabelParts(AxisDescription? except) => Run.Axes
        .Where((axis, index) => axis != except && !axis.Follows && Run.Results.Points.Any(other => other.Description.Values[index] != Results.Description.Values[index]))
        .Select(axis => ValueOf(axis) is { Number: null, Text: not ("none" or "true" or "false") } word
            ? word.Text
            : $"{AxisTitles.Symbol(axis, Run.Axes)} {ResultTables.WithUnit(axis, ValueOf(axis)!)}")
        .Prepend(Run.Label)
        .Where(part => part.Length > 0);
}

internal static class AxisTitles
{
    public static string Symbol(AxisDescription axis, IEnumerable<AxisDescription> axes) => ResultTables.ShortKey(axis.Key, axes) switch
    {
        "esn0" => "Es/N0",
        "ebn0" => "Eb/N0",
        var key => key.Replace('.', ' ').Replace('_', ' '),
    };

    /// <summary>The key with its section, since "frequency" or "probability" alone would not say of what.</summary>
    public static string Title(AxisDescription axis)
    {
        string[] parts = axis.Key.Split('.');
        string title = parts[^1] is "esn0" or "ebn0" ? Symbol(axis, []) : string.Join(": ", parts.TakeLast(2)).Replace('_', ' ');
        return title.Length == 0 ? title : char.ToUpperInvariant(title[0]) + title[1..];
    }
}
