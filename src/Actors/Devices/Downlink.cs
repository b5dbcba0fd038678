using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Results.Metrics;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>What a node has to send to sensors, each of which has a downlink resource of its own and gets one frame at a time.</summary>
internal sealed class Downlink(Drop drop, int node)
{
    private readonly SortedDictionary<(long Time, int Sensor), Parcel> _waiting = [];

    public long Next => _waiting.Count > 0 ? _waiting.First().Key.Time : Ticks.Never;

    /// <summary>The acknowledgement of a packet.</summary>
    public Parcel AcknowledgementOf(in Header packet) => new(
        packet with { Destination = packet.Packet.Origin, IsAcknowledgement = true },
        Acknowledgement.Payload(drop.Plan.GroupOf(packet.Packet.Origin).Reply!.Kind, packet.Packet));

    /// <summary>Answers a frame when its sender said that it would listen, once however often it is found.</summary>
    public void Answer(in Header packet)
    {
        (long Time, int Sensor) place = (packet.ReplyAt, packet.Packet.Origin);
        bool wasTaken = _waiting.Remove(place, out Parcel displaced);
        _waiting.Add(place, AcknowledgementOf(packet));
        if (wasTaken && !displaced.Header.IsAcknowledgement)
        {
            Add(displaced, place.Time);
        }
    }

    /// <summary>Sends as soon as may be. An acknowledgement that would come after its sensor has given up is dropped.</summary>
    public void Add(Parcel parcel, long from)
    {
        Header header = parcel.Header;
        long time = drop.ReactionAtOrAfter(from);
        while (_waiting.ContainsKey((time, header.Destination)))
        {
            time = drop.ReactionAtOrAfter(time + 1);
        }

        if (!header.IsAcknowledgement || drop.DueTime(ReceiverOf(header), time) <= header.ReplyAt)
        {
            _waiting.Add((time, header.Destination), parcel);
        }
    }

    public void SendBefore(long until, DeviceOutput output)
    {
        foreach (((long time, int sensor), (Header header, byte[] bits)) in _waiting.TakeWhile(entry => entry.Key.Time < until).ToList())
        {
            _waiting.Remove((time, sensor));
            FrameKind kind = ReceiverOf(header).Kind;
            var id = new FrameId(node, sensor, time);
            double power = kind.Design is null ? 1 : drop.Plan.GroupOf(node).Spec.PowerControl?.Share(drop.EsN0(kind, node, sensor)) ?? 1;
            Transmitter.Send(new Frame(id, kind.Id, Frame.OnDownlink, 0, [header with { Taker = sensor, Offset = 0 }], Transmitter.Encode(drop, id, kind, 0, bits), default, power), bits, output);
            if (!header.IsAcknowledgement)
            {
                output.Records.Add(new Record.Released(header.Packet, time, LossReason.None));
            }
        }
    }

    private ReceiverPlan ReceiverOf(in Header header)
    {
        GroupPlan sensors = drop.Plan.GroupOf(header.Destination);
        return header.IsAcknowledgement ? sensors.Reply! : sensors.Commands!;
    }
}
