using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Runs;

/// <summary>When each device of a partition next wants to act. A sleeping device is an entry here and nothing more.</summary>
internal sealed class WakeCalendar(int nodes)
{
    private readonly long[] _wakes = Enumerable.Repeat(Ticks.Never, nodes).ToArray();

    // A changed wake-up leaves its old entry behind, which is dropped when it surfaces.
    private readonly PriorityQueue<int, long> _entries = new();

    public long Next
    {
        get
        {
            while (_entries.TryPeek(out int node, out long time))
            {
                if (_wakes[node] == time)
                {
                    return time;
                }

                _entries.Dequeue();
            }

            return Ticks.Never;
        }
    }

    public void Set(int node, long time)
    {
        if (_wakes[node] != time && time != Ticks.Never)
        {
            _entries.Enqueue(node, time);
        }

        _wakes[node] = time;
    }

    public bool TryTakeBefore(long until, out int node)
    {
        if (Next >= until)
        {
            node = -1;
            return false;
        }

        node = _entries.Dequeue();
        _wakes[node] = Ticks.Never;
        return true;
    }
}
