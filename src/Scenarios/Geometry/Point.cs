namespace NetSim.Scenarios.Geometry;

/// <summary>A point as a scenario writes it: <c>[100 m, 0 m]</c> or <c>{ x: 100 m }</c>.</summary>
internal sealed record Point : Spec
{
    [Key("The first coordinate. A point may also be written as [x, y].", Shorthand = true, Min = -Limits.Extent, Max = Limits.Extent)]
    public Distance X { get; init; }

    [Key("The second coordinate.", Shorthand = true, Min = -Limits.Extent, Max = Limits.Extent)]
    public Distance Y { get; init; }

    public Position Position => new(X.Metres, Y.Metres);
}
