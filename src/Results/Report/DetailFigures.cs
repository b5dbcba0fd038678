using NetSim.Results.Estimates;
using NetSim.Results.Output;
using NetSim.Results.Plots;
using NetSim.Results.Tallies;

namespace NetSim.Results.Report;

/// <summary>Plots of what lies behind the metrics: latencies, time and space. Of a long sweep they show a few points, evenly spread.</summary>
internal static class DetailFigures
{
    public const string TimeSection = "Over time", SpaceSection = "In space";

    private const int MostCurves = 6, MostMaps = 4;

    private static readonly PlotAxis ShareAxis = new("Share of delivered packets") { Minimum = 0, Maximum = 1 };

    public static IEnumerable<Figure> Of(IReadOnlyList<ReportedPoint> points) =>
    [
        .. Latency([.. points.Where(point => point.Results.LatencyDistribution.Count > 0)]),
        .. Timelines([.. points.Where(point => point.Results.Timeline.Count > 1)]),
        .. Distances([.. points.Where(point => point.Results.Distances.Count > 1)]),
        .. Spread([.. points.Where(point => point.Results.Map.Count > 1)], MostMaps).Select(Map),
    ];

    private static ReportedPoint[] Spread(ReportedPoint[] points, int most) =>
        points.Length <= most ? points : [.. Enumerable.Range(0, most).Select(index => points[index * (points.Length - 1) / (most - 1)])];

    private static string Caption(string title, ReportedPoint[] points) => points.Length > MostCurves ? $"{title}, at {MostCurves} of {points.Length} points" : title;

    private static PlotSeries[] Curves(ReportedPoint[] points, Func<PointResults, IEnumerable<PlotPoint>> curve) =>
        [.. Spread(points, MostCurves).Select(point => new PlotSeries(point.Label(), [.. curve(point.Results)]))];

    private static IEnumerable<Figure> Latency(ReportedPoint[] points)
    {
        if (points.Length == 0)
        {
            yield break;
        }

        double[] longest = [.. Spread(points, MostCurves).Select(point => point.Results.LatencyDistribution[^1].Seconds)];
        double shortest = points.Min(point => point.Results.LatencyDistribution[0].Seconds);
        (string unit, double factor) = Readable.Prefixed("s", longest.Max());
        var axis = shortest > 0 && longest.Max() > 100 * shortest
            ? new PlotAxis("Latency", unit) { IsLogarithmic = true, Minimum = shortest * factor, Maximum = longest.Max() * factor }
            : new PlotAxis("Latency", unit) { Minimum = 0, Maximum = 1.05 * longest.Max() * factor };
        yield return new Figure(MetricFigures.LatencySection, "latency_distribution", new LinePlot(
            Caption("Distribution of latency", points),
            axis,
            ShareAxis,
            Curves(points, point => point.LatencyDistribution.Select(step => new PlotPoint(step.Seconds * factor, step.Share)))));
    }

    private static IEnumerable<Figure> Timelines(ReportedPoint[] points)
    {
        if (points.Length == 0)
        {
            yield break;
        }

        (string unit, double factor) = Readable.Prefixed("s", Spread(points, MostCurves).Max(point => point.Results.Timeline[^1].End));
        var time = new PlotAxis("Time", unit) { Minimum = 0 };
        var rate = new PlotAxis("Packets per second") { Minimum = 0 };
        yield return points.Length == 1
            ? new Figure(TimeSection, "traffic", new LinePlot("Packets created, delivered and lost", time, rate,
            [
                new("created", [.. Rate(points[0].Results, bin => bin.Arrivals)]),
                new("lost", [.. Rate(points[0].Results, bin => bin.Losses)]),
                new("delivered", [.. Rate(points[0].Results, bin => bin.Deliveries)]),
            ]))
            : new Figure(TimeSection, "traffic", new LinePlot(Caption("Packets delivered", points), time, rate, Curves(points, point => Rate(point, bin => bin.Deliveries))));
        yield return new Figure(TimeSection, "activity", new LinePlot(
            Caption("Activity", points), time, new PlotAxis("Devices on the air") { Minimum = 0 }, Curves(points, point => Steps(point, bin => bin.Active))));
        if (points.Any(point => point.Results.Timeline.Any(bin => bin.Backlog > 0)))
        {
            yield return new Figure(TimeSection, "backlog", new LinePlot(
                Caption("Backlog", points),
                time,
                new PlotAxis("Packets under way") { Minimum = 0 },
                Curves(points, point => point.Timeline.Select(bin => new PlotPoint(bin.End * factor, bin.Backlog)))));
        }

        IEnumerable<PlotPoint> Rate(PointResults point, Func<TimelineBin, double> count) => Steps(point, bin => count(bin) / (bin.End - bin.Start));

        // The run ends somewhere within the last bin, whose mean would show as a drop that never happened.
        IEnumerable<PlotPoint> Steps(PointResults point, Func<TimelineBin, double> value) =>
            point.Timeline.SkipLast(point.Timeline.Count > 10 ? 1 : 0).Select(bin => new PlotPoint((bin.Start + bin.End) / 2 * factor, value(bin)));
    }

    private static IEnumerable<Figure> Distances(ReportedPoint[] points)
    {
        if (points.Length > 0)
        {
            (string unit, double factor) = Readable.Prefixed("m", points.Max(point => point.Results.Distances[^1].To) / 2);
            PlotSeries[] curves = Curves(points, point => point.Distances.Select(bin => new PlotPoint((bin.From + bin.To) / 2 * factor, (double)bin.Delivered / bin.Created)));
            yield return new Figure(SpaceSection, "delivery_by_distance", new LinePlot(
                Caption("Delivery against distance", points),
                new PlotAxis("Distance to the destination", unit) { Minimum = 0 },
                new PlotAxis("Delivery ratio") { Minimum = 0, Maximum = 1 },
                [.. curves.Select(curve => curve with { HasMarkers = true })]));
        }
    }

    private static Figure Map(ReportedPoint point, int index)
    {
        IReadOnlyList<TallyGroup> groups = point.Results.Layout!.Groups;
        string caption = "Delivery by node in the first replication"
            + (point.Results.Map.Count < groups.Sum(group => group.Count) ? ", for a sample of the nodes" : "")
            + (point.Label() is { Length: > 0 } label ? $": {label}" : "");
        return new Figure(SpaceSection, index == 0 ? "map" : $"map-{index + 1}", new MapPlot(caption, groups, point.Results.Map));
    }
}
