using NetSim.Actors.Medium;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>The content of an acknowledgement: the low bits of the packet's number, by turns with those of its sender's address.</summary>
internal static class Acknowledgement
{
    /// <summary>None for an ideal one.</summary>
    public static byte[] Payload(FrameKind kind, PacketId packet) =>
        kind.Design is null ? [] : [.. Enumerable.Range(0, FrameKind.AcknowledgementBits).Select(bit => (byte)(((bit % 2 == 0 ? packet.Number : packet.Origin) >> (bit / 2)) & 1))];
}
