using NetSim.Results.Estimates;
using NetSim.Results.Metrics;
using NetSim.Results.Store;

namespace NetSim.Results.Output;

/// <summary>The results as people read them: every metric of one point, or the leading metrics of every point.</summary>
internal static class ResultTables
{
    private const int Headlines = 4;

    public static TextTable OfPoint(PointResults point)
    {
        ResultRow[] rows = [.. RunNotes.Telling(point)];
        int first = rows.DistinctBy(row => row.Scope).Count() > 1 ? 0 : 1;
        TextColumn[] columns = [new("scope"), new("metric"), new("value", true), new("95 % interval"), new("events", true), new("trials", true)];
        return new TextTable(
            columns[first..],
            [.. rows.Select(row => new[] { row.Scope, row.Metric, Readable.Value(row), Readable.Interval(row), Readable.Count(row.Events), Readable.Count(row.Trials) }[first..])]);
    }

    public static TextTable OfSweep(RunResults results)
    {
        IReadOnlyList<AxisDescription> axes = results.Description.Axes;
        string[] metrics = [.. Leading(results).Take(Headlines).Select(metric => metric.Name)];
        return new TextTable(
            [
                new("point", true),
                .. axes.Select((axis, index) => new TextColumn(ShortKey(axis.Key, axes), results.Points[0].Description.Values[index].Number is not null)),
                new("replications", true),
                .. metrics.Take(1).SelectMany(metric => new TextColumn[] { new(metric, true), new("95 % interval") }),
                .. metrics.Skip(1).Select(metric => new TextColumn(metric, true)),
            ],
            [.. results.Points.Where(point => point.Replications > 0).Select(Row)]);

        string[] Row(PointResults point)
        {
            ResultRow?[] rows = [.. metrics.Select(metric => results.Find(metric, point.Index))];
            return
            [
                $"{point.Index}",
                .. axes.Zip(point.Description.Values, WithUnit),
                Readable.Count(point.Replications),
                .. rows.Take(1).SelectMany(row => row is null ? ["", ""] : new[] { Readable.Value(row), Readable.Interval(row) }),
                .. rows.Skip(1).Select(row => row is null ? "" : Readable.IsUpperBound(row) ? $"< {Readable.Number(row.High)} {row.Unit}".TrimEnd() : Readable.Value(row)),
            ];
        }
    }

    /// <summary>The metrics that say most about this run, the one that it was stopped by first.</summary>
    public static IEnumerable<MetricInfo> Leading(RunResults results)
    {
        // With one frame to a packet the delivery ratio only repeats the frame error rate, and the latency is the frame's length.
        bool network = results.Points.Any(point => results.Find("frame_error_rate", point.Index) is not { } frames
            ? point.Replications > 0
            : results.Find("delivery_ratio", point.Index) is { } packets && (packets.Trials != frames.Trials || packets.Events != frames.Trials - frames.Events));
        Metric[] order = network || !results.Rows.Any(row => row.Info.Id == Metric.BitErrorRate)
            ? [Metric.DeliveryRatio, Metric.LatencyMean, Metric.TransmissionsPerPacket, Metric.BitThroughput, Metric.FrameErrorRate]
            : [Metric.FrameErrorRate, Metric.RelayFrameErrorRate, Metric.MissedDetectionRate, Metric.BitErrorRate, Metric.BitThroughput];
        HashSet<Metric> measured = [.. results.Rows.Where(row => row.Events != 0 || row.Info.Id != Metric.MissedDetectionRate).Select(row => row.Info.Id)];
        return results.Points.Select(point => point.Description.StopMetric).OfType<string>().Select(MetricCatalogue.Find).OfType<MetricInfo>()
            .Concat(order.Select(MetricCatalogue.Of)).Distinct().Where(metric => measured.Contains(metric.Id));
    }

    public static string WithUnit(AxisDescription axis, AxisValue value) => value.Number is null ? value.Text : $"{value.Text} {axis.Unit}".TrimEnd();

    /// <summary>The shortest end of a key's path that says something and tells it from the other swept keys.</summary>
    public static string ShortKey(string key, IEnumerable<AxisDescription> axes)
    {
        string[] parts = key.Split('.');
        return Enumerable.Range(1, parts.Length).Select(count => string.Join('.', parts[^count..])).FirstOrDefault(
            end => end is not ("type" or "model" or "count" or "length") && !axes.Any(other => other.Key != key && $".{other.Key}".EndsWith($".{end}", StringComparison.Ordinal)),
            key);
    }
}
