using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Medium;

/// <summary>The listens of one partition's devices, in the order in which their last sample is known.</summary>
internal sealed class ListenCalendar
{
    private readonly NetworkPlan _plan;
    private readonly Dictionary<(int Node, int Kind), StandingListen> _standing = [];
    private readonly PriorityQueue<Listen, (long Due, long End, int Receiver, int Node)> _pending = new();
    private readonly HashSet<Listen> _pendingSet = [];

    public ListenCalendar(NetworkPlan plan, IEnumerable<StandingListen> standing)
    {
        _plan = plan;
        foreach (StandingListen listen in standing)
        {
            _standing.Add((listen.Node, listen.Receiver.Kind.Id), listen);
            AddIdle(listen, listen.Offset);
        }
    }

    public long NextDue => _pending.TryPeek(out _, out var order) ? order.Due : Ticks.Never;

    public void Add(Listen listen)
    {
        if (_pendingSet.Add(listen))
        {
            ReceiverPlan receiver = _plan.Receivers[listen.Receiver];
            _pending.Enqueue(listen, (_plan.DueTime(receiver, listen.Start), listen.Start + receiver.Length, listen.Receiver, listen.Node));
        }
    }

    /// <summary>Makes sure that the addressee's standing listens take in a frame, also where idle slots are skipped.</summary>
    public void Cover(Frame frame)
    {
        if (!_standing.TryGetValue((frame.Id.Addressee, frame.Kind), out StandingListen? listen))
        {
            return;
        }

        long sinceFirst = frame.Id.Start - listen.Offset;
        long first = Math.Max(0, Ticks.FloorDivide(sinceFirst - listen.Receiver.SearchMargin, listen.Period));
        long last = Ticks.FloorDivide(sinceFirst + listen.Receiver.SearchMargin, listen.Period);
        for (long index = first; index <= last; index++)
        {
            long start = listen.Offset + (index * listen.Period);
            if (!RunsWhenIdle(listen, start))
            {
                Add(new Listen(listen.Node, listen.Receiver.Id, start));
            }
        }
    }

    public bool TryTakeDue(long until, out Listen listen)
    {
        if (NextDue > until)
        {
            listen = default;
            return false;
        }

        listen = _pending.Dequeue();
        _pendingSet.Remove(listen);
        if (_standing.TryGetValue((listen.Node, _plan.Receivers[listen.Receiver].Kind.Id), out StandingListen? standing))
        {
            AddIdle(standing, listen.Start + standing.Period);
        }

        return true;
    }

    private bool RunsWhenIdle(StandingListen listen, long start) => listen.Receiver.SimulatesIdleSlots && start < _plan.Duration;

    private void AddIdle(StandingListen listen, long start)
    {
        if (RunsWhenIdle(listen, start))
        {
            Add(new Listen(listen.Node, listen.Receiver.Id, start));
        }
    }
}
