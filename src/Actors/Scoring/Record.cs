using MemoryPack;
using NetSim.Actors.Medium;
using NetSim.Results.Metrics;

namespace NetSim.Actors.Scoring;

/// <summary>Something that a device tells the scorer. Times are in ticks.</summary>
[MemoryPackable]
[MemoryPackUnion(0, typeof(Created))]
[MemoryPackUnion(1, typeof(Sent))]
[MemoryPackUnion(2, typeof(Received))]
[MemoryPackUnion(3, typeof(Delivered))]
[MemoryPackUnion(4, typeof(Released))]
[MemoryPackUnion(5, typeof(Spent))]
[MemoryPackUnion(6, typeof(Accessed))]
[MemoryPackUnion(7, typeof(Held))]
[MemoryPackUnion(8, typeof(Arrived))]
internal abstract partial record Record
{
    /// <summary>A packet came into being, and its origin holds it.</summary>
    [MemoryPackable]
    public sealed partial record Created(PacketId Packet, long Time, int Destination) : Record;

    /// <param name="Payload">Empty at packet level, and from a repeater.</param>
    [MemoryPackable]
    public sealed partial record Sent(FrameId Frame, int Kind, int Turn, double Power, Header[] Headers, byte[] Payload) : Record;

    /// <summary>What a receiver made of one listen.</summary>
    [MemoryPackable]
    public sealed partial record Received(Reception Reception) : Record;

    /// <summary>A relay took a packet from a frame, and holds it.</summary>
    [MemoryPackable]
    public sealed partial record Held(PacketId Packet) : Record;

    /// <summary>The destination took these bits, for the first time or again, from another frame than a sensor's own.</summary>
    [MemoryPackable]
    public sealed partial record Arrived(PacketId Packet, byte[] Payload) : Record;

    /// <summary>The destination passed these bits on as the packet.</summary>
    [MemoryPackable]
    public sealed partial record Delivered(PacketId Packet, long Time, byte[] Payload) : Record;

    /// <summary>A device let go of a packet.</summary>
    /// <param name="Reason">Why the packet is lost, should it never arrive; none if its frames' fate tells that.</param>
    [MemoryPackable]
    public sealed partial record Released(PacketId Packet, long Time, LossReason Reason) : Record;

    /// <summary>Energy spent on other things than frames that carry packets.</summary>
    [MemoryPackable]
    public sealed partial record Spent(int Node, long Time, double Joules) : Record;

    /// <summary>An LTE random access ran through all four steps.</summary>
    [MemoryPackable]
    public sealed partial record Accessed(int Node, long Began, long Ended, int Preambles) : Record;
}
