using NetSim.Phy.Channels;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>One sweep point in the engine's terms: all that is the same in every replication. Times are in ticks.</summary>
internal sealed record NetworkPlan
{
    /// <summary>About what a frame takes beside its symbols, with its records.</summary>
    public const int FrameOverheadBytes = 512;

    private readonly Dictionary<(int Group, int Kind, Hearing Hearing, int Branches), ReceiverPlan> _receivers;

    public NetworkPlan(ScenarioSpec spec, TimeBase time, FadingModel fading, GroupPlan[] groups, FrameKind[] kinds, ReceiverPlan[] receivers, long reactionPeriod)
    {
        (Spec, Time, Fading, Groups, Kinds, Receivers, ReactionPeriod) = (spec, time, fading, groups, kinds, receivers, reactionPeriod);
        _receivers = receivers.ToDictionary(receiver => (receiver.Group, receiver.Kind.Id, receiver.Hearing, receiver.Branches));
        Nodes = groups.Sum(group => group.Count);
        Duration = spec.Run.Duration.ToTicks(time);
        Cycle = SlotTicks;

        FrameKind[] shared = [.. kinds.Where(kind => !kind.IsReply)];
        LongestFrame = shared.Max(kind => kind.Samples);
        EarlyReach = shared.Max(kind => kind.EarlyReach);
    }

    public ScenarioSpec Spec { get; }

    public TimeBase Time { get; }

    public FadingModel Fading { get; }

    public GroupPlan[] Groups { get; }

    public FrameKind[] Kinds { get; }

    public ReceiverPlan[] Receivers { get; }

    public int Nodes { get; }

    /// <summary>The longest phase.</summary>
    public long SlotTicks => (long)Time.TicksPerSlot;

    /// <summary>Where relays or terminals take turns: for each kind of frame, the length of a phase that holds it. Otherwise null.</summary>
    public long[]? PhaseTicks { get; init; }

    /// <summary>The pairs of groups between which a frame may be decoded, where relays or terminals take turns.</summary>
    public (int From, int To)[] Hops { get; init; } = [];

    /// <summary>The length of the first replication's schedule.</summary>
    public long Cycle { get; init; }

    /// <summary>What the first replication's routes and schedule look like, for people.</summary>
    public IReadOnlyList<(string Label, string Text)> Layout { get; init; } = [];

    /// <summary>Packets are created before this tick.</summary>
    public long Duration { get; }

    /// <summary>
    /// The longest time from one <see cref="Drop.ReactionAtOrAfter">reaction</see> to the next. It is 0 where no device
    /// acts on what it has heard, and windows may be long.
    /// </summary>
    public long ReactionPeriod { get; }

    public int LongestFrame { get; }

    /// <summary>How long before its nominal start a frame can be heard.</summary>
    public int EarlyReach { get; }

    /// <summary>The spectrum, in hertz, of the frames that carry packets.</summary>
    public double Bandwidth => Kinds.Where(kind => !kind.IsReply).Max(kind => kind.Bandwidth);

    /// <summary>What the samples and frames of a slot take if every node sends.</summary>
    public long PeakBytesPerSlot => 1 + SampleBytesPerSlot + Groups.Sum(group => group.Count * FrameBytes(group));

    public long SampleBytesPerSlot => Receivers.Where(receiver => !receiver.Kind.IsReply).Sum(receiver => receiver.ObservationBytes * Groups[receiver.Group].Count);

    /// <summary>What a reader of the results must know: what receivers are told, and what is modelled at packet level.</summary>
    public IReadOnlyList<string> Notes => PlanSummary.Notes(this);

    /// <summary>The size of a replication, for people.</summary>
    public IReadOnlyList<(string Label, string Text)> Sizes => PlanSummary.Sizes(this);

    /// <summary>About the memory that one replication takes.</summary>
    public double EstimatedBytes => PlanSummary.EstimatedBytes(this);

    /// <summary>About what one of a group's frames takes, with its records.</summary>
    public static long FrameBytes(GroupPlan group) => group.Kind is { } kind ? FrameOverheadBytes + (long)(8 * (kind.Design?.SentSymbols ?? 0)) : 0;

    public GroupPlan GroupOf(int node) => GroupPlan.Containing(Groups, node);

    public ReceiverPlan ReceiverOf(int node, FrameKind kind, Hearing hearing = Hearing.Words, int branches = 1) => _receivers[(GroupOf(node).Index, kind.Id, hearing, branches)];

    public double Seconds(long ticks) => ticks / Time.SampleRate;

    /// <summary>What a node draws while it sends at a share of its greatest power: at least what it radiates.</summary>
    public double SendingWatts(GroupPlan group, double share) =>
        Math.Max(group.SendingWatts, Spec.Channel.PathLoss is null ? 0 : group.Spec.GreatestPower.Watts * share);
}
