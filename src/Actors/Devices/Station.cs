using NetSim.Actors.Medium;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>Listens all the time, and answers frames when their senders said that they would listen.</summary>
internal abstract class Station(Drop drop, GroupPlan group, int node) : Device(drop, group, node)
{
    private readonly SortedDictionary<(long Time, int Addressee), PacketId> _replies = [];

    public override long NextWake => _replies.Count > 0 ? _replies.First().Key.Time : Ticks.Never;

    public override bool IsDone => false;

    public override void Advance(long until, DeviceOutput output)
    {
        foreach (((long time, int addressee), PacketId packet) in _replies.TakeWhile(reply => reply.Key.Time < until).ToList())
        {
            _replies.Remove((time, addressee));
            FrameKind kind = Plan.GroupOf(addressee).Uplink!.Reply!.Kind;
            var header = new Header(packet, addressee, Header.NoReply, 1);
            Transmitter.Send(Drop, new FrameId(Node, addressee, time), kind, 0, header, Acknowledgement.Payload(kind, packet), output);
        }
    }

    /// <summary>Answers a frame, once however often it is found.</summary>
    protected void Answer(in Arrival arrival)
    {
        if (arrival.Header.ReplyAt != Header.NoReply)
        {
            _replies[(arrival.Header.ReplyAt, arrival.Id.Sender)] = arrival.Header.Packet;
        }
    }
}
