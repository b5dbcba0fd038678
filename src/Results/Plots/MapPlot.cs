using NetSim.Results.Output;
using NetSim.Results.Tallies;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace NetSim.Results.Plots;

/// <summary>The nodes of one drop, to scale. Those that sent are coloured by the share of their packets that arrived.</summary>
internal sealed record MapPlot(string Title, IReadOnlyList<TallyGroup> Groups, IReadOnlyList<MappedNode> Nodes) : Plot(Title)
{
    private const int MostDots = 4000;
    private const double Side = 380, LeftMargin = 62, BottomMargin = 46;

    private static readonly (string Name, string Color, MarkerType Marker, Func<MappedNode, bool> Holds)[] Classes =
    [
        ("sent nothing", "#CCCCCC", MarkerType.Circle, node => node.Created == 0),
        ("all delivered", "#56B4E9", MarkerType.Circle, node => node.Created > 0 && node.Delivered == node.Created),
        ("90 % or more", "#0072B2", MarkerType.Circle, node => node.Delivered < node.Created && node.Delivered >= 0.9 * node.Created),
        ("50 to 90 %", "#E69F00", MarkerType.Diamond, node => node.Delivered < 0.9 * node.Created && node.Delivered >= 0.5 * node.Created),
        ("below 50 %", "#A63603", MarkerType.Square, node => node.Delivered < 0.5 * node.Created),
    ];

    protected override (PlotModel Model, double Height) Draw()
    {
        double span = Math.Max(1, Math.Max(Nodes.Max(node => node.X) - Nodes.Min(node => node.X), Nodes.Max(node => node.Y) - Nodes.Min(node => node.Y)));
        (string unit, double factor) = Readable.Prefixed("m", span / 4);
        PlotModel model = NewModel();
        model.PlotType = PlotType.Cartesian;
        model.Axes.Add(Axis("x", AxisPosition.Bottom, node => node.X));
        model.Axes.Add(Axis("y", AxisPosition.Left, node => node.Y));

        ILookup<string, MappedNode> byRole = Nodes.ToLookup(node => Groups[node.Group].Role is "base-station" or "relay" ? Groups[node.Group].Role : "");
        int stride = 1 + (byRole[""].Count() / (MostDots + 1));
        MappedNode[] senders = [.. byRole[""].Where((_, index) => index % stride == 0)];
        foreach ((string name, string color, MarkerType marker, Func<MappedNode, bool> holds) in Classes)
        {
            Add(name, senders.Where(holds), marker, senders.Length > 500 ? 2 : 3.5, OxyColor.Parse(color), OxyColors.Undefined);
        }

        Add("relay", byRole["relay"], MarkerType.Diamond, 4.5, OxyColors.White, OxyColors.Black);
        Add("base station", byRole["base-station"], MarkerType.Triangle, 6.5, OxyColors.Black, OxyColors.White);
        return (model, Side + BottomMargin + (Width - Side - LeftMargin));

        Axis Axis(string name, AxisPosition position, Func<MappedNode, float> coordinate)
        {
            double middle = (Nodes.Min(coordinate) + Nodes.Max(coordinate)) / 2;
            return new PlotAxis(name, unit).Build(name, position, [(middle - (span / 2)) * factor, (middle + (span / 2)) * factor], padded: true);
        }

        void Add(string name, IEnumerable<MappedNode> nodes, MarkerType marker, double size, OxyColor fill, OxyColor stroke)
        {
            var series = new ScatterSeries { Title = name, MarkerType = marker, MarkerSize = size, MarkerFill = fill, MarkerStroke = stroke, MarkerStrokeThickness = 1.2 };
            series.Points.AddRange(nodes.Select(node => new ScatterPoint(node.X * factor, node.Y * factor)));
            if (series.Points.Count > 0)
            {
                model.Series.Add(series);
            }
        }
    }
}
