using NetSim.Phy.Waveforms.Analysis;
using NetSim.Results.Plots;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace NetSim.Results.Waveforms;

/// <summary>An ambiguity function in bands of decibels, with dots at the grid's points.</summary>
/// <param name="Distance">From one grid point to the next along time, in symbols.</param>
internal sealed record AmbiguityPlot(string Title, double[,] Magnitudes, double Distance) : Plot(Title)
{
    private const double PlotHeight = 420;

    private static readonly (int Above, string Color)[] Bands = [(-60, "#E3EEF8"), (-40, "#B7D4EA"), (-20, "#6BAED6"), (-10, "#2B7BBA"), (-3, "#08306B")];

    protected override (PlotModel Model, double Height) Draw()
    {
        const double Step = 1.0 / PulseShapes.Steps;
        PlotModel model = NewModel();
        model.Axes.Add(new PlotAxis("Timing offset", "symbols").Build("x", AxisPosition.Bottom, [-WaveformCurves.Delays, WaveformCurves.Delays], padded: false));
        model.Axes.Add(new PlotAxis("Frequency offset", "spacings").Build("y", AxisPosition.Left, [-WaveformCurves.Shifts, WaveformCurves.Shifts], padded: false));
        foreach ((int above, string color) in Bands)
        {
            // Each band lies on the one before. Its cells are a little too wide, so that no seams show.
            var series = new RectangleBarSeries { Title = $"> {above} dB".Replace('-', '–'), FillColor = OxyColor.Parse(color), StrokeThickness = 0, LabelFormatString = "" };
            double least = Math.Pow(10, above / 20.0);
            for (int row = 0; row < Magnitudes.GetLength(0); row++)
            {
                for (int column = 0, first = 0; column <= Magnitudes.GetLength(1); column++)
                {
                    if (column == Magnitudes.GetLength(1) || Magnitudes[row, column] <= least)
                    {
                        if (column > first)
                        {
                            double x = (row * Step) - WaveformCurves.Delays, y = (-Step / 2) - WaveformCurves.Shifts;
                            series.Items.Add(new RectangleBarItem(x - (0.56 * Step), y + (first * Step), x + (0.56 * Step), y + (column * Step)));
                        }

                        first = column + 1;
                    }
                }
            }

            model.Series.Add(series);
        }

        var lattice = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = 2.5, MarkerFill = OxyColors.White, MarkerStroke = Palette.Ink, MarkerStrokeThickness = 1 };
        lattice.Points.AddRange(
            from x in Enumerable.Range(-2 * WaveformCurves.Delays, 4 * WaveformCurves.Delays).Select(point => point * Distance)
            where Math.Abs(x) < WaveformCurves.Delays
            from y in Enumerable.Range(1 - WaveformCurves.Shifts, (2 * WaveformCurves.Shifts) - 1)
            select new ScatterPoint(x, y));
        model.Series.Add(lattice);
        return (model, PlotHeight);
    }
}
