using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Phy.Air;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>Passes on what it decodes and its CRC accepts: packet by packet, or under PLNC as the XOR that it came as.</summary>
internal sealed class Relay(Drop drop, GroupPlan group, int node) : PacketNode(drop, group, node)
{
    protected override void React(Reception reception, ReceiverPlan receiver, List<Record> records)
    {
        if (receiver.Hearing == Hearing.Xor)
        {
            PassOnXor(reception, receiver, records);
        }
        else
        {
            base.React(reception, receiver, records);
        }
    }

    protected override void Take(Parcel parcel, Receipt receipt, List<Record> records)
    {
        Hold(parcel.Header, records);
        Dispatch(parcel, receipt.Circuit ?? Drop.Routes[parcel.Header.Packet.Origin]!.Circuit, receipt.Direction, receipt.Now, records);
    }

    private static void Hold(in Header header, List<Record> records)
    {
        if (!header.IsAcknowledgement)
        {
            records.Add(new Record.Held(header.Packet));
        }
    }

    /// <summary>
    /// In a chain the neighbours' frames also hold the two halves of this relay's last word, on their way onwards. If
    /// both are there, that word cancels them. One half alone cannot be cancelled, and the relay stays silent.
    /// </summary>
    private void PassOnXor(Reception reception, ReceiverPlan receiver, List<Record> records)
    {
        List<(Arrival Arrival, DecodedWord Word)> accepted = reception.Accepted(0);
        Circuit circuit = Drop.StandingListens[reception.Listen.Standing].Sources[0].Circuit!;
        Outlet outlet = OutletOf(circuit, 1);
        byte[] word = new byte[receiver.Kind.Design!.PayloadBits];
        foreach (DecodedWord decoded in accepted.Select(pair => pair.Word).Distinct())
        {
            Bits.XorInto(word, decoded.Payload);
        }

        Header[] headers = [.. accepted.SelectMany(pair => pair.Arrival.Headers)], stale = [.. headers.Where(header => header.Taker != Node)];
        if (stale.Length > 0)
        {
            if (stale.Length < outlet.LastFrame!.Headers.Length)
            {
                Discard(headers, reception.Listen.Start + receiver.Length, records);
                return;
            }

            Bits.XorInto(word, outlet.LastPayload);
        }

        Header[] fresh =
        [
            .. from pair in accepted
               from header in pair.Arrival.Headers
               where header.Taker == Node
               select header with { Taker = outlet.TakerOf(circuit.Direction(pair.Arrival.Id.Sender, Node)) },
        ];
        if (fresh.Length > 0)
        {
            Array.ForEach(fresh, header => Hold(header, records));
            outlet.PassOn(word, fresh, Drop.DueTime(receiver, reception.Listen.Start));
        }
    }
}
