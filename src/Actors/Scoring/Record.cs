using NetSim.Actors.Medium;
using NetSim.Results.Metrics;

namespace NetSim.Actors.Scoring;

/// <summary>Something that a device tells the scorer. Times are in ticks.</summary>
internal abstract record Record
{
    /// <summary>A packet came into being, and its origin holds it.</summary>
    public sealed record Created(PacketId Packet, long Time) : Record;

    /// <param name="Payload">Empty at packet level.</param>
    public sealed record Sent(FrameId Frame, int Kind, Header Header, byte[] Payload) : Record;

    /// <summary>What a receiver made of one listen.</summary>
    public sealed record Received(Reception Reception) : Record;

    /// <summary>The destination passed these bits on as the packet.</summary>
    public sealed record Delivered(PacketId Packet, long Time, byte[] Payload) : Record;

    /// <summary>A device let go of a packet.</summary>
    /// <param name="Reason">Why the packet is lost, should it never arrive; none if its frames' fate tells that.</param>
    public sealed record Released(PacketId Packet, long Time, LossReason Reason) : Record;

    /// <summary>Energy spent on other things than frames that carry packets.</summary>
    public sealed record Spent(int Node, long Time, double Joules) : Record;

    /// <summary>An LTE random access ran through all four steps.</summary>
    public sealed record Accessed(int Node, long Began, long Ended, int Preambles) : Record;
}
