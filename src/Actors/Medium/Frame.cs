using MemoryPack;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;

namespace NetSim.Actors.Medium;

/// <summary>Names a packet from its creation to its last hop.</summary>
internal readonly record struct PacketId(int Origin, int Number);

/// <summary>Names a frame: a half-duplex node starts at most one at a time towards any addressee.</summary>
internal readonly record struct FrameId(int Sender, int Addressee, long Start)
{
    /// <summary>The addressee of a frame whose turn says who listens.</summary>
    public const int Scheduled = -1;
}

/// <summary>
/// The link-layer header of one packet or acknowledgement. It travels beside the payload and takes no air time; a device can read it only from a
/// frame that its receiver has accepted.
/// </summary>
/// <param name="ReplyAt">When the sender will listen for an answer or, behind relays, until when; <see cref="NoReply"/> if it expects none.</param>
/// <param name="Transmission">Counts the sender's transmissions of this packet from 1.</param>
/// <param name="Taker">The node that is to take it from this frame; <see cref="Nobody"/> if it is there only to be cancelled.</param>
/// <param name="Offset">Where its bits begin in the payload. The bits of packets that overlap are XORed.</param>
internal readonly record struct Header(PacketId Packet, int Destination, long ReplyAt, int Transmission, int Taker, int Offset = 0, bool IsAcknowledgement = false)
{
    public const long NoReply = -1;
    public const int Nobody = -1;

    public bool IsSame(in Header other) => Packet == other.Packet && Transmission == other.Transmission && IsAcknowledgement == other.IsAcknowledgement;
}

/// <summary>How far a sender's clock and oscillator are off.</summary>
/// <param name="Delay">In samples; negative for an early sender.</param>
/// <param name="Shift">In cycles per sample.</param>
/// <param name="Phase">In radians.</param>
internal readonly record struct SenderOffsets(double Delay, double Shift, double Phase);

/// <summary>One transmission, as a device hands it to the channel.</summary>
/// <param name="Kind">The index of its kind in the plan.</param>
/// <param name="Turn">The index of its turn in the drop; <see cref="OnDownlink"/> for a reply.</param>
/// <param name="SenderNumber">The sender's number among those who send this kind.</param>
/// <param name="Burst">Without symbols where only packet-level receivers can hear it.</param>
/// <param name="Power">As a share of the sender's greatest.</param>
/// <param name="Repetition">Null for a frame that its sender made of packets.</param>
/// <param name="Digest">Of the payload, for <see cref="Overhearing"/>.</param>
[MemoryPackable]
internal sealed partial record Frame(FrameId Id, int Kind, int Turn, int SenderNumber, Header[] Headers, Burst Burst, SenderOffsets Offsets, double Power = 1, Repetition? Repetition = null, ulong Digest = 0)
{
    public const int OnDownlink = -1;
}

/// <summary>What a repeater's frame holds of the frames of others. Like a header, it is hidden from receivers.</summary>
/// <param name="InSamples">Whether the burst holds samples in time, in place of symbols.</param>
/// <param name="NoiseVariance">Of the noise that it carries along, in each sample.</param>
[MemoryPackable]
internal sealed partial record Repetition(bool InSamples, double NoiseVariance, Copy[] Copies);

/// <param name="Channel">From the original's burst to the signal that holds the copy; null if no receiver is to be told.</param>
[MemoryPackable]
internal sealed partial record Copy(Arrival Original, LinkChannel? Channel);

/// <summary>One use of a receiver.</summary>
/// <param name="Receiver">Its index in the plan.</param>
/// <param name="Start">The nominal start of the observation, or of its last branch.</param>
/// <param name="Standing">The index of its standing listen in the drop; <see cref="Frame.OnDownlink"/> for a reply.</param>
internal readonly record struct Listen(int Node, int Receiver, long Start, int Standing = Frame.OnDownlink);
