using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Phy.Numerics;
using NetSim.Results.Metrics;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>A node that takes packets out of the frames that it decodes, and sends packets in its turns of the schedule.</summary>
internal abstract class PacketNode : Station
{
    private readonly Dictionary<(int Circuit, int Direction), Outlet> _byLane;

    protected PacketNode(Drop drop, GroupPlan group, int node)
        : base(drop, group, node)
    {
        Outlets = [.. drop.TurnsOf[node].Select(turn => new Outlet(drop, turn))];
        _byLane = Outlets.SelectMany(outlet => outlet.Turn.Lanes, (outlet, lane) => (outlet, lane)).ToDictionary(pair => (pair.outlet.Turn.Circuit!.Id, pair.lane.Direction), pair => pair.outlet);
    }

    public override long NextWake => Math.Min(base.NextWake, Math.Min(NextArrival, FirstOutlet?.Next ?? Ticks.Never));

    protected Outlet[] Outlets { get; }

    /// <summary>When it next creates packets of its own.</summary>
    protected virtual long NextArrival => Ticks.Never;

    private Outlet? FirstOutlet => Outlets.Length == 0 ? null : Outlets.MinBy(outlet => outlet.Next);

    public override void Advance(long until, DeviceOutput output)
    {
        while (true)
        {
            Outlet? first = FirstOutlet;
            if (NextArrival < until && NextArrival <= (first?.Next ?? Ticks.Never))
            {
                Create(output.Records);
            }
            else if (first?.Next < until)
            {
                first.Send(output);
            }
            else
            {
                break;
            }
        }

        base.Advance(until, output);
    }

    public override Reception Prepare(Reception reception) =>
        Drop.StandingListens[reception.Listen.Standing] is { Own: { } own } listen
        && OutletOf(own.Circuit!, own.Lanes[0].Direction).LastFrame is { } frame && frame.Id.Start == reception.Listen.Start - listen.Offset + own.Chances.Offset
            ? reception with { Observation = reception.Observation! with { Own = frame.Burst } }
            : reception;

    /// <summary>Creates what is due at <see cref="NextArrival"/>.</summary>
    protected virtual void Create(List<Record> records) => throw new InvalidOperationException("This node has no traffic.");

    protected override void React(Reception reception, ReceiverPlan receiver, List<Record> records)
    {
        Circuit? circuit = Drop.StandingListens[reception.Listen.Standing].Sources[0].Circuit;
        long now = Drop.DueTime(receiver, reception.Listen.Start);
        using var found = new Scratch<int>(reception.Arrivals.Length);
        Span<int> words = found.Span;
        reception.FindWords(receiver.SearchMargin, bySignature: false, words);
        for (int index = 0; index < words.Length; index++)
        {
            if (reception.AcceptedWord(words[index]) is not { } word)
            {
                continue;
            }

            ref Arrival arrival = ref reception.Arrivals[index];
            long decoded = receiver.IsPacketLevel ? arrival.Start + receiver.Kind.Samples : reception.Listen.Start + receiver.Length;
            if (circuit is null)
            {
                Take(new Parcel(arrival.Headers[0], word.Payload), new Receipt(null, 1, decoded, now), records);
            }
            else
            {
                Unpack(arrival, [.. word.Payload], new Receipt(circuit, circuit.Direction(arrival.Id.Sender, Node), decoded, now), records);
            }
        }
    }

    protected abstract void Take(Parcel parcel, Receipt receipt, List<Record> records);

    protected Outlet OutletOf(Circuit circuit, int direction) => _byLane[(circuit.Id, direction)];

    /// <summary>Queues a parcel that the node holds for the next node of a circuit or, past its start, for the sensor.</summary>
    protected void Dispatch(Parcel parcel, Circuit? circuit, int direction, long now, List<Record> records)
    {
        if (circuit is null || (direction < 0 && circuit.Nodes[0] == Node))
        {
            Downlink.Add(parcel, now);
        }
        else if (OutletOf(circuit, direction) is var outlet && outlet.Waiting(direction) < Group.Spec.Access.Queue)
        {
            outlet.Enqueue(parcel, direction, now);
        }
        else if (!parcel.Header.IsAcknowledgement)
        {
            records.Add(new Record.Released(parcel.Header.Packet, now, LossReason.QueueOverflow));
        }
    }

    /// <summary>Gives up the packets of a word that was decoded, but that is XORed with something unknown.</summary>
    protected void Discard(IEnumerable<Header> headers, long time, List<Record> records)
    {
        foreach (Header header in headers.Where(header => header.Taker == Node && !header.IsAcknowledgement))
        {
            records.Add(new Record.Held(header.Packet));
            records.Add(new Record.Released(header.Packet, time, LossReason.DecodingError));
        }
    }

    /// <summary>What a coding relay sends to the other side as well came from here, so it can be XORed out.</summary>
    private void Unpack(in Arrival arrival, byte[] word, Receipt receipt, List<Record> records)
    {
        Outlet? back = null;
        foreach (Header own in arrival.Headers.Where(header => header.Taker != Node))
        {
            back = OutletOf(receipt.Circuit!, -receipt.Direction);
            if (back.Recall(own) is not { } bits)
            {
                Discard(arrival.Headers, receipt.Decoded, records);
                return;
            }

            Bits.XorInto(word.AsSpan(own.Offset), bits);
        }

        Parcel[] parcels = [.. arrival.Headers.Where(header => header.Taker == Node).Select(header => new Parcel(header, word[header.Offset..(header.Offset + Transmitter.BitsOf(Plan, header))]))];
        if (back is { Turn.Echoes: true } && parcels.Length > 0)
        {
            back.Echo(parcels, receipt.Now);
        }

        Array.ForEach(parcels, parcel => Take(parcel, receipt, records));
    }

    /// <summary>How a parcel came.</summary>
    /// <param name="Circuit">Null if in a sensor's own frame.</param>
    /// <param name="Now">From when the node may act on it.</param>
    protected readonly record struct Receipt(Circuit? Circuit, int Direction, long Decoded, long Now);
}
