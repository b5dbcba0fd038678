using NetSim.Results.Metrics;
using NetSim.Results.Statistics;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Model;

namespace NetSim.Results.Estimates;

/// <summary>Why a sweep point has the number of replications that it has. The numbers are stored in run.db.</summary>
internal enum StopReason
{
    Unfinished = 0,
    Replications = 1,
    Precision = 2,
    MaxReplications = 3,

    /// <summary>The point has no such metric, as a network without relays has no errors at a relay.</summary>
    MetricNotMeasured = 4,
}

/// <summary>Decides when a sweep point has enough replications. It is shown them in index order, so the answer is always the same.</summary>
internal sealed class StopRule(RunSpec run, bool linksLast = false)
{
    /// <summary>Fewer give so rough a variance that a lucky one would stop the point.</summary>
    public const int MinReplications = 10;

    private readonly MetricInfo? _metric = run.Until is null ? null : MetricCatalogue.Find(run.Until.Metric);
    private ScopeEstimator? _estimator;

    public int Limit { get; } = run.Until?.MaxReplications ?? run.Replications;

    public int Count { get; private set; }

    /// <summary>How many replications the point will probably need in all. It guides the dispatch and the time left, never a result.</summary>
    public int Expected { get; private set; } = run.Until is null ? run.Replications : Math.Min(MinReplications, run.Until.MaxReplications);

    public StopReason Reason { get; private set; }

    public void Add(Tally tally)
    {
        Count++;
        Reason = _metric is null ? StopReason.Unfinished : Judge(tally, _metric);
        if (Reason == StopReason.Unfinished && Count == Limit)
        {
            Reason = _metric is null ? StopReason.Replications : StopReason.MaxReplications;
        }

        if (Reason != StopReason.Unfinished)
        {
            Expected = Count;
            _estimator = null;
        }
    }

    private StopReason Judge(Tally tally, MetricInfo watched)
    {
        _estimator ??= new ScopeEstimator(tally.Layout, 0, [watched], linksLast);
        _estimator.Add(tally, byBatch: false);
        if (Count < MinReplications)
        {
            return StopReason.Unfinished;
        }

        Estimate? estimate = _estimator.Measure(watched)?.Estimate;
        if (estimate is null && _estimator.HasDelivered && !watched.IsLoss)
        {
            return StopReason.MetricNotMeasured;
        }

        // The width falls with the root of the count. Without an event, or without a limit, this is NaN or infinite.
        double excess = estimate is { } known ? (known.High - known.Low) / 2 / (known.Value * run.Until!.Precision.Value) : double.NaN;
        Expected = double.IsFinite(excess) ? (int)Math.Min(Limit, Math.Max(Count + 1, Count * excess * excess)) : Limit;
        return excess <= 1 ? StopReason.Precision : StopReason.Unfinished;
    }
}
