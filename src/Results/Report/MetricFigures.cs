using NetSim.Results.Metrics;
using NetSim.Results.Output;
using NetSim.Results.Plots;
using NetSim.Results.Store;
using NetSim.Results.Tallies;

namespace NetSim.Results.Report;

/// <summary>
/// Plots of the metrics that suit the sweep: curves against a numeric key with one for each value of the other keys,
/// dots against words, and the error rates side by side where nothing is swept.
/// </summary>
internal sealed class MetricFigures
{
    public const string ErrorSection = "Error rates", DeliverySection = "Delivery and throughput", LatencySection = "Latency";

    private const int MostPanels = 6, MostCategories = 30;

    /// <summary>These only scale or echo another figure, and are left to the table.</summary>
    private static readonly Metric[] NotPlotted = [Metric.PacketThroughput, Metric.LatencyMedian, Metric.Latency99];

    private readonly IReadOnlyList<ReportedPoint> _points;
    private readonly AxisDescription? _across;
    private readonly bool _numeric;

    public MetricFigures(IReadOnlyList<ReportedPoint> points)
    {
        _points = points;

        // Of the keys that every run sweeps: numbers before words, then the one with most values, then the last.
        _across = points[0].Run.Axes.Where(axis => !axis.Follows && points.All(point => point.ValueOf(axis) is not null) && Values(axis) > 1)
            .OrderBy(IsNumeric).ThenBy(Values).LastOrDefault();
        _numeric = _across is not null && IsNumeric(_across);

        bool IsNumeric(AxisDescription axis) => points.All(point => point.ValueOf(axis)!.Number is not null);

        int Values(AxisDescription axis) => points.DistinctBy(point => point.ValueOf(axis)).Count();
    }

    public IEnumerable<Figure> All()
    {
        Entry[] entries = [.. _points.SelectMany(point => point.Results.Rows.Where(row => row.Scope == TallyLayout.AllName).Select(row => new Entry(point, row)))];
        HashSet<(Metric, string)> telling = [.. _points.SelectMany(point => RunNotes.Telling(point.Results)).Select(row => (row.Info.Id, row.Scope))];
        ILookup<Metric, Entry> overall = entries.ToLookup(entry => entry.Row.Info.Id);
        ILookup<Metric, Entry> byScope = _points.SelectMany(point => point.Results.Rows.Select(row => new Entry(point, row)))
            .Where(entry => entry.Row.Scope != TallyLayout.AllName && telling.Contains((entry.Row.Info.Id, entry.Row.Scope))).ToLookup(entry => entry.Row.Info.Id);
        if (_points.Count == 1 && entries.Where(entry => entry.Row.Info.IsErrorRate).ToArray() is [_, ..] rates)
        {
            yield return new Figure(ErrorSection, "error_rates", Dots("Error rates", rates, entry => entry.Row.Info.Title, _ => "", "Rate"));
        }

        foreach (MetricInfo metric in MetricCatalogue.All.Except(NotPlotted.Select(MetricCatalogue.Of)))
        {
            bool main = metric.Id is Metric.FrameErrorRate or Metric.DeliveryRatio;
            bool varies = overall[metric.Id].DistinctBy(entry => entry.Row.Value).Count() > 1;
            IEnumerable<Figure> figures = _points.Count > 1 && (main || varies || (metric.IsErrorRate && overall[metric.Id].Any(entry => entry.Row.Value > 0)))
                ? Panels(metric, [.. overall[metric.Id]], byScope: false)
                : [];
            if (main || metric.Id is Metric.LatencyMean or Metric.BitThroughput || !overall.Contains(metric.Id))
            {
                figures = figures.Concat(Panels(metric, [.. byScope[metric.Id]], byScope: true));
            }

            foreach (Figure figure in figures)
            {
                yield return figure;
            }
        }
    }

    private static string SectionOf(MetricInfo metric) => metric.IsErrorRate ? ErrorSection : metric.Unit == "s" ? LatencySection : DeliverySection;

    private static (PlotAxis Axis, Func<ResultRow, double, PlotPoint> Point) ValueAxis(IReadOnlyList<Entry> entries, string title)
    {
        MetricInfo metric = entries[0].Row.Info;
        double most = entries.Max(entry => entry.Row.Value), least = entries.Min(entry => entry.Row.Value);
        (string unit, double factor) = Readable.Prefixed(metric.Unit, most);
        bool logarithmic = metric.IsErrorRate || metric.IsLoss || (metric.Kind is MetricKind.Mean or MetricKind.Percentile && least > 0 && most > 50 * least);
        var axis = new PlotAxis(title, unit) { IsLogarithmic = logarithmic, Minimum = !logarithmic && metric.Kind != MetricKind.Proportion ? 0 : null };
        return (axis, (row, x) => logarithmic && Readable.IsUpperBound(row)
            ? new PlotPoint(x, row.High * factor, IsUpperBound: true)
            : new PlotPoint(x, row.Value * factor, row.Low * factor, row.High * factor));
    }

    private static LinePlot Dots(string caption, IReadOnlyList<Entry> entries, Func<Entry, string> category, Func<Entry, string> series, string title)
    {
        string[] all = [.. entries.Select(category).Distinct()];
        List<string> categories = [.. all.Take(MostCategories)];
        (PlotAxis values, Func<ResultRow, double, PlotPoint> point) = ValueAxis(entries, title);
        return new LinePlot(
            all.Length > MostCategories ? $"{caption} (the first {MostCategories} of {all.Length})" : caption,
            new PlotAxis("") { Categories = categories },
            values,
            [
                .. entries.Where(entry => categories.Contains(category(entry))).GroupBy(series).Select(group =>
                    new PlotSeries(group.Key, [.. group.Select(entry => point(entry.Row, categories.IndexOf(category(entry))))]) { HasMarkers = true }),
            ]);
    }

    /// <summary>More curves than can be told apart are dealt out to several plots, by their first key where that is enough.</summary>
    private IEnumerable<Figure> Panels(MetricInfo metric, Entry[] entries, bool byScope)
    {
        IGrouping<string, Entry>[] curves = [.. entries.GroupBy(entry => SeriesOf(entry, byScope))];
        IGrouping<string?, IGrouping<string, Entry>>[] families = [.. curves.GroupBy(curve => curve.First().Point.LabelParts(_across).FirstOrDefault())];
        Entry[][] panels =
        [
            .. (curves.Length > Palette.Size && families.Length <= MostPanels ? families.SelectMany(family => family.Chunk(Palette.Size)) : curves.Chunk(Palette.Size))
                .Select(panel => panel.SelectMany(curve => curve).ToArray()),
        ];
        return panels.Take(MostPanels).Select((panel, index) =>
        {
            string caption = metric.Title + (byScope ? " by group and hop" : _across is not null && !_numeric ? $" by {AxisTitles.Title(_across).ToLowerInvariant()}" : "")
                + (panels.Length == 1 ? "" : $" ({index + 1} of {panels.Length}{(panels.Length > MostPanels ? $"; only {MostPanels} are drawn" : "")})");
            Plot plot = _numeric ? Curves(caption, panel, byScope) : Dots(caption, panel, entry => CategoryOf(entry, byScope), entry => SeriesOf(entry, byScope), metric.Title);
            return new Figure(SectionOf(metric), metric.Name + (byScope ? "-by-scope" : "") + (index > 0 ? $"-{index + 1}" : ""), plot);
        });
    }

    private string CategoryOf(Entry entry, bool byScope) =>
        byScope ? entry.Row.Scope : _across is null ? entry.Point.Label() : ResultTables.WithUnit(_across, entry.Point.ValueOf(_across)!);

    private string SeriesOf(Entry entry, bool byScope) => (_numeric, byScope) switch
    {
        (true, true) => string.Join(", ", entry.Point.LabelParts(_across).Append(entry.Row.Scope)),
        (false, true) => entry.Point.Label(),
        _ => _across is null ? "" : entry.Point.Label(except: _across),
    };

    private LinePlot Curves(string caption, Entry[] entries, bool byScope)
    {
        double[] xs = [.. entries.Select(X).Distinct().Order()];

        // Values such as 1, 10, 100 would crowd at one end of a linear axis.
        bool logarithmic = !_across!.Unit.StartsWith("dB", StringComparison.Ordinal) && xs.Length > 2 && xs[0] > 0 && xs[^1] >= 20 * xs[0] && xs[^1] - xs[^2] > 5 * (xs[1] - xs[0]);
        (PlotAxis values, Func<ResultRow, double, PlotPoint> point) = ValueAxis(entries, entries[0].Row.Info.Title);
        return new LinePlot(
            caption,
            new PlotAxis(AxisTitles.Title(_across), _across.Unit) { IsLogarithmic = logarithmic, Minimum = xs[0], Maximum = xs[^1] },
            values,
            [
                .. entries.GroupBy(entry => SeriesOf(entry, byScope)).Select(curve =>
                    new PlotSeries(curve.Key, [.. curve.OrderBy(X).Select(entry => point(entry.Row, X(entry)))]) { HasMarkers = true }),
            ]);

        double X(Entry entry) => entry.Point.ValueOf(_across!)!.Number!.Value;
    }

    private sealed record Entry(ReportedPoint Point, ResultRow Row);
}
