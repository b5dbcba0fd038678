using NetSim.Phy.Air;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Geometry;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Traffic;

namespace NetSim.Scenarios.Planning;

/// <summary>
/// One replication's network: who talks to whom, with which sequences and how loudly. It follows from the plan and the
/// replication's number alone, so every machine builds the same. Many threads use it at once.
/// </summary>
internal sealed class Drop
{
    private static readonly Purpose Formats = new("frame format");
    private static readonly Purpose FirstChances = new("first chance");

    private readonly Lazy<FrameFormat>[] _formats;
    private readonly Lazy<TrafficSource>[] _traffic;
    private readonly Placement _placement;

    public Drop(NetworkPlan plan, int replication)
    {
        Plan = plan;
        Replication = replication;
        Key = RandomKey.ForReplication(plan.Spec.Seed, replication);
        _placement = new Placement(plan.Spec.Nodes, Key);
        _formats = [.. plan.Kinds.Select(kind => new Lazy<FrameFormat>(() => kind.Design!.Draw(Key.For(Formats, kind.Id), kind.Senders)))];
        _traffic = [.. plan.Groups.Select(group => new Lazy<TrafficSource>(() => group.Spec.Traffic!.Build(TrafficContextOf(plan, group, Key))))];
        StandingListens =
        [
            .. from receiver in plan.Receivers
               where !receiver.Kind.IsReply
               from node in Enumerable.Range(plan.Groups[receiver.Group].FirstNode, plan.Groups[receiver.Group].Count)
               select new StandingListen(node, receiver, 0, receiver.Stride > 0 ? receiver.Stride : plan.SlotTicks),
        ];
    }

    public NetworkPlan Plan { get; }

    public int Replication { get; }

    public RandomKey Key { get; }

    public StandingListen[] StandingListens { get; }

    public static TrafficContext TrafficContextOf(NetworkPlan plan, GroupPlan group, RandomKey key) =>
        new(key, group.FirstNode, group.Count, plan.Time, Math.Max(plan.SlotTicks, group.Uplink!.Chances.Period), plan.Duration);

    /// <summary>Which of so many partitions hosts a node. Results do not depend on it.</summary>
    public int PartitionOf(int node, int partitions) => partitions == 1 ? 0 : (node - Plan.GroupOf(node).FirstNode) % partitions;

    public FrameFormat Format(FrameKind kind) => _formats[kind.Id].Value;

    /// <summary>Null for a node whose group has no position.</summary>
    public Position? PositionOf(int node) =>
        Plan.GroupOf(node) is { Spec.Position: not null } group ? _placement.Of(group.Index, node - group.FirstNode) : null;

    public IEnumerable<long> Arrivals(GroupPlan group, int node) =>
        _traffic[group.Index].Value.Arrivals(new TrafficDevice(node, node - group.FirstNode, group.Spec.Traffic!.NeedsPositions ? PositionOf(node).GetValueOrDefault() : default, FirstChance(group, node)));

    /// <summary>Where traffic that recurs with the slots begins. Without slots each device has a phase of its own.</summary>
    public long FirstChance(GroupPlan group, int node) =>
        group.Uplink!.Chances.AtOrAfter(group.Spec.Access.Timing == Timing.Slotted ? 0 : Key.For(FirstChances, node).Stream().NextLong(Plan.SlotTicks));

    /// <summary>The node that a node's frames are addressed to; -1 if it has no packets. A group is shared out in equal runs.</summary>
    public int NextHop(int node)
    {
        GroupPlan group = Plan.GroupOf(node);
        if (group.Destination < 0)
        {
            return -1;
        }

        GroupPlan destination = Plan.Groups[group.Destination];
        return destination.FirstNode + (int)((long)(node - group.FirstNode) * destination.Count / group.Count);
    }

    /// <summary>Whether a listener hears a sender at all.</summary>
    public bool Reaches(int sender, int listener) => NextHop(sender) == listener;

    /// <summary>The mean Es/N0 of a sender's frames, not in decibels.</summary>
    public double EsN0(FrameKind kind, int sender) => kind.EsN0 * Plan.GroupOf(sender).Spec.Gain.Linear;

    /// <summary>The senders that a listener's receiver looks for, by their rising numbers within the kind of frame.</summary>
    public int[] Candidates(int listener, ReceiverPlan receiver) => receiver.Kind.IsReply ? [0] :
    [
        .. from source in Plan.Groups
           where source.Uplink?.Receiver.Id == receiver.Id
           from member in Enumerable.Range(0, source.Count)
           where NextHop(source.FirstNode + member) == listener
           select source.Uplink!.FirstSender + member,
    ];
}
