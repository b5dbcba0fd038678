using NetSim.Results.Metrics;
using NetSim.Results.Store;
using NetSim.Results.Tallies;

namespace NetSim.Results.Estimates;

/// <summary>One bin of the timeline, as the mean over replications. Times are in seconds.</summary>
/// <param name="Active">The mean number of devices on the air.</param>
/// <param name="Backlog">Packets created and neither delivered nor lost by the end of the bin.</param>
internal readonly record struct TimelineBin(double Start, double End, double Arrivals, double Active, double Backlog, double Deliveries, double Losses);

/// <summary>Packets from sources within a range of distances, in metres, over all replications.</summary>
internal readonly record struct DistanceBin(double From, double To, long Created, long Delivered);

/// <summary>What one worker computed of a point.</summary>
internal sealed record Contribution(string Worker, int Replications, double Seconds);

/// <summary>
/// All that is reported about one sweep point. It rests on the stored replications up to the first that is missing,
/// since those that happen to finish early need not be typical.
/// </summary>
internal sealed class PointResults
{
    private const int LatencySteps = 200;
    private const int MappedPoints = 64;

    public PointResults(RunStore store, int index)
    {
        Index = index;
        Description = store.Description.Points[index];
        (Stop, Replications) = store.StateOf(index);
        Contributions = store.Contributions(index, Replications);

        ScopeEstimator[] scopes = [];
        BinnedSums? timeline = null;
        BinnedSums distances = Tally.NewDistances();
        foreach (Tally tally in store.Tallies(index, Replications))
        {
            if (Layout is null)
            {
                Layout = tally.Layout;
                scopes = [.. Enumerable.Range(0, Layout.ScopeCount).Select(scope => new ScopeEstimator(Layout, scope, MetricCatalogue.All, Description.LinksLast))];
                Batches = Replications == 1 ? tally.Batches : 0;
                Map = index < MappedPoints ? [.. tally.Map.Nodes] : [];
            }

            Array.ForEach(scopes, scope => scope.Add(tally, byBatch: Replications == 1));
            (timeline ??= Tally.NewTimeline(Layout)).Add(tally.Timeline);
            distances.Add(tally.Distances);
        }

        if (Layout is not null)
        {
            Rows = [.. RowsOf(scopes, Layout, store.Description)];
            Timeline = [.. TimelineOf(timeline!, Layout)];
            Distances = [.. DistancesOf(distances)];
            LatencyDistribution = [.. DistributionOf(scopes[0].Latencies!, Layout)];
        }
    }

    public int Index { get; }

    public PointDescription Description { get; }

    public StopReason Stop { get; }

    public int Replications { get; }

    /// <summary>With a single replication, the batches of time that its intervals come from; otherwise zero.</summary>
    public int Batches { get; }

    /// <summary>Null while no replication has finished.</summary>
    public TallyLayout? Layout { get; }

    /// <summary>The nodes of the first replication; empty without positions, and for all but the first points of a long sweep.</summary>
    public IReadOnlyList<MappedNode> Map { get; } = [];

    public IReadOnlyList<Contribution> Contributions { get; }

    public IReadOnlyList<ResultRow> Rows { get; } = [];

    public IReadOnlyList<TimelineBin> Timeline { get; } = [];

    public IReadOnlyList<DistanceBin> Distances { get; } = [];

    /// <summary>Points of the distribution function of the delivered packets' latency.</summary>
    public IReadOnlyList<(double Seconds, double Share)> LatencyDistribution { get; } = [];

    private static IEnumerable<DistanceBin> DistancesOf(BinnedSums sums) =>
        Enumerable.Range(0, sums.Count).Where(bin => sums[bin, 0] > 0).Select(bin => new DistanceBin(
            bin * sums.Width / Tally.DistanceUnitsPerMetre,
            (bin + 1) * sums.Width / Tally.DistanceUnitsPerMetre,
            (long)sums[bin, 0],
            (long)sums[bin, 1]));

    private static IEnumerable<(double, double)> DistributionOf(LatencyHistogram histogram, TallyLayout layout)
    {
        long below = 0, shown = 0;
        foreach (LatencyHistogram.Bin bin in histogram.Bins())
        {
            // Steps shrink with the share that is left, so that the tail keeps its shape.
            long upTo = below + bin.Count;
            if (below == 0 || upTo - shown >= Math.Min(histogram.Count / LatencySteps, (histogram.Count - upTo) / 4))
            {
                yield return (bin.Least / layout.TicksPerSecond, (double)below / histogram.Count);
                yield return (bin.Greatest / layout.TicksPerSecond, (double)upTo / histogram.Count);
                shown = upTo;
            }

            below = upTo;
        }
    }

    private IEnumerable<ResultRow> RowsOf(ScopeEstimator[] scopes, TallyLayout layout, RunDescription run)
    {
        var sweep = run.Axes.Zip(Description.Values).ToDictionary(pair => pair.First.Key, pair => pair.Second.Text).AsReadOnly();
        for (int scope = 0; scope < scopes.Length; scope++)
        {
            foreach (MetricInfo metric in MetricCatalogue.All)
            {
                if (scopes[scope].Measure(metric) is { } measurement)
                {
                    yield return new ResultRow(Index, sweep, layout.ScopeName(scope), metric, measurement);
                }
            }
        }
    }

    private IEnumerable<TimelineBin> TimelineOf(BinnedSums sums, TallyLayout layout)
    {
        Int128 backlog = 0;
        for (int bin = 0; bin < sums.Count; bin++)
        {
            backlog += sums[bin, TimelineColumn.Arrivals] - sums[bin, TimelineColumn.Deliveries] - sums[bin, TimelineColumn.Losses];
            yield return new TimelineBin(
                bin * sums.Width / layout.TicksPerSecond,
                (bin + 1) * sums.Width / layout.TicksPerSecond,
                Mean(sums[bin, TimelineColumn.Arrivals]),
                Mean(sums[bin, TimelineColumn.Airtime]) / sums.Width,
                Mean(backlog),
                Mean(sums[bin, TimelineColumn.Deliveries]),
                Mean(sums[bin, TimelineColumn.Losses]));
        }

        double Mean(Int128 sum) => (double)sum / Replications;
    }
}
