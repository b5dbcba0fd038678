using NetSim.Phy.Air;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Geometry;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Traffic;

namespace NetSim.Scenarios.Planning;

/// <summary>
/// One replication's network: who talks to whom and when, with which sequences and how loudly. It follows from the plan
/// and the replication's number alone, so every machine builds the same. Many threads use it at once.
/// </summary>
internal sealed class Drop
{
    private static readonly Purpose Formats = new("frame format");
    private static readonly Purpose FirstChances = new("first chance");

    private readonly Lazy<FrameFormat>[] _formats;
    private readonly Lazy<TrafficSource>[] _traffic;
    private readonly Placement _placement;
    private readonly HashSet<(int, int)> _neighbours = [];

    /// <param name="mostSensors">Routes only about so many sensors of each group. Such a drop can be looked at, but not run.</param>
    public Drop(NetworkPlan plan, int replication, int mostSensors = int.MaxValue)
        : this(plan, replication, mostSensors, sibling: null)
    {
    }

    private Drop(NetworkPlan plan, int replication, int mostSensors, Drop? sibling)
    {
        Plan = plan;
        Replication = replication;
        Key = RandomKey.ForReplication(plan.Spec.Seed, replication);
        _placement = new Placement(plan.Spec.Nodes, Key);
        _formats = Array.ConvertAll(plan.Kinds, kind => new Lazy<FrameFormat>(() => kind.Design!.Draw(Key.For(Formats, kind.Id), kind.Senders)));
        _traffic = Array.ConvertAll(plan.Groups, group => new Lazy<TrafficSource>(() => BuildTraffic(group)));
        if (sibling is { Budget: null })
        {
            (Routes, Timetable, Turns, TurnsOf, StandingListens) = (sibling.Routes, sibling.Timetable, sibling.Turns, sibling.TurnsOf, sibling.StandingListens);
            (_neighbours, LateReach, FrameMemory) = (sibling._neighbours, sibling.LateReach, sibling.FrameMemory);
            return;
        }

        Budget = plan.Spec.Channel.PathLoss is null ? null : new LinkBudget(plan, Key, _placement);
        var turns = new TurnBuilder(plan.Groups);
        Routes = new Routes(plan, new PathFinder(plan, Budget), turns, mostSensors);
        turns.Finish();
        (Turns, StandingListens) = ([.. turns.Turns], [.. turns.Listens]);
        TurnsOf = Turns.ToLookup(turn => turn.Sender);
        foreach (StandingListen listen in StandingListens)
        {
            listen.Receiver = plan.ReceiverOf(listen.Node, listen.Sources[0].Kind, listen.Hearing, listen.Branches.Length);
            _neighbours.UnionWith(listen.Branches.SelectMany(branch => branch).Select(turn => Pair(turn.Sender, listen.Node)));
        }

        RoutingSpec routing = plan.Spec.Routing;
        Timetable = new Timetable(plan, turns.Steps, MeanPower, !routing.SpatialReuse ? null : Budget is null ? double.MaxValue : routing.MinSir.Linear);
        LateReach = plan.Kinds.Where(kind => !kind.IsReply).Max(kind => kind.LateReach) + (long)Math.Ceiling(Budget?.LongestFlight ?? 0);
        FrameMemory = plan.Receivers.Max(receiver => (long)receiver.Lead + receiver.Length + receiver.SearchMargin) + plan.LongestFrame + plan.EarlyReach + LateReach + plan.ReactionPeriod
            + (StandingListens.Any(listen => listen.Repeat is not null) ? Timetable.Cycle : 0);

    }

    public NetworkPlan Plan { get; }

    public int Replication { get; }

    public RandomKey Key { get; }

    /// <summary>Null where all links of routes have the same mean, and there are no others.</summary>
    public LinkBudget? Budget { get; }

    public Routes Routes { get; }

    public Timetable Timetable { get; }

    public Turn[] Turns { get; }

    /// <summary>By their senders.</summary>
    public ILookup<int, Turn> TurnsOf { get; }

    public StandingListen[] StandingListens { get; }

    /// <summary>How long after its nominal end a frame can be heard.</summary>
    public long LateReach { get; }

    /// <summary>No listen that is due more than this after a frame's start hears that frame, or a repetition of it.</summary>
    public long FrameMemory { get; }

    public static TrafficContext TrafficContextOf(NetworkPlan plan, GroupPlan group, RandomKey key, long cycle) =>
        new(key, group.FirstNode, group.Count, plan.Time, cycle, plan.Duration);

    /// <summary>Another replication of the same plan. Without a link budget nothing is drawn for the routes and the timetable, so it shares them.</summary>
    public Drop Sibling(int replication) => new(Plan, replication, int.MaxValue, this);

    /// <summary>Which of so many partitions hosts a node. Results do not depend on it.</summary>
    public int PartitionOf(int node, int partitions) => partitions == 1 ? 0 : Routes.PartitionOf(node, partitions);

    public FrameFormat Format(FrameKind kind) => _formats[kind.Id].Value;

    /// <summary>Null for a node whose group has no position.</summary>
    public Position? PositionOf(int node) =>
        Budget?.PositionOf(node) ?? (Plan.GroupOf(node) is { Spec.Position: not null } group ? _placement.Of(group.Index, node - group.FirstNode) : null);

    public IEnumerable<long> Arrivals(GroupPlan group, int node) =>
        _traffic[group.Index].Value.Arrivals(new TrafficDevice(node, node - group.FirstNode, group.Spec.Traffic!.NeedsPositions ? PositionOf(node).GetValueOrDefault() : default, FirstChance(group, node)));

    /// <summary>When a sensor's frame may start.</summary>
    public Recurrence Chances(GroupPlan sensors) =>
        new(0, sensors.Spec.Access.Timing switch { Timing.Slotted => Timetable.Cycle, Timing.SymbolAligned => sensors.Kind!.SymbolSamples, _ => 1 });

    /// <summary>Where traffic that recurs with the schedule begins. Without slots each device has a phase of its own.</summary>
    public long FirstChance(GroupPlan group, int node) =>
        group.Role != Role.Sensor ? TurnsOf[node].Select(turn => turn.Chances.Offset).FirstOrDefault()
        : group.Spec.Access.Timing == Timing.Slotted ? 0
        : Chances(group).AtOrAfter(Key.For(FirstChances, node).Stream().NextLong(Plan.SlotTicks));

    /// <summary>Devices act on what they have heard only when a phase begins. For a plan with a reaction period.</summary>
    public long ReactionAtOrAfter(long time) => Plan.PhaseTicks is null ? Ticks.RoundUp(time, Plan.ReactionPeriod) : Timetable.BoundaryAtOrAfter(time);

    /// <summary>When all that an observation holds has been sent, and its listener may act on it.</summary>
    public long DueTime(ReceiverPlan receiver, long start)
    {
        long complete = start + receiver.Length + (receiver.Kind.IsReply ? 0 : Plan.EarlyReach);
        return Plan.ReactionPeriod > 0 ? ReactionAtOrAfter(complete) : complete;
    }

    /// <summary>When the first node that decodes a sensor's frame can have done so.</summary>
    public long DecodedTime(Turn access, long frameStart)
    {
        StandingListen listen = access.Decoders[^1];
        return DueTime(listen.Receiver, listen.Receiver.LastListenFor(frameStart) + listen.Offset);
    }

    /// <summary>Whether a listener hears at all what is sent in a turn.</summary>
    public bool Reaches(Turn turn, int listener) =>
        Budget is not null ? turn.Sender != listener : turn.IsAccess ? turn.IsHeardBy(listener) : _neighbours.Contains(Pair(turn.Sender, listener));

    /// <summary>The mean Es/N0 of a link at the sender's greatest power, not in decibels.</summary>
    public double EsN0(FrameKind kind, int sender, int listener) =>
        Budget is not null && kind.Design is not null ? Budget.EsN0(kind, sender, listener) : kind.EsN0 * Plan.GroupOf(sender).Gain;

    /// <summary>The share of its greatest power that a sender uses in a turn: what the weakest of those who listen needs.</summary>
    public double PowerShare(Turn turn, int sender) =>
        Plan.GroupOf(sender).Spec.PowerControl?.Share(WeakestEsN0(turn, sender)) ?? 1;

    private static (int, int) Pair(int one, int other) => (Math.Min(one, other), Math.Max(one, other));

    private TrafficSource BuildTraffic(GroupPlan group) => group.Spec.Traffic!.Build(TrafficContextOf(Plan, group, Key, Timetable.Cycle));

    private double WeakestEsN0(Turn turn, int sender) => turn.Hearers.Min(hearer => EsN0(turn.Kind, sender, hearer.Listen.Node));

    private double MeanPower(Turn turn, int listener) =>
        Budget is not null ? Budget.Received(turn.Sender, listener) * PowerShare(turn, turn.Sender) : Reaches(turn, listener) ? 1 : 0;
}
