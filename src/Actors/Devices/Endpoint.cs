using System.Runtime.InteropServices;
using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Phy.Numerics;
using NetSim.Results.Metrics;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>A base station or a terminal. It delivers every packet once, acknowledges every copy if asked, and may create packets.</summary>
internal sealed class Endpoint : PacketNode
{
    private static readonly Purpose Addressees = new("addressee of a command");

    // An origin's packets come in order, so one number for each tells a duplicate.
    private readonly Dictionary<int, int> _nextExpected = [];
    private readonly IEnumerator<(long Time, Outlet? Hungry)>? _arrivals;
    private int[]? _served;
    private long _nextArrival = Ticks.Never;
    private int _created;

    public Endpoint(Drop drop, GroupPlan group, int node)
        : base(drop, group, node)
    {
        if (group.Spec.Traffic is { } traffic)
        {
            _arrivals = (traffic.Saturated ? Saturation() : drop.Arrivals(group, node).Select(time => (time, (Outlet?)null))).GetEnumerator();
            TakeNextArrival();
        }
    }

    protected override long NextArrival => _nextArrival;

    protected override void Create(List<Record> records)
    {
        (long now, Outlet? hungry) = _arrivals!.Current;
        TakeNextArrival();
        if (hungry is not null)
        {
            int direction = hungry.Turn.Lanes[0].Direction;
            for (int packets = hungry.Turn.Kind.Design!.PayloadBits / Group.PacketBits; packets > 0; packets--)
            {
                hungry.Enqueue(NewPacket(FarEnd(hungry), now, records), direction, now);
            }

            return;
        }

        int owner = Group.Role == Role.Terminal ? Node : DrawAddressee();
        if (owner < 0 || Drop.Routes[owner] is not { } route)
        {
            records.Add(new Record.Released(NewPacket(Header.Nobody, now, records).Header.Packet, now, LossReason.NoRoute));
        }
        else
        {
            Dispatch(NewPacket(owner == Node ? route.Destination : owner, now, records), route.Circuit, owner == Node ? route.Direction : -1, now, records);
        }
    }

    protected override void Take(Parcel parcel, Receipt receipt, List<Record> records)
    {
        Header header = parcel.Header;
        if (receipt.Circuit is not null)
        {
            records.Add(new Record.Arrived(header.Packet, parcel.Bits));
        }

        if (header.ReplyAt != Header.NoReply && receipt.Circuit is null)
        {
            Downlink.Answer(header);
        }
        else if (header.ReplyAt != Header.NoReply)
        {
            bool isIdeal = Plan.GroupOf(header.Packet.Origin).Spec.Access.Feedback == Acknowledgements.Ideal;
            Dispatch(Downlink.AcknowledgementOf(header), isIdeal ? null : receipt.Circuit, -1, receipt.Now, records);
        }

        ref int expected = ref CollectionsMarshal.GetValueRefOrAddDefault(_nextExpected, header.Packet.Origin, out _);
        if (header.Packet.Number >= expected)
        {
            expected = header.Packet.Number + 1;
            records.Add(new Record.Delivered(header.Packet, receipt.Decoded, parcel.Bits));
        }
    }

    private static int FarEnd(Outlet outlet) => outlet.Turn.Circuit!.Nodes[outlet.Turn.Lanes[0].Direction > 0 ? ^1 : 0];

    /// <summary>Every turn towards the destination, just in time. Without any, a packet a cycle, which will find no route.</summary>
    private IEnumerable<(long Time, Outlet? Hungry)> Saturation()
    {
        Outlet?[] outlets = [.. Outlets.Where(outlet => Plan.GroupOf(FarEnd(outlet)).Index == Group.Destination).OrderBy(outlet => outlet.Turn.Chances.Offset).DefaultIfEmpty()];
        for (long cycle = 0; ; cycle += Drop.Timetable.Cycle)
        {
            foreach (Outlet? outlet in outlets)
            {
                yield return (cycle + (outlet?.Turn.Chances.Offset ?? 0), outlet);
            }
        }
    }

    private void TakeNextArrival() => _nextArrival = _arrivals!.MoveNext() && _arrivals.Current.Time < Plan.Duration ? _arrivals.Current.Time : Ticks.Never;

    /// <summary>One of the nodes whose routes end here; -1 if there is none.</summary>
    private int DrawAddressee()
    {
        _served ??= [.. Plan.Groups[Group.Destination].Members.Where(member => Drop.Routes[member]?.Destination == Node)];
        return _served.Length == 0 ? -1 : _served[Drop.Key.For(Addressees, Node, _created).Stream().NextInt(_served.Length)];
    }

    private Parcel NewPacket(int destination, long now, List<Record> records)
    {
        var packet = new PacketId(Node, _created++);
        records.Add(new Record.Created(packet, now, destination));
        return new Parcel(new Header(packet, destination, Header.NoReply, 1, Header.Nobody), Transmitter.PayloadOf(Drop, packet));
    }
}
