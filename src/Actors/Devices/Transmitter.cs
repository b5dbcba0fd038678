using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Phy.Air;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>Puts frames on the air, and tells the scorer of them.</summary>
internal static class Transmitter
{
    private static readonly Purpose Payloads = new("payload");
    private static readonly Purpose FrameChoices = new("choices for a frame");
    private static readonly ComplexBuffer NoSymbols = new(0);

    /// <summary>A packet's random bits; none where it is sent at packet level.</summary>
    public static byte[] PayloadOf(Drop drop, FrameKind kind, PacketId packet)
    {
        if (kind.Design is null)
        {
            return [];
        }

        byte[] payload = new byte[kind.Design.PayloadBits];
        drop.Key.For(Payloads, packet.Origin, packet.Number).Stream().FillBits(payload);
        return payload;
    }

    public static void Send(Drop drop, FrameId id, FrameKind kind, int senderNumber, Header header, byte[] payload, DeviceOutput output)
    {
        Burst burst = kind.Design is null
            ? OnResource(senderNumber % kind.Bands)
            : drop.Format(kind).Encode(senderNumber, payload, drop.Key.For(FrameChoices, id.Sender, id.Start));
        Send(new Frame(id, kind.Id, senderNumber, header, burst, kind.IsReply ? default : DeviceClock.OffsetsAt(drop, id.Sender, id.Start)), payload, output);
    }

    public static void Send(Frame frame, byte[] payload, DeviceOutput output)
    {
        output.Frames.Add(frame);
        output.Records.Add(new Record.Sent(frame.Id, frame.Kind, frame.Header, payload));
    }

    /// <summary>A frame without symbols, which collides with others on the same band or preamble.</summary>
    public static Burst OnResource(int resource) => new(resource, NoSymbols);
}
