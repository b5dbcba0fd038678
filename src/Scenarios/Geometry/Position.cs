namespace NetSim.Scenarios.Geometry;

/// <summary>A point of the plane, in metres.</summary>
internal readonly record struct Position(double X, double Y)
{
    public static Position operator +(Position left, Position right) => new(left.X + right.X, left.Y + right.Y);

    public double DistanceTo(Position other) => Math.Sqrt(((X - other.X) * (X - other.X)) + ((Y - other.Y) * (Y - other.Y)));
}
