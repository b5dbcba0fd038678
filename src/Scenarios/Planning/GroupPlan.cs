using NetSim.Scenarios.Channels;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>A node group, whose members have consecutive ids.</summary>
/// <param name="Destination">The index of the group that its packets are for; -1 if it creates none.</param>
internal sealed record GroupPlan(int Index, string Name, NodeSpec Spec, int FirstNode, int Destination)
{
    public int Count => Spec.Count;

    public OffsetModel Offsets { get; init; } = OffsetModel.None;

    /// <summary>Null for a group that sends no packets.</summary>
    public UplinkPlan? Uplink { get; init; }
}

/// <summary>How the members of a group send their packets.</summary>
/// <param name="Receiver">The addressee's receiver for them.</param>
/// <param name="FirstSender">The number of the group's first member among the senders of its kind of frame.</param>
/// <param name="Chances">When a frame may start.</param>
/// <param name="Reply">The members' own receiver for the answer; null where none is sent.</param>
internal sealed record UplinkPlan(ReceiverPlan Receiver, int FirstSender, Recurrence Chances, ReceiverPlan? Reply)
{
    public FrameKind Kind => Receiver.Kind;
}
