using NetSim.Phy.Numerics;

namespace NetSim.Scenarios.Geometry;

internal enum Spread
{
    Even,
    Random,
}

/// <summary>A layout about a centre.</summary>
internal abstract record CentredLayout : PositionSpec
{
    [Key("The centre of the layout.")]
    public Point Centre { get; init; } = new();

    public sealed override Position Place(int index, int count, ref RandomStream random) => Centre.Position + FromCentre(index, count, ref random);

    protected abstract Position FromCentre(int index, int count, ref RandomStream random);

    /// <param name="turns">The angle, anticlockwise from the x axis, as a share of the full circle.</param>
    protected static Position Polar(double radius, double turns) => new(radius * double.CosPi(2 * turns), radius * double.SinPi(2 * turns));
}

[Variant("disc", "At random, uniformly over a disc or an annulus.")]
internal sealed record DiscLayout : CentredLayout
{
    [Key("The radius of the disc.", Required = true, Above = 0, Max = Limits.Extent)]
    public Distance Radius { get; init; }

    [Key("No node is nearer to the centre than this.", Min = 0)]
    public Distance InnerRadius { get; init; }

    [Check]
    public void CheckRadii(Checks checks)
    {
        if (InnerRadius.Metres > Radius.Metres)
        {
            checks.Error(this, nameof(InnerRadius), $"This is more than the radius, {Radius}.", "Make it smaller.");
        }
    }

    protected override Position FromCentre(int index, int count, ref RandomStream random)
    {
        double inner = InnerRadius.Metres * InnerRadius.Metres, outer = Radius.Metres * Radius.Metres;
        return Polar(Math.Sqrt(inner + ((outer - inner) * random.NextDouble())), random.NextDouble());
    }
}

[Variant("ring", "On a circle.")]
internal sealed record RingLayout : CentredLayout
{
    [Key("The radius of the circle.", Required = true, Above = 0, Max = Limits.Extent)]
    public Distance Radius { get; init; }

    [Key("Whether the nodes are evenly spaced or at random angles.")]
    public Spread Spread { get; init; } = Spread.Even;

    [Key("The direction of the first node, anticlockwise from the x axis.", Min = -360, Max = 360)]
    public Angle Angle { get; init; }

    [Check]
    public void CheckAngle(Checks checks)
    {
        if (Spread == Spread.Random)
        {
            checks.Refuse(this, "to nodes at random angles", nameof(Angle));
        }
    }

    protected override Position FromCentre(int index, int count, ref RandomStream random) =>
        Polar(Radius.Metres, Spread == Spread.Random ? random.NextDouble() : (Angle.Degrees / 360) + ((double)index / count));
}

[Variant("grid", "On a square grid, row by row.")]
internal sealed record GridLayout : CentredLayout
{
    [Key("The distance between neighbours.", Required = true, Above = 0, Max = Limits.Extent)]
    public Distance Spacing { get; init; }

    [Key("The nodes in a row; if absent, as many as make the grid square.", Min = 1, Max = Limits.Devices)]
    public int? Columns { get; init; }

    protected override Position FromCentre(int index, int count, ref RandomStream random)
    {
        int columns = Math.Min(count, Columns ?? (int)Math.Ceiling(Math.Sqrt(count))), rows = (count + columns - 1) / columns;
        (int row, int column) = Math.DivRem(index, columns);
        return new Position((column - ((columns - 1) / 2.0)) * Spacing.Metres, (row - ((rows - 1) / 2.0)) * Spacing.Metres);
    }
}

[Variant("hexagonal", "On the sites of a hexagonal network: the centre, then ring after ring, so that 7, 19 and 37 nodes fill whole rings.")]
internal sealed record HexagonalLayout : CentredLayout
{
    [Key("The distance between neighbouring sites.", Required = true, Above = 0, Max = Limits.Extent)]
    public Distance Spacing { get; init; }

    protected override Position FromCentre(int index, int count, ref RandomStream random)
    {
        if (index == 0)
        {
            return default;
        }

        // Ring r holds the sites from 3 r (r - 1) + 1 on: r along each of its six sides.
        int ring = (int)((3 + Math.Sqrt((12.0 * index) - 3)) / 6);
        (int side, int step) = Math.DivRem(index - (3 * ring * (ring - 1)) - 1, ring);
        return Polar(ring * Spacing.Metres, side / 6.0) + Polar(step * Spacing.Metres, (side + 2) / 6.0);
    }
}

[Variant("cell", "At random, uniformly over one cell of a hexagonal network. With 'around', the cells tile it.")]
internal sealed record CellLayout : CentredLayout
{
    [Key("The distance between neighbouring sites, which is the width of the cell.", Required = true, Min = 0.001, Max = Limits.Extent)]
    public Distance Spacing { get; init; }

    [Key("No node is nearer to the centre than this.", Min = 0)]
    public Distance InnerRadius { get; init; }

    [Check]
    public void CheckRadius(Checks checks)
    {
        if (InnerRadius.Metres > Spacing.Metres / 2)
        {
            checks.Error(this, nameof(InnerRadius), "This circle does not fit in the cell.", "Make it at most half the spacing.");
        }
    }

    protected override Position FromCentre(int index, int count, ref RandomStream random)
    {
        // A hexagon is three rhombi, each spanned by two corners a third of a turn apart.
        double corner = Spacing.Metres / Math.Sqrt(3);
        while (true)
        {
            double turns = (1.0 / 12) + (random.NextInt(3) / 3.0);
            Position place = Polar(corner * random.NextDouble(), turns) + Polar(corner * random.NextDouble(), turns + (1.0 / 3));
            if (place.DistanceTo(default) >= InnerRadius.Metres)
            {
                return place;
            }
        }
    }
}

[Variant("line", "On a straight line.")]
internal sealed record LineLayout : PositionSpec
{
    [Key("One end.")]
    public Point From { get; init; } = new();

    [Key("The other end.", Required = true)]
    public Point To { get; init; } = new();

    [Key("Whether the nodes are evenly spaced, with one at each end, or at random. A single node, evenly spaced, is in the middle.")]
    public Spread Spread { get; init; } = Spread.Even;

    public override Position Place(int index, int count, ref RandomStream random)
    {
        double share = Spread == Spread.Random ? random.NextDouble() : count == 1 ? 0.5 : (double)index / (count - 1);
        return From.Position + new Position((To.X.Metres - From.X.Metres) * share, (To.Y.Metres - From.Y.Metres) * share);
    }
}
