using NetSim.Results.Estimates;
using NetSim.Results.Output;
using NetSim.Results.Store;

namespace NetSim.Results.Report;

/// <summary>A run in a report.</summary>
/// <param name="Label">Tells it from the other runs; empty if it is alone.</param>
internal sealed record ReportedRun(string Label, RunResults Results)
{
    public IReadOnlyList<AxisDescription> Axes => Results.Description.Axes;

    /// <summary>The keys that it takes to tell the points apart.</summary>
    public IReadOnlyList<AxisDescription> TellingAxes { get; } =
        [.. Results.Description.Axes.Where((axis, index) => !axis.Follows && Results.Description.Points.DistinctBy(point => point.Values[index]).Count() > 1)];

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

    public IEnumerable<string> LabelParts(AxisDescription? except) => Run.TellingAxes
        .Where(axis => axis != except)
        .Select(axis => ValueOf(axis) is { Number: null, Text: not ("none" or "true" or "false") } word
            ? word.Text
            : $"{AxisTitles.Symbol(axis, Run.Axes)} {ResultTables.WithUnit(axis, ValueOf(axis)!)}")
        .Prepend(Run.Label)
        .Where(part => part.Length > 0);
}
