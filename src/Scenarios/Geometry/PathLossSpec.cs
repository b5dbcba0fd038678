using NetSim.Phy.Numerics;

namespace NetSim.Scenarios.Geometry;

[Variants("type", Default = "log-distance")]
internal abstract record PathLossSpec : Spec
{
    public const double SpeedOfLight = 299_792_458;

    /// <summary>Whether <see cref="LossDb"/> differs from one replication to the next.</summary>
    public virtual bool IsRandom => false;

    /// <summary>The loss without shadowing, at a distance in metres and a carrier in hertz.</summary>
    /// <param name="link">The pair's own stream, the same in both directions.</param>
    public abstract double LossDb(double distance, double carrier, ref RandomStream link);

    /// <summary>20 log10(4 pi d f / c).</summary>
    protected static double FreeSpaceDb(double distance, double carrier) => 20 * Math.Log10(4 * Math.PI * distance * carrier / SpeedOfLight);
}

[Variant("free-space", "Friis's equation between isotropic antennas. Distances below 1 m count as 1 m.")]
internal sealed record FreeSpaceLoss : PathLossSpec
{
    public override double LossDb(double distance, double carrier, ref RandomStream link) => FreeSpaceDb(Math.Max(1, distance), carrier);
}

[Variant("log-distance", "A loss that grows with a power of the distance.")]
internal sealed record LogDistanceLoss : PathLossSpec
{
    [Key("The power of the distance.", Min = 1, Max = 8)]
    public double Exponent { get; init; } = 3.5;

    [Key("The distance at which the loss is reference_loss. Shorter ones count as this.", Min = 0.001, Max = Limits.Extent)]
    public Distance ReferenceDistance { get; init; } = new(1);

    [Key("The loss at the reference distance. If absent: that of free space at the carrier.", Min = 0, Max = 300)]
    public Decibels? ReferenceLoss { get; init; }

    public override double LossDb(double distance, double carrier, ref RandomStream link) =>
        (ReferenceLoss?.Db ?? FreeSpaceDb(ReferenceDistance.Metres, carrier)) + (10 * Exponent * Math.Log10(Math.Max(1, distance / ReferenceDistance.Metres)));
}

internal enum Sight
{
    Never,
    Always,
    Random,
}

/// <summary>3GPP TR 38.901, tables 7.4.1-1 and 7.4.2-1, for devices below 13 m, where the environment is 1 m high.</summary>
[Variant("urban-macro", "The urban macro cell of 3GPP TR 38.901. Distances below 10 m count as 10 m.")]
internal sealed record UrbanMacroLoss : PathLossSpec
{
    [Key("Whether links have a line of sight. With 'random' each is drawn with the standard's probability for its length.")]
    public Sight LineOfSight { get; init; } = Sight.Never;

    [Key("The height of the higher end of every link.", Min = 10, Max = 150)]
    public Distance StationHeight { get; init; } = new(25);

    [Key("The height of the lower end.", Min = 1.5, Max = 10)]
    public Distance DeviceHeight { get; init; } = new(1.5);

    public override bool IsRandom => LineOfSight == Sight.Random;

    public override double LossDb(double distance, double carrier, ref RandomStream link)
    {
        double ground = Math.Max(10, distance), rise = StationHeight.Metres - DeviceHeight.Metres;
        double logRange = Math.Log10((ground * ground) + (rise * rise)) / 2, carrierDb = 20 * Math.Log10(carrier / 1e9);
        double breakpoint = 4 * (StationHeight.Metres - 1) * (DeviceHeight.Metres - 1) * carrier / SpeedOfLight;
        double clear = 28 + carrierDb + (ground <= breakpoint ? 22 * logRange : (40 * logRange) - (9 * Math.Log10((breakpoint * breakpoint) + (rise * rise))));
        bool sees = LineOfSight == Sight.Always
            || (IsRandom && link.NextDouble() < (18 / ground) + (Math.Exp(-ground / 63) * (1 - (18 / ground))));
        return sees ? clear : Math.Max(clear, 13.54 + (39.08 * logRange) + carrierDb - (0.6 * (DeviceHeight.Metres - 1.5)));
    }
}
