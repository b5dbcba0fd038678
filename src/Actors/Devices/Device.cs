using System.Runtime.InteropServices;
using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>What a device does in one window.</summary>
internal sealed class DeviceOutput
{
    public List<Frame> Frames { get; } = [];

    public List<Listen> Listens { get; } = [];

    public List<Record> Records { get; } = [];

    /// <summary>Adds all it holds to another, and is then empty.</summary>
    public void MoveTo(DeviceOutput other)
    {
        Move(Frames, other.Frames);
        Move(Listens, other.Listens);
        Move(Records, other.Records);

        static void Move<T>(List<T> from, List<T> to)
        {
            to.AddRange(CollectionsMarshal.AsSpan(from));
            from.Clear();
        }
    }
}

/// <summary>The state and behaviour of one node in one replication, apart from its mailbox.</summary>
internal abstract class Device(Drop drop, GroupPlan group, int node)
{
    public int Node => node;

    /// <summary>The tick of its next action, or <see cref="Ticks.Never"/>.</summary>
    public abstract long NextWake { get; }

    /// <summary>Whether it will neither act nor hear again.</summary>
    public abstract bool IsDone { get; }

    protected Drop Drop => drop;

    protected NetworkPlan Plan => drop.Plan;

    protected GroupPlan Group => group;

    public static Device Create(Drop drop, int node)
    {
        GroupPlan group = drop.Plan.GroupOf(node);
        bool lte = drop.Plan.Groups[group.Role == Role.Sensor ? group.Destination : group.Index].Spec.Receiver.Model == ReceiverModel.LteRandomAccess;
        return (group.Spec.Role, lte) switch
        {
            (Role.Relay, _) => group.Spec.Repeats ? new Repeater(drop, group, node) : new Relay(drop, group, node),
            (Role.BaseStation or Role.Terminal, false) => new Endpoint(drop, group, node),
            (Role.BaseStation, true) => new LteStation(drop, group, node),
            (_, false) => new GrantFreeSensor(drop, group, node),
            (_, true) => new LteSensor(drop, group, node),
        };
    }

    /// <summary>Does all that falls before <paramref name="until"/>. Frames that it sends start in that time.</summary>
    public abstract void Advance(long until, DeviceOutput output);

    /// <summary>Adds to an observation what the device itself knows of it, before it goes to a detector.</summary>
    public virtual Reception Prepare(Reception reception) => reception;

    /// <summary>Takes in a decoded listen. What it does in return may begin at the listen's <see cref="Drop.DueTime"/>.</summary>
    public void Hear(Reception reception, List<Record> records)
    {
        reception = Overhearing.Filter(reception);
        records.Add(new Record.Received(reception.Signal is null ? reception : reception with { Signal = null }));
        React(reception, Plan.Receivers[reception.Listen.Receiver], records);
    }

    protected abstract void React(Reception reception, ReceiverPlan receiver, List<Record> records);
}
