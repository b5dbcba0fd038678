using NetSim.Phy.Channels;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>One sweep point in the engine's terms: all that is the same in every replication. Times are in ticks.</summary>
internal sealed class NetworkPlan
{
    private readonly int[] _firstNodes;

    public NetworkPlan(ScenarioSpec spec, TimeBase time, FadingModel fading, GroupPlan[] groups, FrameKind[] kinds, ReceiverPlan[] receivers, long reactionPeriod)
    {
        (Spec, Time, Fading, Groups, Kinds, Receivers, ReactionPeriod) = (spec, time, fading, groups, kinds, receivers, reactionPeriod);
        _firstNodes = [.. groups.Select(group => group.FirstNode)];
        Nodes = groups.Sum(group => group.Count);
        Duration = spec.Run.Duration.ToTicks(time);

        FrameKind[] shared = [.. kinds.Where(kind => !kind.IsReply)];
        LongestFrame = shared.Max(kind => kind.Samples);
        EarlyReach = shared.Max(kind => ReachOf(kind, -kind.Offsets.LeastDelay - fading.LeastDelay));
        LateReach = shared.Max(kind => ReachOf(kind, kind.Offsets.GreatestDelay + fading.GreatestDelay));
        FrameMemory = receivers.Max(receiver => (long)receiver.Lead + receiver.Length + receiver.SearchMargin) + LongestFrame + EarlyReach + LateReach + reactionPeriod;

        int ReachOf(FrameKind kind, double delay) =>
            (int)Math.Ceiling(Math.Max(0, delay)) + (kind.Offsets.WholeSampleDelays && fading.WholeSampleDelays ? 0 : kind.Design?.Reach ?? 0);
    }

    public ScenarioSpec Spec { get; }

    public TimeBase Time { get; }

    public FadingModel Fading { get; }

    public GroupPlan[] Groups { get; }

    public FrameKind[] Kinds { get; }

    public ReceiverPlan[] Receivers { get; }

    public int Nodes { get; }

    public long SlotTicks => (long)Time.TicksPerSlot;

    /// <summary>Packets are created before this tick.</summary>
    public long Duration { get; }

    /// <summary>Devices act on what they have heard only at multiples of this. It is 0 where none does, and windows may be long.</summary>
    public long ReactionPeriod { get; }

    public int LongestFrame { get; }

    /// <summary>How long before its nominal start a frame can be heard.</summary>
    public int EarlyReach { get; }

    /// <summary>How long after its nominal end a frame can be heard.</summary>
    public int LateReach { get; }

    /// <summary>No listen that is due more than this after a frame's start hears that frame.</summary>
    public long FrameMemory { get; }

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
    public static long FrameBytes(GroupPlan group) => group.Uplink is { } uplink ? 512 + (long)(8 * (uplink.Kind.Design?.SentSymbols ?? 0)) : 0;

    public GroupPlan GroupOf(int node)
    {
        int found = Array.BinarySearch(_firstNodes, node);
        return Groups[found >= 0 ? found : ~found - 1];
    }

    /// <summary>When all that an observation holds has been sent, and its listener may act on it.</summary>
    public long DueTime(ReceiverPlan receiver, long start)
    {
        long complete = start + receiver.Length + (receiver.Kind.IsReply ? 0 : EarlyReach);
        return ReactionPeriod > 0 ? Ticks.RoundUp(complete, ReactionPeriod) : complete;
    }

    /// <summary>When the answer to a frame starts: as soon as its addressee can have decoded it.</summary>
    public long ReplyTime(UplinkPlan uplink, long frameStart) => DueTime(uplink.Receiver, uplink.Receiver.LastListenFor(frameStart));

    public double Seconds(long ticks) => ticks / Time.SampleRate;
}
