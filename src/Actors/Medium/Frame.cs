using MemoryPack;
using NetSim.Phy.Air;

namespace NetSim.Actors.Medium;

/// <summary>Names a packet from its creation to its last hop.</summary>
internal readonly record struct PacketId(int Origin, int Number);

/// <summary>Names a frame: a half-duplex node starts at most one at a time towards any addressee.</summary>
internal readonly record struct FrameId(int Sender, int Addressee, long Start);

/// <summary>
/// The link-layer header. It travels beside the payload and takes no air time; a device can read it only from a
/// frame that its receiver has accepted.
/// </summary>
/// <param name="ReplyAt">When the sender will listen for an answer; <see cref="NoReply"/> if it expects none.</param>
/// <param name="Transmission">Counts the sender's transmissions of this packet from 1.</param>
internal readonly record struct Header(PacketId Packet, int Destination, long ReplyAt, int Transmission)
{
    public const long NoReply = -1;
}

/// <summary>How far a sender's clock and oscillator are off.</summary>
/// <param name="Delay">In samples; negative for an early sender.</param>
/// <param name="Shift">In cycles per sample.</param>
/// <param name="Phase">In radians.</param>
internal readonly record struct SenderOffsets(double Delay, double Shift, double Phase);

/// <summary>One transmission, as a device hands it to the channel.</summary>
/// <param name="Kind">The index of its kind in the plan.</param>
/// <param name="SenderNumber">The sender's number among those who send this kind.</param>
/// <param name="Burst">Without symbols where only packet-level receivers can hear it.</param>
[MemoryPackable]
internal sealed partial record Frame(FrameId Id, int Kind, int SenderNumber, Header Header, Burst Burst, SenderOffsets Offsets);

/// <summary>One use of a receiver.</summary>
/// <param name="Receiver">Its index in the plan.</param>
/// <param name="Start">The nominal start of the observation.</param>
internal readonly record struct Listen(int Node, int Receiver, long Start);
