using NetSim.Phy.Numerics;
using NetSim.Scenarios.Geometry;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Traffic;

[Variant("alarm", "An event spreads from a point, and each device that it reaches gets one packet.")]
internal sealed record AlarmTraffic : TrafficSpec
{
    [Key("How fast the event spreads.", Required = true, Above = 0)]
    public Speed Speed { get; init; } = new(1);

    [Key("Where it begins.", Name = "origin")]
    public Point Source { get; init; } = new();

    [Key("When it begins.", Min = 0)]
    public Duration Start { get; init; } = Duration.Zero;

    [Key("How far it spreads; without end if absent.", Above = 0)]
    public Distance? Radius { get; init; }

    [Key("The probability that a device that is reached reacts.", Min = 0, Max = 1)]
    public Ratio Probability { get; init; } = new(1);

    [Key("A device reacts late by up to this, uniformly.", Min = 0)]
    public Duration Jitter { get; init; } = Duration.Zero;

    public override bool NeedsPositions => true;

    public override void CheckGroup(NodeSpec group, Checks checks)
    {
        if (group.Position is null)
        {
            checks.Error(group, nameof(group.Position), "An alarm needs to know where the devices are.", "Add a position, such as { type: disc, radius: 500 m }.");
        }
    }

    /// <summary>As if it reached every device.</summary>
    public override double ExpectedPackets(TrafficContext context) => context.GroupSize * Probability.Value;

    public override Func<TrafficDevice, IEnumerable<double>> Prepare(TrafficContext context) => device =>
    {
        RandomStream random = StreamOf(context, device);
        double distance = device.Position.DistanceTo(Source.Position), travel = distance / Speed.MetresPerSecond * context.Time.SampleRate;
        return random.NextDouble() < Probability.Value && !(distance > Radius?.Metres)
            ? [Nudged(Start.InSamples(context.Time) + travel + (Jitter.InSamples(context.Time) * random.NextDouble()))]
            : [];
    };
}
