using NetSim.Scenarios;
using NetSim.Scenarios.Planning;

namespace NetSim.Results.Store;

// These records are stored as JSON under their property names: add to them, but rename nothing.

/// <summary>What a report needs to know of the scenario, so that later versions can make one without loading it.</summary>
internal sealed record RunDescription(
    string Name,
    string? Summary,
    long Seed,
    string Build,
    string ScenarioYaml,
    string ScenarioJson,
    IReadOnlyList<AxisDescription> Axes,
    IReadOnlyList<PointDescription> Points)
{
    public static RunDescription Of(Scenario scenario) => new(
        scenario.Name,
        scenario.Points[0].Spec.Description,
        scenario.Points[0].Spec.Seed,
        NetSimVersion.Build,
        scenario.ToYaml(),
        scenario.ToJson(),
        [.. scenario.Axes.Select(axis => new AxisDescription(axis.Key, axis.Unit, axis.Follows))],
        [.. scenario.Points.Select(point => new PointDescription(
            [.. point.Values.Select(value => new AxisValue(value.Text, value.Number is { } number && double.IsFinite(number) ? number : null))],
            [.. point.Plan.Notes],
            point.Spec.Run.Until?.Metric,
            LastingLinks.In(point.Spec)))]);
}

/// <param name="Follows">It steps together with an earlier key, which tells the points apart by itself.</param>
internal sealed record AxisDescription(string Key, string Unit, bool Follows = false);

internal sealed record AxisValue(string Text, double? Number);

/// <param name="Notes">What the reader must know: what the receivers were told, and what is modelled at packet level.</param>
/// <param name="StopMetric">The metric that the stop rule watches, if there is one.</param>
/// <param name="LinksLast">Whether the quality of a link is drawn once for a whole replication.</param>
internal sealed record PointDescription(IReadOnlyList<AxisValue> Values, IReadOnlyList<string> Notes, string? StopMetric, bool LinksLast = false);

/// <summary>One start or resumption of a run. A process that was killed leaves no time and no workers.</summary>
internal sealed record SessionRecord(DateTimeOffset Started, string Build, double? Seconds, IReadOnlyList<WorkerRecord> Workers);

internal sealed record WorkerRecord(string Name, int Threads, double BusySeconds, IReadOnlyDictionary<string, long> Counters);
