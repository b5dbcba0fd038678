using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Phy.Numerics;
using NetSim.Results.Metrics;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>
/// Creates packets, queues them and serves one at a time, as soon as barring and the timing allow. How a packet is
/// served is left to the access procedure, which derives from this.
/// </summary>
internal abstract class Sensor : Device
{
    private static readonly Purpose AccessDraws = new("access");

    private readonly IEnumerator<long>? _arrivals;
    private Queue<int>? _waiting;
    private RandomStream _random;
    private int _created;
    private long _nextArrival;
    private long _timer = Ticks.Never;
    private bool _serving;
    private bool _sendsNext;
    private long _freeAt;

    protected Sensor(Drop drop, GroupPlan group, int node)
        : base(drop, group, node)
    {
        _random = drop.Key.For(AccessDraws, node).Stream();
        if (group.Spec.Traffic!.Saturated)
        {
            CreateWhenFree(drop.FirstChance(group, node));
        }
        else
        {
            _arrivals = drop.Arrivals(group, node).GetEnumerator();
            TakeNextArrival();
        }
    }

    public override long NextWake => Math.Min(_nextArrival, _timer);

    public override bool IsDone => NextWake == Ticks.Never && Group.Commands is null;

    protected Route Route => Drop.Routes[Node]!;

    protected FrameKind Kind => Group.Kind!;

    protected Recurrence Chances => Drop.Chances(Group);

    /// <summary>The packet being served.</summary>
    protected PacketId Packet { get; private set; }

    /// <summary>How often it has been sent, the transmission under way included.</summary>
    protected int Transmissions { get; private set; }

    protected ref RandomStream Random => ref _random;

    public override void Advance(long until, DeviceOutput output)
    {
        for (long now = NextWake; now < until; now = NextWake)
        {
            if (now != _timer)
            {
                Admit(now, output.Records);
                continue;
            }

            _timer = Ticks.Never;
            if (_sendsNext)
            {
                _sendsNext = false;
                Transmissions++;
                Send(now, output);
            }
            else
            {
                Expire(now, output.Records);
            }
        }
    }

    /// <summary>Sends the packet, and then calls <see cref="WaitUntil"/> or <see cref="Finish"/>.</summary>
    protected abstract void Send(long now, DeviceOutput output);

    /// <summary>Called when the time given to <see cref="WaitUntil"/> has come.</summary>
    protected abstract void Expire(long now, List<Record> records);

    protected void WaitUntil(long time) => _timer = time;

    protected void SendFrom(long time) => (_timer, _sendsNext) = (Chances.AtOrAfter(time), true);

    /// <summary>Lets go of the packet at a time that may lie ahead, and turns to the next.</summary>
    protected void Finish(long time, LossReason reason, List<Record> records)
    {
        records.Add(new Record.Released(Packet, time, reason));
        (_serving, _timer, _freeAt) = (false, Ticks.Never, time);
        if (_waiting is { Count: > 0 })
        {
            Serve(_waiting.Dequeue(), time);
        }
        else if (_arrivals is null)
        {
            CreateWhenFree(Chances.AtOrAfter(time));
        }
    }

    protected void Listen(long from, long until, List<Record> records) =>
        records.Add(new Record.Spent(Node, from, Group.Spec.Consumption.Listening.Watts * Plan.Seconds(until - from)));

    private void Admit(long now, List<Record> records)
    {
        var packet = new PacketId(Node, _created++);
        records.Add(new Record.Created(packet, now, Route.Destination));
        TakeNextArrival();
        int held = (_waiting?.Count ?? 0) + (_serving ? 1 : 0) + (now < _freeAt ? 1 : 0);
        if (held >= Group.Spec.Access.Queue)
        {
            records.Add(new Record.Released(packet, now, LossReason.QueueOverflow));
        }
        else if (_serving)
        {
            (_waiting ??= []).Enqueue(packet.Number);
        }
        else
        {
            Serve(packet.Number, Math.Max(now, _freeAt));
        }
    }

    private void Serve(int number, long from)
    {
        (Packet, Transmissions, _serving) = (new PacketId(Node, number), 0, true);
        while (Group.Spec.Access.Barring is { } barring && _random.NextDouble() >= barring.Admit.Value)
        {
            from += (long)((0.7 + (0.6 * _random.NextDouble())) * barring.Wait.InSamples(Plan.Time));
        }

        SendFrom(from);
    }

    private void TakeNextArrival() => _nextArrival = _arrivals is not null && _arrivals.MoveNext() ? _arrivals.Current : Ticks.Never;

    private void CreateWhenFree(long time) => _nextArrival = time < Plan.Duration ? time : Ticks.Never;
}
