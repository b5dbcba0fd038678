using OxyPlot;
using OxyPlot.Axes;

namespace NetSim.Results.Plots;

/// <summary>A point of a curve, with its interval if it has one.</summary>
/// <param name="IsUpperBound">Nothing was seen, and Y is the most that the value can be. It is drawn as a hollow triangle, off the line.</param>
internal readonly record struct PlotPoint(double X, double Y, double Low = double.NaN, double High = double.NaN, bool IsUpperBound = false);

/// <param name="Name">Its entry in the legend; empty for none.</param>
internal sealed record PlotSeries(string Name, IReadOnlyList<PlotPoint> Points)
{
    public bool HasMarkers { get; init; }
}

/// <summary>Curves on two axes. Up to <see cref="Palette.Size"/> of them differ in colour and dashes both.</summary>
/// <param name="Title">The caption. It is in the SVG's metadata and not drawn, since a paper sets its own.</param>
internal sealed record LinePlot(string Title, PlotAxis X, PlotAxis Y, IReadOnlyList<PlotSeries> Series) : Plot(Title)
{
    private const double PlotHeight = 320, CategoryMargin = 64, CategoryHeight = 16, DotHeight = 10;

    protected override (PlotModel Model, double Height) Draw()
    {
        // Words need room, so categories run down the side and the values along the bottom.
        bool sideways = X.Categories is not null;
        PlotPoint[] points = [.. Series.SelectMany(series => series.Points)];
        PlotModel model = NewModel();
        model.Axes.Add(X.Build("x", sideways ? AxisPosition.Left : AxisPosition.Bottom, points.Select(point => point.X), padded: Series.Any(series => series.HasMarkers)));
        model.Axes.Add(Y.Build("y", sideways ? AxisPosition.Bottom : AxisPosition.Left, points.SelectMany(Extent), padded: true));
        for (int index = 0; index < Series.Count; index++)
        {
            double shift = sideways ? (index - ((Series.Count - 1) / 2.0)) * 0.7 / Series.Count : 0;
            model.Series.Add(new IntervalSeries(Series[index], index, shift, joined: !sideways, Y.IsLogarithmic) { Title = Label(Series[index].Name) });
        }

        double height = sideways ? CategoryMargin + (X.Categories!.Count * (CategoryHeight + (DotHeight * Series.Count))) : PlotHeight;
        return (model, height);
    }

    /// <summary>A limit from two or three replications can lie so far out that it would flatten the curves; it then runs off the plot.</summary>
    private IEnumerable<double> Extent(PlotPoint point) => Y.IsLogarithmic
        ? [point.Y, Math.Max(point.Low, point.Y / 10), point.High]
        : [point.Y, point.Low, point.Y > 0 ? Math.Min(point.High, 3 * point.Y) : point.High];
}
