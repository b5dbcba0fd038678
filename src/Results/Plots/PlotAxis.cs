using System.Globalization;
using OxyPlot;
using OxyPlot.Axes;

namespace NetSim.Results.Plots;

/// <summary>An axis, which fits its data unless given limits.</summary>
internal sealed record PlotAxis(string Title, string Unit = "")
{
    private const int LongestCategory = 30;

    public bool IsLogarithmic { get; init; }

    public double? Minimum { get; init; }

    public double? Maximum { get; init; }

    /// <summary>For an x axis of words: the word at 0, 1, 2 and so on.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <param name="padded">Leaves room for markers at the ends.</param>
    public Axis Build(string key, AxisPosition position, IEnumerable<double> data, bool padded)
    {
        double[] values = [.. data.Where(value => double.IsFinite(value) && (!IsLogarithmic || value > 0)).DefaultIfEmpty(1)];
        double least = Minimum ?? values.Min(), most = Math.Max(least, Maximum ?? values.Max());
        Axis axis = Categories is not null ? Words(Categories) : IsLogarithmic ? Logarithmic(least, most) : Linear(least, most, padded ? 0.04 : 0, position);
        (axis.Key, axis.Position) = (key, position);
        axis.Title = Plot.Label(Unit.Length == 0 ? Title : $"{Title} ({Unit})");
        axis.ClipTitle = false;
        (axis.AxisTitleDistance, axis.AxisTickToLabelDistance) = (7, 5);
        axis.TickStyle = Categories is null ? TickStyle.Inside : TickStyle.None;
        (axis.MajorTickSize, axis.TicklineColor, axis.MinorTicklineColor) = (5, Palette.Ink, Palette.Ink);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, OxyColor.Parse("#DDDDDD"));
        return axis;
    }

    private static LinearAxis Words(IReadOnlyList<string> words) => new()
    {
        Minimum = -0.5,
        Maximum = words.Count - 0.5,
        StartPosition = 1,
        EndPosition = 0,
        MajorStep = 1,
        MinorStep = 1,
        LabelFormatter = value => Plot.Label(words.ElementAtOrDefault((int)Math.Round(value)) ?? "", LongestCategory) ?? "",
    };

    private static string Plain(double value) =>
        value.ToString(Math.Abs(value) is 0 or (>= 1e-4 and < 1e7) ? "0.##########" : "0.###e0", CultureInfo.InvariantCulture).Replace('-', '−');

    private static LinearAxis Linear(double least, double most, double padding, AxisPosition position)
    {
        if (most - least <= 1e-9 * Math.Abs(most))
        {
            double half = most == 0 ? 1 : Math.Abs(most) / 10;
            (least, most) = (least == 0 ? 0 : least - half, most + half);
        }

        double margin = padding * (most - least);
        return new LinearAxis
        {
            Minimum = least - margin,
            Maximum = most + margin,
            IntervalLength = position == AxisPosition.Bottom ? 55 : 40,
            MinorTickSize = 0,
            LabelFormatter = value => Plain(Math.Abs(value) < 1e-9 * (most - least) ? 0 : value),
        };
    }

    /// <summary>Values run over whole decades, as error curves do in print; a swept key fits its own range.</summary>
    private DecadeAxis Logarithmic(double least, double most)
    {
        double low = Math.Floor(Math.Log10(least) + 1e-9), high = Math.Max(low + 1, Math.Ceiling(Math.Log10(most) - 1e-9));
        double margin = Math.Pow(10, 0.02 * (high - low));
        bool fitted = Minimum is not null && Maximum is not null && most >= 10 * least;
        bool narrow = high - low == 1 && low >= -3 && high <= 4;
        return new DecadeAxis(narrow ? [1, 2, 5] : [1])
        {
            Minimum = fitted ? least / margin : Math.Min(Math.Pow(10, low), least / margin),
            Maximum = fitted ? most * margin : Math.Max(Math.Pow(10, high), most * margin),
            MinorTickSize = 3,
            MinorGridlineStyle = LineStyle.Solid,
            MinorGridlineColor = OxyColor.Parse("#F2F2F2"),
            LabelFormatter = value => narrow || (fitted && low >= -3 && high <= 4) ? Plain(value) : $"10^{{{(int)Math.Round(Math.Log10(value))}}}".Replace('-', '−'),
        };
    }

    /// <summary>Labels at the given multiples of each power of ten, and minor ticks at the others.</summary>
    private sealed class DecadeAxis(int[] labelled) : LogarithmicAxis
    {
        public override void GetTickValues(out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            int low = (int)Math.Floor(Math.Log10(ClipMinimum)), count = (int)Math.Ceiling(Math.Log10(ClipMaximum)) - low + 1, step = 1 + (count / 12);
            double[] decades = [.. Enumerable.Range(low, count).Where(power => power % step == 0).Select(power => Math.Pow(10, power))];
            majorLabelValues = majorTickValues = [.. decades.SelectMany(decade => labelled.Select(digit => digit * decade)).Where(Shows)];
            minorTickValues = step > 1 ? [] : [.. decades.SelectMany(decade => Enumerable.Range(2, 8).Select(digit => digit * decade)).Where(Shows)];
        }

        private bool Shows(double value) => value >= ClipMinimum * (1 - 1e-9) && value <= ClipMaximum * (1 + 1e-9);
    }
}
