using System.Runtime.InteropServices;
using NetSim.Actors.Devices;
using NetSim.Actors.Medium;
using NetSim.Results.Metrics;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Geometry;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Scoring;

/// <summary>Follows every packet until no device holds it and no frame carries it, then books it as delivered or lost.</summary>
internal sealed class PacketLedger(Drop drop, Tally tally)
{
    private readonly Dictionary<PacketId, Life> _alive = [];
    private readonly List<Life> _unheld = [];
    private readonly Dictionary<Flow, (long Created, long Delivered)> _freshest = [];

    public void Create(Record.Created created) => _alive.Add(created.Packet, new Life(created.Packet, created.Time, created.Destination));

    /// <summary>A relay or a frame holds the packet until it is released.</summary>
    public void Hold(PacketId packet) => _alive[packet].Holders++;

    /// <summary>A sensor's frame holds the packet, and carries it straight to its destination.</summary>
    public void SendDirectly(PacketId packet, byte[] payload)
    {
        Life life = _alive[packet];
        life.Payload ??= payload;
        life.Holders++;
        life.Transmissions++;
    }

    /// <summary>The origin sends the packet on a way whose outcome an <see cref="Record.Arrived"/> will tell, or the lack of one.</summary>
    public void SendOnJourney(PacketId packet)
    {
        Life life = _alive[packet];
        life.Payload ??= Transmitter.PayloadOf(drop, packet);
        life.Journeys++;
    }

    public void CountTransmission(PacketId packet) => _alive[packet].Transmissions++;

    public void Arrive(Record.Arrived arrived)
    {
        Life life = _alive[arrived.Packet];
        int errors = Bits.Differences(arrived.Payload, life.Payload);
        life.IntactArrivals += errors == 0 ? 1 : 0;
        tally.Add(Metric.BitErrorRate, Scope.Group(drop.Plan.GroupOf(arrived.Packet.Origin).Index), life.Created, errors, arrived.Payload.Length);
    }

    public void Deliver(Record.Delivered delivered)
    {
        Life life = _alive[delivered.Packet];
        if (life.IsDecided)
        {
            throw new InvalidOperationException($"{delivered.Packet} was delivered twice.");
        }

        bool intact = delivered.Payload.AsSpan().SequenceEqual(life.Payload);
        (life.IsDecided, life.Ended, life.Loss) = (true, delivered.Time, intact ? LossReason.None : LossReason.Corrupted);
        if (intact)
        {
            Refresh(delivered.Packet.Origin, life.Destination, life.Created, delivered.Time);
        }
    }

    /// <summary>Of the reasons given for a packet that never arrives, the latest counts.</summary>
    public void Release(PacketId packet, long time, LossReason reason)
    {
        Life life = _alive[packet];
        if (!life.IsDecided && reason != LossReason.None && (time > life.Ended || (time == life.Ended && reason > life.Loss)))
        {
            (life.Ended, life.Loss) = (time, reason);
        }

        if (--life.Holders == 0)
        {
            _unheld.Add(life);
        }
    }

    /// <summary>Books the packets that nobody holds at the end of a window.</summary>
    public void Settle()
    {
        foreach (Life life in _unheld)
        {
            if (life.Holders == 0 && _alive.Remove(life.Packet))
            {
                Book(life.Packet, life);
            }
        }

        _unheld.Clear();
    }

    public void Finish()
    {
        Settle();
        if (_alive.Count > 0)
        {
            throw new InvalidOperationException($"{_alive.Count} packets were neither delivered nor lost, among them {_alive.Keys.First()}.");
        }

        foreach (((int origin, _), (long created, long delivered)) in _freshest)
        {
            AddAge(origin, created, delivered, drop.Plan.Duration);
        }
    }

    private static double Nearest(Position from, GroupPlan stations, LinkBudget budget) => stations.Members.Min(station => from.DistanceTo(budget.PositionOf(station)));

    private void Book(PacketId packet, Life life)
    {
        if (!life.IsDecided && life.Loss == LossReason.None)
        {
            throw new InvalidOperationException($"{packet} vanished for no reason.");
        }

        GroupPlan group = drop.Plan.GroupOf(packet.Origin);
        double distance = DistanceOf(group, packet.Origin, life.Destination);
        tally.AddPacket(new PacketRecord(group.Index, packet.Origin, packet.Number, life.Created, life.Ended, life.Loss, group.PacketBits, life.Transmissions, distance));
        if (life.Journeys > 0)
        {
            tally.Add(Metric.FrameErrorRate, Scope.Group(group.Index), life.Created, life.Journeys - life.IntactArrivals, life.Journeys);
        }
    }

    /// <summary>
    /// Under a link budget any base station will do, so the nearest counts: a node's distance then stays the same
    /// whatever its route. Commands are left out where they would be mixed with the packets of the nodes that they go to.
    /// </summary>
    private double DistanceOf(GroupPlan source, int origin, int destination)
    {
        GroupPlan target = drop.Plan.Groups[source.Destination];
        if (drop.PositionOf(origin) is not { } from || (source.Role == Role.BaseStation && target.Spec.Traffic is not null))
        {
            return double.NaN;
        }

        return drop.Budget is { } budget && target.Role == Role.BaseStation ? Nearest(from, target, budget)
            : destination >= 0 && drop.PositionOf(destination) is { } to ? from.DistanceTo(to)
            : double.NaN;
    }

    /// <summary>A source's age at a destination is the time since its newest delivered packet was created, from its first delivery on.</summary>
    private void Refresh(int origin, int destination, long created, long delivered)
    {
        ref (long Created, long Delivered) before = ref CollectionsMarshal.GetValueRefOrAddDefault(_freshest, new Flow(origin, destination), out bool exists);
        if (exists)
        {
            if (created < before.Created)
            {
                return;
            }

            AddAge(origin, before.Created, before.Delivered, delivered);
        }

        before = (created, delivered);
    }

    private void AddAge(int origin, long created, long from, long until) =>
        tally.AddAge(Scope.Group(drop.Plan.GroupOf(origin).Index), created, from, Math.Min(until, drop.Plan.Duration));

    private readonly record struct Flow(int Origin, int Destination);

    private sealed class Life(PacketId packet, long created, int destination)
    {
        public PacketId Packet => packet;

        public long Created => created;

        public int Destination => destination;

        /// <summary>How often its origin sent it on a way that no single frame's fate decides.</summary>
        public int Journeys { get; set; }

        public int IntactArrivals { get; set; }

        /// <summary>The bits that its origin sent.</summary>
        public byte[]? Payload { get; set; }

        public int Holders { get; set; } = 1;

        public int Transmissions { get; set; }

        /// <summary>Whether the destination has passed it on, intact or not.</summary>
        public bool IsDecided { get; set; }

        public long Ended { get; set; } = -1;

        public LossReason Loss { get; set; }
    }
}
