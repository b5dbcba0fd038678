using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Medium;

/// <summary>The listens of one partition's devices, in the order in which their last sample is known.</summary>
internal sealed class ListenCalendar
{
    private readonly Drop _drop;
    private readonly bool[] _isHere;
    private readonly PriorityQueue<Listen, (long Due, long End, int Receiver, int Node, int Standing)> _pending = new();
    private readonly HashSet<Listen> _pendingSet = [];

    public ListenCalendar(Drop drop, IEnumerable<StandingListen> standing)
    {
        (_drop, _isHere) = (drop, new bool[drop.StandingListens.Length]);
        foreach (StandingListen listen in standing)
        {
            _isHere[listen.Id] = true;
            AddIdle(listen, listen.Offset);
        }
    }

    public long NextDue => _pending.TryPeek(out _, out var order) ? order.Due : Ticks.Never;

    public void Add(Listen listen)
    {
        if (_pendingSet.Add(listen))
        {
            ReceiverPlan receiver = _drop.Plan.Receivers[listen.Receiver];
            _pending.Enqueue(listen, (_drop.DueTime(receiver, listen.Start), listen.Start + receiver.Length, listen.Receiver, listen.Node, listen.Standing));
        }
    }

    /// <summary>Makes sure that the standing listens that a frame is meant for take it in, also where idle slots are skipped.</summary>
    public void Cover(Frame frame)
    {
        foreach ((StandingListen listen, int branch) in _drop.Turns[frame.Turn].Hearers)
        {
            long sinceFirst = frame.Id.Start + listen.Lag(branch) - listen.Offset;
            long first = Math.Max(0, Ticks.FloorDivide(sinceFirst - listen.Receiver.SearchMargin, listen.Period));
            long last = Ticks.FloorDivide(sinceFirst + listen.Receiver.SearchMargin, listen.Period);
            for (long index = first; index <= last && _isHere[listen.Id]; index++)
            {
                long start = listen.Offset + (index * listen.Period);
                if (!RunsWhenIdle(listen, start))
                {
                    Add(new Listen(listen.Node, listen.Receiver.Id, start, listen.Id));
                }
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
        if (listen.Standing != Frame.OnDownlink)
        {
            StandingListen standing = _drop.StandingListens[listen.Standing];
            AddIdle(standing, listen.Start + standing.Period);
        }

        return true;
    }

    private bool RunsWhenIdle(StandingListen listen, long start) => listen.Receiver.SimulatesIdleSlots && start < _drop.Plan.Duration;

    private void AddIdle(StandingListen listen, long start)
    {
        if (RunsWhenIdle(listen, start))
        {
            Add(new Listen(listen.Node, listen.Receiver.Id, start, listen.Id));
        }
    }
}
