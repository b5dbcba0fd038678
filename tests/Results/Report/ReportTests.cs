using System.Globalization;
using System.Xml.Linq;
using NetSim.Results.Plots;
using NetSim.Results.Report;
using NetSim.Results.Store;
using NetSim.Results.Tallies;

namespace NetSim.Results.Tests.Report;

public sealed class ReportTests
{
    private static readonly (string, string, string[]) Snr = ("channel.esn0", "dB", ["0", "5", "10"]), Detector = ("nodes.station.receiver.activity", "", ["gomp", "music"]);

    [Fact]
    public void A_number_and_a_word_give_a_curve_for_each_word_with_bounds_where_nothing_was_seen()
    {
        LinePlot plot = PlotOf("frame_error_rate", Run(Snr, Detector));

        Assert.Equal(("Es/N0", "dB", true), (plot.X.Title, plot.X.Unit, plot.Y.IsLogarithmic));
        Assert.Equal(["gomp", "music"], plot.Series.Select(series => series.Name));
        Assert.Equal([(0, 0.01), (5, 0.03), (10, 0.05)], plot.Series[1].Points.Select(point => (point.X, point.Y)));
        Assert.True(plot.Series[0].Points[0] is { IsUpperBound: true, Y: > 0.018 and < 0.019 });
    }

    [Fact]
    public void A_key_that_steps_with_another_makes_no_curves_of_its_own()
    {
        RunDescription grid = MadeUpRuns.Describe(Snr, ("phy.payload", "bit", ["1", "2", "3"]));
        RunDescription linked = grid with { Axes = [grid.Axes[0], grid.Axes[1] with { Follows = true }], Points = [grid.Points[0], grid.Points[4], grid.Points[8]] };
        Assert.Equal([0, 5, 10], PlotOf("frame_error_rate", MadeUpRuns.Run(linked, 2, MadeUpFrames)).Series.Single().Points.Select(point => point.X));
    }

    [Fact]
    public void Words_alone_become_categories() => Assert.Equal(["gomp", "music"], PlotOf("frame_error_rate", Run(Detector)).X.Categories);

    [Fact]
    public void Without_a_sweep_the_error_rates_stand_side_by_side() => Assert.Equal(["Frame error rate"], PlotOf("error_rates", Run()).X.Categories);

    [Fact]
    public void Values_that_grow_by_factors_get_a_logarithmic_axis()
    {
        Assert.True(PlotOf("frame_error_rate", Run(("nodes.near.count", "", ["10", "100", "1000"]))).X.IsLogarithmic);
        Assert.False(PlotOf("frame_error_rate", Run(("nodes.near.count", "", ["10", "500", "1000"]))).X.IsLogarithmic);
    }

    [Fact]
    public void Too_many_curves_are_dealt_out_to_several_plots()
    {
        RunResults run = Run(Detector, ("phy.modulation", "", ["a", "b", "c", "d", "e"]), Snr);
        Assert.All(PlotOf("frame_error_rate", run).Series, series => Assert.StartsWith("gomp, ", series.Name));
        Assert.Equal(5, PlotOf("frame_error_rate-2", run).Series.Count(series => series.Name.StartsWith("music, ", StringComparison.Ordinal)));
    }

    [Fact]
    public void Runs_share_an_axis_only_if_they_sweep_the_same_key_in_the_same_unit()
    {
        using var folder = new ScratchFolder();
        RunResults[] runs = [.. new[] { ("before", "ms"), ("after", "ms"), ("other", "s") }.Select(run =>
            MadeUpRuns.Run(MadeUpRuns.Describe(("run.duration", run.Item2, ["1", "2"])), 2, MadeUpFrames, folder[run.Item1]))];

        Assert.Equal(["before", "after"], PlotOf("frame_error_rate", runs[..2]).Series.Select(series => series.Name));
        Assert.Equal(
            ["after, duration 1 ms", "after, duration 2 ms", "other, duration 1 s", "other, duration 2 s"], PlotOf("frame_error_rate", runs[1..]).X.Categories);
    }

    [Fact]
    public void Names_from_a_scenario_stay_text_in_the_page_and_its_plots()
    {
        const string Name = "</text><b>x^{2} & \u001b[31m";
        using var folder = new ScratchFolder();
        RunDescription run = MadeUpRuns.Describe(($"nodes.{Name}.role", "", [Name, "b"]), Snr) with { Name = Name, Summary = Name, ScenarioYaml = Name };
        TallyLayout layout = MadeUpRuns.Layout with { Groups = [new(Name, "sensor", 10), new("far", "sensor", 10)] };
        MadeUpRuns.Run(run, 2, (tally, point) => Array.ForEach([0, 1], group => MadeUpRuns.Frames(tally, point + group, group)), folder.Root, layout);

        XElement page = XElement.Parse(folder.Read("report.html")["<!DOCTYPE html>".Length..]);
        Assert.Equal("</text><b>x^{2} & \uFFFD[31m", page.Descendants("h1").Single().Value);
        Assert.All(Directory.GetFiles(folder["plots"]).Select(path => XElement.Load(path)).Append(page), tree => Assert.DoesNotContain(tree.Descendants(), element => element.Name.LocalName == "b"));
        Assert.Contains(XElement.Load(folder["plots/frame_error_rate.svg"]).Descendants(), element => element.Value.Replace("\u200B", "").StartsWith("</text><b>x^{2}", StringComparison.Ordinal));
    }

    [Fact]
    public void Markers_lie_where_the_axis_labels_say()
    {
        XElement svg = new LinePlot("", new PlotAxis("x"), new PlotAxis("y") { IsLogarithmic = true }, [new("", [new(0, 1), new(10, 0.01), new(20, 0.001)]) { HasMarkers = true }]).ToElement("plot");
        (double X, double Y)[] markers = [.. Named("ellipse").Select(marker => (Number(marker.Attribute("cx")!.Value), Number(marker.Attribute("cy")!.Value)))];
        string label = Named("text").Single(text => text.Value == "20").Attribute("transform")!.Value;

        Assert.Equal(2, (markers[1].Y - markers[0].Y) / (markers[2].Y - markers[1].Y), 0.01);
        Assert.Equal(Number(label.Split('(', ',')[1]), markers[2].X, 0.5);

        IEnumerable<XElement> Named(string name) => svg.Descendants(svg.Name.Namespace + name);

        static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(1e-300, true)]
    [InlineData(double.NaN, false)]
    [InlineData(1e30, false)]
    public void A_lone_awkward_value_still_gives_a_plot(double value, bool logarithmic)
    {
        string svg = new LinePlot("", new PlotAxis("x"), new PlotAxis("y") { IsLogarithmic = logarithmic }, [new("s", [new(1, value, 0, value)]) { HasMarkers = true }]).ToSvg();
        Assert.DoesNotContain("NaN", svg);
        Assert.Contains(">y<", svg);
    }

    [Fact]
    public void Positions_give_a_map_with_its_classes()
    {
        RunResults run = MadeUpRuns.Run(1, tally =>
        {
            MadeUpRuns.Frames(tally, 1);
            Array.ForEach([.. Enumerable.Range(0, 21)], node => tally.PlaceNode(node / 10, node, 10 * node, node * node));
        });
        string svg = HtmlReport.Figures(ReportedRun.Of([run])).Single(figure => figure.Name == "map").Plot.ToSvg();
        Assert.All(["all delivered", "90 % or more", "sent nothing", "base station", "x (m)"], label => Assert.Contains($">{label}<", svg));
        Assert.DoesNotContain("below 50 %", svg);
    }

    private static void MadeUpFrames(Tally tally, int point) => MadeUpRuns.Frames(tally, point);

    private static RunResults Run(params (string, string, string[])[] axes) => MadeUpRuns.Run(MadeUpRuns.Describe(axes), 2, MadeUpFrames);

    private static LinePlot PlotOf(string name, params RunResults[] runs) => (LinePlot)HtmlReport.Figures(ReportedRun.Of(runs)).Single(figure => figure.Name == name).Plot;
}
