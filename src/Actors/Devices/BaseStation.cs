using System.Runtime.InteropServices;
using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Phy.Air;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>Delivers every packet that it accepts once, and acknowledges every copy.</summary>
internal sealed class BaseStation(Drop drop, GroupPlan group, int node) : Station(drop, group, node)
{
    // A sensor serves its packets in order, so one number for each tells a duplicate.
    private readonly Dictionary<int, int> _nextExpected = [];

    protected override void React(Reception reception, ReceiverPlan receiver, List<Record> records)
    {
        foreach ((Arrival arrival, DecodedWord word) in reception.Accepted(receiver.SearchMargin))
        {
            Answer(arrival);
            PacketId packet = arrival.Header.Packet;
            ref int expected = ref CollectionsMarshal.GetValueRefOrAddDefault(_nextExpected, packet.Origin, out _);
            if (packet.Number >= expected)
            {
                expected = packet.Number + 1;
                long decodedAt = receiver.Design is null ? arrival.Id.Start + receiver.Kind.Samples : reception.Listen.Start + receiver.Length;
                records.Add(new Record.Delivered(packet, decodedAt, word.Payload));
            }
        }
    }
}
