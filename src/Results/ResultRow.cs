using NetSim.Results.Estimates;
using NetSim.Results.Metrics;

namespace NetSim.Results;

/// <summary>One metric in one scope at one sweep point: a row of results.csv.</summary>
public sealed class ResultRow
{
    internal ResultRow(int point, IReadOnlyDictionary<string, string> sweep, string scope, MetricInfo metric, Measurement measurement)
    {
        (Point, Sweep, Scope, Info) = (point, sweep, scope, metric);
        (Value, Low, High) = measurement.Estimate;
        (Events, Trials) = (measurement.Events, measurement.Trials);
    }

    /// <summary>The number of the sweep point, from 0.</summary>
    public int Point { get; }

    /// <summary>The bare number or word that each swept key has at this point, by the key's dotted path.</summary>
    public IReadOnlyDictionary<string, string> Sweep { get; }

    /// <summary><c>all</c>, a node group or a hop.</summary>
    public string Scope { get; }

    /// <summary>The metric's name, such as <c>frame_error_rate</c>.</summary>
    public string Metric => Info.Name;

    /// <summary>The unit of the value and its limits; empty for a ratio.</summary>
    public string Unit => Info.Unit;

    /// <summary>The estimate.</summary>
    public double Value { get; }

    /// <summary>The lower limit of the 95 % interval, or NaN where the data give none.</summary>
    public double Low { get; }

    /// <summary>The upper limit of the 95 % interval, or NaN where the data give none.</summary>
    public double High { get; }

    /// <summary>The errors, deliveries or other events that were counted; null for a metric that is not a count.</summary>
    public long? Events { get; }

    /// <summary>The frames, bits or packets that the value rests on; null for a mean over time.</summary>
    public long? Trials { get; }

    internal MetricInfo Info { get; }
}
