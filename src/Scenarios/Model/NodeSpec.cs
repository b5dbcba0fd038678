using NetSim.Scenarios.Traffic;

namespace NetSim.Scenarios.Model;

internal enum Role
{
    Sensor,
    Terminal,
    Relay,
    BaseStation,
}

internal sealed partial record NodeSpec
{
    [Key("What the nodes do. Sensors send, base stations receive, terminals do both, and relays pass on.", Required = true)]
    public Role Role { get; init; }

    [Key("The number of nodes in the group.", Min = 1, Max = Limits.Devices)]
    public int Count { get; init; } = 1;

    [Key("The group that the packets are for. It may be left out where there is one group of base stations.")]
    public string? To { get; init; }

    [Key("When packets are created.")]
    public TrafficSpec? Traffic { get; init; }

    [Key("When a packet may be sent, and what happens if it does not arrive.")]
    public AccessSpec Access { get; init; } = new();

    [Key("A clock that drifts, which adds to the timing and frequency offsets.")]
    public ClockSpec? Clock { get; init; }

    [Key("The power drawn from the battery, for the energy per packet.")]
    public ConsumptionSpec Consumption { get; init; } = new();

    [Key("Makes this group's frames stronger or weaker at every receiver.", Min = -200, Max = 200)]
    public Decibels Gain { get; init; }

    [Key("Keys that replace those of the top-level phy for the frames that this group sends.")]
    public PhySpec? Phy { get; init; }

    [Key("How the nodes receive.")]
    public ReceiverSpec Receiver { get; init; } = new();
}

internal sealed partial record PhySpec
{
    [Key("Silence after each frame, which lengthens the slot and keeps late echoes out of the next.", Min = 0, Units = TimeUnits.Seconds | TimeUnits.Symbols | TimeUnits.Samples)]
    public Duration Guard { get; init; } = Duration.Zero;
}

internal sealed record ClockSpec : Spec
{
    [Key("The greatest error in the clock's rate. Each device draws its own, uniformly, at every resynchronisation.", Required = true, Min = 0, Max = 1000)]
    public Ppm Drift { get; init; }

    [Key("The time between resynchronisations, at which the timing offset returns to zero.", Required = true, Above = 0, Units = TimeUnits.Seconds)]
    public Duration ResyncEvery { get; init; } = Duration.Seconds(1);
}

internal sealed record ConsumptionSpec : Spec
{
    [Key("While a frame is sent.", Max = 90)]
    public Power Sending { get; init; } = new(20);

    [Key("While a sender listens for an answer.", Max = 90)]
    public Power Listening { get; init; } = new(10);
}
