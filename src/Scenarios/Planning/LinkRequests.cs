using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>What the planner knows of one kind of frame when it asks for its design.</summary>
/// <param name="Senders">How many nodes send it.</param>
/// <param name="Offsets">The range of all its senders' offsets, clock drift included.</param>
/// <param name="Receivers">All that listen for it, packet-level ones included.</param>
internal sealed record FrameRequest(PhySpec Phy, ChannelSpec Channel, Timing Timing, int Senders, OffsetRange Offsets, IReadOnlyList<ReceiverRequest> Receivers);

/// <summary>What the planner knows of one receiver of a kind of frame.</summary>
/// <param name="Candidates">The most senders that one such receiver listens for in a slot.</param>
/// <param name="AlwaysSent">Whether they all send whenever it listens.</param>
/// <param name="WantsXor">Whether it is a relay that decodes the XOR of its two candidates' words.</param>
internal sealed record ReceiverRequest(ReceiverSpec Spec, int Candidates, bool AlwaysSent, bool WantsXor = false);

/// <summary>Bounds on offsets: delays in samples, shifts in cycles per sample.</summary>
internal readonly record struct OffsetRange(double LeastDelay, double GreatestDelay, bool WholeSampleDelays, double LeastShift, double GreatestShift)
{
    public static OffsetRange None => new(0, 0, true, 0, 0);

    public bool Shifts => LeastShift != 0 || GreatestShift != 0;

    /// <summary>The range of a sum of two offsets.</summary>
    public OffsetRange Plus(OffsetRange other) => new(
        LeastDelay + other.LeastDelay,
        GreatestDelay + other.GreatestDelay,
        WholeSampleDelays && other.WholeSampleDelays,
        LeastShift + other.LeastShift,
        GreatestShift + other.GreatestShift);

    /// <summary>The range of an offset that comes from either.</summary>
    public OffsetRange Or(OffsetRange other) => new(
        Math.Min(LeastDelay, other.LeastDelay),
        Math.Max(GreatestDelay, other.GreatestDelay),
        WholeSampleDelays && other.WholeSampleDelays,
        Math.Min(LeastShift, other.LeastShift),
        Math.Max(GreatestShift, other.GreatestShift));
}
