using NetSim.Phy.Numerics;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Geometry;

/// <summary>Where the nodes of a group are.</summary>
[Variants("type", Default = "point")]
internal abstract record PositionSpec : Spec
{
    [Key("Another group. The nodes are shared out evenly among its members, and the layout is repeated with each of them as the origin.")]
    public string? Around { get; init; }

    /// <summary>The number of nodes that the layout has places for; null if any number will do.</summary>
    public virtual int? Places => null;

    /// <summary>The position of one of <paramref name="count"/> nodes, drawn from its own stream if the layout is random.</summary>
    public abstract Position Place(int index, int count, ref RandomStream random);
}

[Variant("point", "All nodes at one point. It may be written as [x, y].")]
internal sealed record PointPosition : PositionSpec
{
    [Key("The first coordinate.", Shorthand = true, Min = -Limits.Extent, Max = Limits.Extent)]
    public Distance X { get; init; }

    [Key("The second coordinate.", Shorthand = true, Min = -Limits.Extent, Max = Limits.Extent)]
    public Distance Y { get; init; }

    public override Position Place(int index, int count, ref RandomStream random) => new(X.Metres, Y.Metres);
}

[Variant("list", "A point for each node.")]
internal sealed record ListedPositions : PositionSpec
{
    [Key("The points. The list may also be written in place of this section.", Required = true, Shorthand = true)]
    public ValueList<Point> Points { get; init; } = [];

    public override int? Places => Points.Count;

    public override Position Place(int index, int count, ref RandomStream random) => Points[index].Position;
}

internal enum LengthUnit
{
    [Word("m")]
    Metres,
    [Word("km")]
    Kilometres,
}

[Variant("file", "A row of a CSV file for each node.")]
internal sealed record FilePositions : PositionSpec
{
    [Key("The CSV file, with the columns x and y, or with two columns and no header.", Required = true)]
    public InputFile File { get; init; } = null!;

    [Key("The column of the first coordinate, if it is not named x or easting.")]
    public string? XColumn { get; init; }

    [Key("The column of the second coordinate, if it is not named y or northing.")]
    public string? YColumn { get; init; }

    [Key("The unit of the coordinates. If absent, the one that the column's name ends in, as in x_km, or else metres.")]
    public LengthUnit? Unit { get; init; }

    public override int? Places => Read().Length;

    [Check]
    public void CheckFile(Checks checks) => checks.Read(this, nameof(File), Read);

    public override Position Place(int index, int count, ref RandomStream random) => Read()[index];

    private Position[] Read() =>
        File.Parsed(file => CoordinateReader.Read(file, XColumn, YColumn, Unit is { } unit ? Distance.Dimension.Find(Words.Of(unit)) : null), (XColumn, YColumn, Unit));
}
