using OxyPlot;
using OxyPlot.Series;

namespace NetSim.Results.Plots;

/// <summary>A line with a bar for each interval and a hollow triangle for each upper bound.</summary>
internal sealed class IntervalSeries : LineSeries
{
    private const double Cap = 3, BoundSize = 5;

    private readonly PlotPoint[] _points;

    /// <param name="style">Its place in the palette.</param>
    /// <param name="shift">Moves it along x, so that series within one category do not hide each other.</param>
    public IntervalSeries(PlotSeries series, int style, double shift, bool joined, bool logarithmic)
    {
        _points = [.. series.Points.Select(point => point with { X = point.X + shift })];
        (XAxisKey, YAxisKey) = ("x", "y");
        Color = MarkerFill = Palette.Color(style);
        StrokeThickness = 1.6;
        LineStyle = joined ? LineStyle.Solid : LineStyle.None;
        Dashes = Palette.Dash(style);
        MarkerType = series.HasMarkers ? Palette.Marker(style) : MarkerType.None;
        MarkerSize = MarkerType is MarkerType.Circle or MarkerType.Square ? 3 : 3.6;
        EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy;
        Points.AddRange(_points.Select(point =>
            point.IsUpperBound || !double.IsFinite(point.Y) || (logarithmic && point.Y <= 0) ? DataPoint.Undefined : new DataPoint(point.X, point.Y)));
    }

    public override void Render(IRenderContext rc)
    {
        bool sideways = XAxis.IsVertical();
        ScreenVector across = sideways ? new(0, 1) : new(1, 0), down = sideways ? new(-1, 0) : new(0, 1);
        foreach (PlotPoint point in _points)
        {
            if (point.IsUpperBound)
            {
                ScreenPoint at = At(point.X, point.Y);
                ScreenPoint[] triangle = [at - (across * BoundSize), at + (across * BoundSize), at + (down * (1.7 * BoundSize))];
                rc.DrawPolygon(triangle, OxyColors.Undefined, Color, 1.3, EdgeRenderingMode);
            }
            else if (double.IsFinite(point.Low))
            {
                // A limit that is unknown or off the plot gets no cap.
                double high = double.IsFinite(point.High) ? point.High : double.PositiveInfinity;
                List<ScreenPoint> segments = [At(point.X, point.Low), At(point.X, high)];
                foreach (double limit in new[] { point.Low, high }.Where(limit => limit >= YAxis.ClipMinimum && limit <= YAxis.ClipMaximum))
                {
                    segments.AddRange(At(point.X, limit) - (across * Cap), At(point.X, limit) + (across * Cap));
                }

                rc.DrawLineSegments(segments, Color, 1, EdgeRenderingMode);
            }
        }

        base.Render(rc);
    }

    private ScreenPoint At(double x, double y) => Transform(new DataPoint(x, Math.Clamp(y, YAxis.ClipMinimum, YAxis.ClipMaximum)));
}
