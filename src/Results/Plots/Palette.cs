using OxyPlot;

namespace NetSim.Results.Plots;

/// <summary>Okabe and Ito's colours for colour-blind readers, each with its own dashes and marker for print in grey.</summary>
internal static class Palette
{
    public const int Size = 8;

    // Their yellow is too faint on white, so grey takes its place.
    private static readonly string[] Colors = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9", "#777777"];
    private static readonly double[]?[] Dashes = [null, [4, 2], [1, 1.5], [5, 1.5, 1, 1.5]];
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle];

    public static OxyColor Ink { get; } = OxyColor.Parse("#333333");

    public static OxyColor Color(int series) => OxyColor.Parse(Colors[series % Size]);

    public static double[]? Dash(int series) => Dashes[(series + (series / Size)) % Dashes.Length];

    public static MarkerType Marker(int series) => Markers[(series + (series / Markers.Length)) % Markers.Length];
}
