using System.Text;
using System.Xml.Linq;
using NetSim.Results.Estimates;
using NetSim.Results.Output;
using NetSim.Results.Store;
using NetSim.Results.Tallies;

namespace NetSim.Results.Report;

/// <summary>
/// report.html and the plots beside it. The page is built as a tree of elements, so no name from a scenario can
/// become markup, and it holds no script and loads nothing.
/// </summary>
internal static class HtmlReport
{
    private const int MostPointsInFull = 100, MostFiguresInOneSection = 9;

    private static readonly string[] Sections =
        [MetricFigures.ErrorSection, MetricFigures.DeliverySection, MetricFigures.LatencySection, DetailFigures.TimeSection, DetailFigures.SpaceSection];

    /// <summary>Writes the report of one run, or the overlay of several, each from another folder.</summary>
    public static void Write(IReadOnlyList<RunResults> results, string folder)
    {
        IReadOnlyList<ReportedRun> runs = ReportedRun.Of(results);
        Figure[] figures = [.. Figures(runs)];
        string plots = Path.Combine(folder, RunFolder.PlotsFolder);
        Directory.CreateDirectory(plots);
        foreach (Figure figure in figures)
        {
            RunFolder.Replace(Path.Combine(plots, $"{figure.Name}.svg"), stream => stream.Write(Encoding.UTF8.GetBytes(figure.Plot.ToSvg())));
        }

        string page = $"<!DOCTYPE html>\n{Page(runs, figures).ToString(SaveOptions.DisableFormatting)}\n";
        RunFolder.Replace(Path.Combine(folder, RunFolder.ReportFile), stream => stream.Write(Encoding.UTF8.GetBytes(page)));
    }

    public static IEnumerable<Figure> Figures(IReadOnlyList<ReportedRun> runs)
    {
        ReportedPoint[] points = [.. runs.SelectMany(run => run.Results.Points.Where(point => point.Rows.Count > 0).Select(point => new ReportedPoint(run, point)))];
        string? stamp = runs.All(run => run.Results.IsComplete) ? null : "Partial results";
        return points.Length == 0 ? [] : new MetricFigures(points).All().Concat(DetailFigures.Of(points)).Select(figure => figure with { Plot = figure.Plot with { Stamp = stamp } });
    }

    private static XElement Page(IReadOnlyList<ReportedRun> runs, Figure[] figures)
    {
        string title = runs.Count == 1 ? runs[0].Results.Description.Name : string.Join(" · ", runs.Select(run => run.Label));
        ILookup<string, Figure> bySection = figures.OrderBy(figure => Array.IndexOf(Sections, figure.Section))
            .ToLookup(figure => figures.Length > MostFiguresInOneSection ? figure.Section : "Plots");
        string[] sections = [.. bySection.Select(section => section.Key)];
        return Tag(
            "html",
            Attribute("lang", "en"),
            Tag(
                "head",
                new XElement("meta", Attribute("charset", "utf-8")),
                new XElement("meta", Attribute("name", "viewport"), Attribute("content", "width=device-width, initial-scale=1")),
                new XElement("meta", Attribute("http-equiv", "Content-Security-Policy"), Attribute("content", "default-src 'none'; style-src 'unsafe-inline'")),
                Tag("title", $"{title} – NetSim"),
                Tag("style", StyleSheet())),
            Tag(
                "body",
                Tag("h1", title),
                runs.Select(run => RunNotes.Partial(run.Results) is { } partial ? Tag("p", Attribute("class", "partial"), Prefixed(run, partial)) : null),
                Tag("nav", sections.Prepend("What was simulated").Append("Results").Select(section => Tag("a", Attribute("href", $"#{Anchor(section)}"), section))),
                Section("What was simulated", runs.Select(Setup)),
                sections.Select((section, index) => Section(
                    section,
                    index == 0 ? Tag("p", Attribute("class", "hint"), "Bars are 95 % intervals. A hollow triangle marks an upper bound where no error was seen.") : null,
                    Tag("div", Attribute("class", "figures"), bySection[section].Select(Shown)))),
                Section("Results", runs.Select(Tables))));
    }

    private static IEnumerable<XElement?> Setup(ReportedRun run)
    {
        RunResults results = run.Results;
        RunDescription description = results.Description;
        yield return run.Label.Length > 0 ? Tag("h3", run.Label) : null;
        yield return description.Summary is { } summary ? Tag("p", summary.ReplaceLineEndings(" ")) : null;
        yield return Tag("dl", Facts(results).SelectMany(fact => new[] { Tag("dt", fact.Name), Tag("dd", fact.Text) }));
        yield return RunNotes.Of(results).ToArray() is [_, ..] notes ? Tag("ul", Attribute("class", "notes"), notes.Select(note => Tag("li", note))) : null;
        yield return Tag(
            "details",
            Tag("summary", "The scenario, with its defaults"),
            new XElement("pre", string.Join('\n', description.ScenarioYaml.Split('\n').Select(PlainText.Printable))));
    }

    private static IEnumerable<(string Name, string Text)> Facts(RunResults results)
    {
        RunDescription description = results.Description;
        TallyLayout[] layouts = [.. results.Points.Select(point => point.Layout).OfType<TallyLayout>()];
        if (layouts.Length > 0)
        {
            yield return ("Nodes", string.Join(", ", layouts.SelectMany(layout => layout.Groups).GroupBy(group => (group.Name, group.Role))
                .Select(group => $"{group.Key.Name} ({Range(group.Select(each => each.Count), count => Readable.Count(count))} × {group.Key.Role})")));
            yield return ("Spectrum", Range(layouts.Select(layout => layout.Bandwidth), hertz => Readable.Quantity(hertz, "Hz")));
            yield return ("Replications", $"{Range(results.Points.Select(point => point.Replications), count => Readable.Count(count))}{(results.Points.Count > 1 ? " a point" : "")}, "
                + $"of {Range(layouts.Select(layout => layout.Duration / layout.TicksPerSecond), seconds => Readable.Quantity(seconds, "s"))} each");
        }

        foreach ((int index, AxisDescription axis) in description.Axes.Index())
        {
            string[] values = [.. description.Points.Select(point => ResultTables.WithUnit(axis, point.Values[index])).Distinct()];
            yield return (index == 0 ? "Sweep" : "", $"{axis.Key}: {string.Join(", ", values.Length > 12 ? [.. values[..6], "…", values[^1]] : values)}");
        }

        yield return ("Run", $"seed {description.Seed}, fingerprint {results.Fingerprint}, NetSim {NetSimVersion.ReleaseOf(description.Build)}");

        static string Range<T>(IEnumerable<T> values, Func<T, string> show) =>
            show(values.Min()!) == show(values.Max()!) ? show(values.Min()!) : $"{show(values.Min()!)} to {show(values.Max()!)}";
    }

    private static XElement Shown(Figure figure) => Tag(
        "figure",
        Attribute("id", figure.Name),
        Tag("figcaption", figure.Plot.Title, " ", Tag("a", Attribute("href", $"{RunFolder.PlotsFolder}/{figure.Name}.svg"), "SVG")),
        figure.Plot.ToElement(figure.Name));

    private static IEnumerable<XElement?> Tables(ReportedRun run)
    {
        RunResults results = run.Results;
        yield return run.Label.Length > 0 ? Tag("h3", run.Label) : null;
        if (results.Points.Count == 1)
        {
            yield return Table(ResultTables.OfPoint(results.Points[0]));
            yield break;
        }

        yield return Table(ResultTables.OfSweep(results));
        foreach (PointResults point in results.Points.Where(point => point.Rows.Count > 0).Take(MostPointsInFull))
        {
            string label = new ReportedPoint(run with { Label = "" }, point).Label();
            yield return Tag("details", Tag("summary", $"All metrics at point {point.Index}: {label}"), Table(ResultTables.OfPoint(point)));
        }

        yield return results.Points.Count > MostPointsInFull ? Tag("p", Attribute("class", "hint"), $"The other points are in {RunFolder.ResultsFile}.") : null;
    }

    private static XElement Table(TextTable table)
    {
        return Tag(
            "div",
            Attribute("class", "table"),
            Attribute("tabindex", "0"),
            Tag("table", Tag("thead", Row("th", table.Columns.Select(column => column.Heading))), Tag("tbody", table.Rows.Select(row => Row("td", row)))));

        XElement Row(string tag, IEnumerable<string> cells) =>
            Tag("tr", cells.Select((cell, column) => Tag(tag, table.Columns[column].IsNumeric ? Attribute("class", "number") : null, cell)));
    }

    private static string Prefixed(ReportedRun run, string text) => run.Label.Length > 0 ? $"{run.Label}: {text}" : text;

    private static string Anchor(string section) => "section-" + section.ToLowerInvariant().Replace(' ', '-');

    private static XElement Section(string title, params object?[] content) => Tag("section", Attribute("id", Anchor(title)), Tag("h2", title), content);

    /// <summary>The empty text keeps an element from being written as self-closing, which HTML would misread.</summary>
    private static XElement Tag(string name, params object?[] content) => new(name, content.Select(part => part is string text ? PlainText.Printable(text) : part), "");

    private static XAttribute Attribute(string name, string value) => new(name, value);

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd().ReplaceLineEndings(" ");
    }
}
