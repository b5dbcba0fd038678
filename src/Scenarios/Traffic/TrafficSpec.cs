using NetSim.Phy.Numerics;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Traffic;

/// <summary>When the devices of a group get packets to send.</summary>
[Variants("model")]
internal abstract record TrafficSpec : Spec
{
    private static readonly Purpose DeviceDraws = new("traffic");
    private static readonly Purpose GroupDraws = new("traffic of a group");

    /// <summary>The device makes a new packet whenever it could send and has none. Its source then yields no arrivals.</summary>
    public virtual bool Saturated => false;

    /// <summary>Reports what does not suit the group that has this traffic.</summary>
    public virtual void CheckGroup(NodeSpec group, Checks checks)
    {
    }

    /// <summary>Warns of arrivals that the run is too short for.</summary>
    public virtual void CheckDuration(double seconds, Checks checks)
    {
    }

    /// <summary>Whether arrivals depend on where the devices are.</summary>
    public virtual bool NeedsPositions => false;

    public TrafficSource Build(TrafficContext context) => new(context, Prepare(context));

    /// <summary>About how many packets the whole group creates in a replication, to size the job.</summary>
    public abstract double ExpectedPackets(TrafficContext context);

    /// <summary>Makes the draws that the group shares, and returns what gives a device's arrival times in ticks, ascending.</summary>
    public abstract Func<TrafficDevice, IEnumerable<double>> Prepare(TrafficContext context);

    /// <summary>Keeps a time that is meant to fall on a tick from being rounded into the one before.</summary>
    protected static double Nudged(double ticks) => ticks * (1 + 1e-15);

    protected static RandomStream StreamOf(TrafficContext context, TrafficDevice device) => context.Key.For(DeviceDraws, device.Node).Stream();

    protected static RandomStream StreamOf(TrafficContext context) => context.Key.For(GroupDraws, context.FirstNode).Stream();
}
