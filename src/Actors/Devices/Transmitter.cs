using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Phy.Air;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>Puts frames on the air, and tells the scorer of them.</summary>
internal static class Transmitter
{
    private static readonly Purpose Payloads = new("payload");
    private static readonly Purpose FrameChoices = new("choices for a frame");

    /// <summary>A packet's random bits.</summary>
    public static byte[] PayloadOf(Drop drop, PacketId packet)
    {
        byte[] payload = new byte[drop.Plan.GroupOf(packet.Origin).PacketBits];
        drop.Key.For(Payloads, packet.Origin, packet.Number).Stream().FillBits(payload);
        return payload;
    }

    /// <summary>The bits that a header stands for.</summary>
    public static int BitsOf(NetworkPlan plan, in Header header) => header.IsAcknowledgement ? FrameKind.AcknowledgementBits : plan.GroupOf(header.Packet.Origin).PacketBits;

    public static Frame Send(Drop drop, FrameId id, Turn turn, Header[] headers, byte[] payload, DeviceOutput output)
    {
        int number = drop.Plan.GroupOf(id.Sender).SenderNumber(id.Sender);
        var frame = new Frame(id, turn.Kind.Id, turn.Id, number, headers, Encode(drop, id, turn.Kind, number, payload), OffsetsOf(drop, id, turn), drop.PowerShare(turn, id.Sender),
            Digest: drop.Budget is null ? 0 : Overhearing.Digest(payload));
        Send(frame, payload, output);
        return frame;
    }

    public static void Send(Frame frame, byte[] payload, DeviceOutput output)
    {
        output.Frames.Add(frame);
        output.Records.Add(new Record.Sent(frame.Id, frame.Kind, frame.Turn, frame.Power, frame.Headers, payload));
    }

    public static Burst Encode(Drop drop, FrameId id, FrameKind kind, int senderNumber, byte[] payload) => kind.Design is null
        ? OnResource(senderNumber % kind.Bands)
        : drop.Format(kind).Encode(senderNumber, payload, drop.Key.For(FrameChoices, id.Sender, id.Start));

    /// <summary>A frame without symbols, which collides with others on the same band or preamble.</summary>
    public static Burst OnResource(int resource) => new(resource, ComplexBuffer.Empty);

    /// <summary>For a compute-and-forward relay a sender turns its frame so that it arrives with the phase zero.</summary>
    private static SenderOffsets OffsetsOf(Drop drop, FrameId id, Turn turn)
    {
        SenderOffsets offsets = DeviceClock.OffsetsAt(drop, id.Sender, id.Start);
        StandingListen first = turn.Hearers[0].Listen;
        return first.Hearing == Hearing.Samples && drop.Plan.GroupOf(first.Node).Spec.Scheme == RelayScheme.ComputeAndForward
            ? offsets with { Phase = -LinkChannels.FlatGain(LinkChannels.Draw(drop, turn.Kind, id, first.Node, 0, new(1))).Phase }
            : offsets;
    }
}
