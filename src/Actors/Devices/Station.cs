using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>A node that never sleeps, and that may answer sensors.</summary>
internal abstract class Station(Drop drop, GroupPlan group, int node) : Device(drop, group, node)
{
    public override long NextWake => Downlink.Next;

    public override bool IsDone => false;

    protected Downlink Downlink { get; } = new(drop, node);

    public override void Advance(long until, DeviceOutput output) => Downlink.SendBefore(until, output);
}
