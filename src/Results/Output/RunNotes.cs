using NetSim.Results.Estimates;
using NetSim.Results.Tallies;

namespace NetSim.Results.Output;

/// <summary>What a reader of the results must know, and which rows are worth showing. The terminal and the report share both.</summary>
internal static class RunNotes
{
    /// <summary>Each note once, with the points that it holds for unless it holds for all.</summary>
    public static IEnumerable<string> Of(RunResults results) => Merge([.. results.Points.Select(point => point.Description.Notes.Concat(OnIntervals(point)))]);

    public static IEnumerable<string> Merge(IReadOnlyList<IEnumerable<string>> byPoint) => byPoint
        .SelectMany((notes, point) => notes.Distinct().Select(note => (Note: note, Point: point)))
        .GroupBy(entry => entry.Note, entry => entry.Point)
        .Select(note => note.Count() == byPoint.Count ? note.Key : $"{(note.Count() == 1 ? "Point" : "Points")} {Readable.Ranges(note)}: {note.Key}");

    /// <summary>Null for a complete run.</summary>
    public static string? Partial(RunResults results) => results.IsComplete
        ? null
        : $"PARTIAL RESULTS: the run is unfinished. {results.Points.Count(point => point.Stop != StopReason.Unfinished)} of "
            + $"{Readable.Count(results.Points.Count, "point")} done, {Readable.Count(results.Points.Sum(point => (long)point.Replications), "replication")} counted.";

    /// <summary>A point's rows without those of a group that only repeats <c>all</c>, as the one group that sends does.</summary>
    public static IEnumerable<ResultRow> Telling(PointResults point)
    {
        ILookup<string, ResultRow> byMetric = point.Rows.Where(row => point.Layout!.Groups.Any(group => group.Name == row.Scope)).ToLookup(row => row.Metric);
        var all = point.Rows.Where(row => row.Scope == TallyLayout.AllName).ToDictionary(row => row.Metric);
        return point.Rows.Where(row => !(byMetric[row.Metric].SequenceEqual([row]) && all[row.Metric].Value == row.Value && all[row.Metric].Trials == row.Trials));
    }

    private static IEnumerable<string> OnIntervals(PointResults point)
    {
        if (point.Batches > 0)
        {
            yield return $"One replication: the intervals come from {point.Batches} {(point.Batches == 1 ? "batch" : "batches")} in time and are conditional on "
                + "this drop of positions, sequences and interleavers. Raise run.replications to average over drops.";
        }

        if (point.Stop == StopReason.MaxReplications)
        {
            yield return $"Stopped at max_replications before {point.Description.StopMetric} reached the precision asked for.";
        }

        if (point.Stop == StopReason.MetricNotMeasured)
        {
            yield return $"Stopped after {point.Replications} replications: this network has no {point.Description.StopMetric}. Choose another run.until.metric.";
        }
    }
}
