using NetSim.Actors.Cluster.Messaging;
using NetSim.Actors.Runs;
using NetSim.Results.Output;
using Serilog;

namespace NetSim.Actors.Cluster.Coordinating;

/// <summary>
/// Decides who computes what. A worker gets its next replication when it has room, so faster ones take more. Whatever a
/// lost worker held goes back to the front of the queue, and answers to an attempt that has been given up are ignored.
/// Any thread may call it.
/// </summary>
/// <param name="expected">The replications that the run is known to need.</param>
internal sealed class WorkBoard(Func<int, Workload> workloadOf, long expected, Split split, ILogger log)
{
    /// <summary>A replication that has cost this many workers is probably what kills them.</summary>
    public const int MostLosses = 8;

    private static readonly TimeSpan Brief = TimeSpan.FromMilliseconds(500);

    private readonly Lock _lock = new();
    private readonly List<Seat> _everSeated = [];
    private readonly List<Seat> _seats = [];
    private readonly LinkedList<Order> _queue = [];
    private readonly Dictionary<long, Attempt> _attempts = [];
    private long _lastAttempt;
    private long _answered;
    private Exception? _failure;

    /// <summary>Beyond what the workers hold, as much again waits here, so that none has to wait for the store.</summary>
    public int Capacity => Locked(() => 2 * _seats.Where(seat => seat.IsUsable).Sum(seat => seat.Slots));

    public int Usable => Locked(() => _seats.Count(seat => seat.IsUsable));

    /// <summary>The workers that are present but cannot serve this run.</summary>
    public int TurnedAway => Locked(() => _seats.Count(seat => seat.IsOut));

    public Exception? Failure => Locked(() => _failure);

    public IReadOnlyList<WorkerUsage> Workers =>
        Locked<WorkerUsage[]>(() => [.. _everSeated.Where(seat => seat.Size is not null).GroupBy(seat => seat.Name).Select(Seat.Total).OrderBy(usage => usage.Name, StringComparer.Ordinal)]);

    public void Add(Order order) => Change(() => _queue.AddLast(order));

    public void Cancel(Order order) => Change(() =>
    {
        if (!_queue.Remove(order) && _attempts.Values.FirstOrDefault(attempt => attempt.Order == order) is { } attempt)
        {
            GiveUp(attempt);
        }
    });

    /// <summary>Fails every order, present and future.</summary>
    public void Stop(Exception cause) => Change(() => _failure ??= cause);

    /// <summary>A seat under this name, with a number added if another worker has it.</summary>
    public Seat Admit(string name, string path, Action<Letter> send) => Locked(() =>
    {
        string unique = Enumerable.Range(1, _seats.Count + 1).Select(number => number == 1 ? name : $"{name}-{number}").First(each => _seats.All(seat => seat.Name != each));
        var seat = new Seat(unique, path, send);
        _seats.Add(seat);
        _everSeated.Add(seat);
        return seat;
    });

    public void SetReachable(Seat seat, bool reachable) => Change(() => seat.IsReachable = reachable);

    /// <param name="quietly">For a run that is over.</param>
    public void Lose(Seat seat, bool quietly = false) => Change(() =>
    {
        _seats.Remove(seat);
        if (seat.IsUsable && !quietly)
        {
            int held = seat.Held.Count(attempt => attempt.Result is null);
            log.Warning("Worker {Name:l} is gone.{Rest:l}", seat.Name, held == 0 ? "" : $" What it held, {Readable.Count(held, "replication")}, will be run again.");
        }

        Dismiss(seat);
    });

    public void Receive(Seat seat, Letter letter) => Change(() =>
    {
        Attempt? attempt = _attempts.GetValueOrDefault(letter.Attempt);
        switch (letter.Message)
        {
            case Ready ready:
                seat.Size = ready;
                log.Information("Worker {Name:l} has joined with {Threads:l}", seat.Name, Readable.Count(ready.Threads, "thread"));
                break;
            case Unable unable when !seat.IsOut:
                log.Warning("Worker {Name:l} is turned away: {Reason:l}", seat.Name, unable.Reason);
                Dismiss(seat);
                break;
            case Report report:
                seat.Note(report.Usage);
                foreach ((long id, double fraction) in report.Progress)
                {
                    _attempts.GetValueOrDefault(id)?.Order.Progress.Report(fraction);
                }

                break;
            case Finished finished when attempt is not null:
                seat.Note(finished.Usage);
                Finish(attempt, finished);
                break;
            case Released released:
                seat.Note(released.Usage);
                if (attempt is not null)
                {
                    Leave(attempt, seat);
                }

                break;
            case Failed failed when attempt is not null:
                _failure ??= new InvalidOperationException($"Replication {attempt.Order.Replication} of point {attempt.Order.Point} failed on worker {seat.Name}: {failed.Error}");
                break;
        }
    });

    private void Finish(Attempt attempt, Finished finished)
    {
        attempt.Result = finished;
        foreach (Seat seat in attempt.Team)
        {
            seat.RunsBriefly = finished.Elapsed < Brief;
            if (attempt.Team.Length > 1)
            {
                seat.Send(new Letter(new Release(), attempt.Id));
            }
            else
            {
                Leave(attempt, seat);
            }
        }
    }

    private void Leave(Attempt attempt, Seat seat)
    {
        seat.Held.Remove(attempt);
        if (!attempt.Team.Any(member => member.Held.Contains(attempt)))
        {
            _attempts.Remove(attempt.Id);
            _answered++;
            attempt.Order.Answer.TrySetResult((attempt.Result!, string.Join(" + ", attempt.Team.Select(member => member.Name).Order(StringComparer.Ordinal))));
        }
    }

    private void Dismiss(Seat seat)
    {
        seat.IsOut = true;
        foreach (Attempt attempt in seat.Held.OrderByDescending(attempt => attempt.Id).ToArray())
        {
            if (attempt.Result is not null)
            {
                Leave(attempt, seat);
                continue;
            }

            Order order = attempt.Order;
            GiveUp(attempt);
            seat.Lost++;
            order.Progress.Report(0);
            _queue.AddFirst(order);
            if (++order.Losses == MostLosses)
            {
                _failure ??= new RunStoppedException($"Replication {order.Replication} of point {order.Point} was lost with a worker {MostLosses} times. Check the workers' memory and the network.");
            }
        }
    }

    private void GiveUp(Attempt attempt)
    {
        _attempts.Remove(attempt.Id);
        foreach (Seat member in attempt.Team)
        {
            member.Held.Remove(attempt);
            member.Send(new Letter(new Release(), attempt.Id));
        }
    }

    private void HandOut()
    {
        while (_queue.First?.Value is { } order && Place(order) is ([Seat leader, ..] team, var layout))
        {
            _queue.RemoveFirst();
            var attempt = new Attempt(++_lastAttempt, order, team);
            _attempts.Add(attempt.Id, attempt);
            Array.ForEach(team, member => member.Held.Add(attempt));
            leader.Send(new Letter(new Assign(order.Point, order.Replication, layout is null ? [] : [.. team.Select(member => member.Path)], 0, layout), attempt.Id));
            if (layout is not null)
            {
                log.Information(
                    "Replication {Replication} of point {Point} is split over {Team}: {Partitions:l}, {Detection:l} detection",
                    order.Replication, order.Point, team.Select(member => member.Name), Readable.Count(layout.Hosts.Length, "partition"), layout.SharesDetection ? "shared" : "local");
            }
        }
    }

    /// <summary>Nobody if the order has to wait.</summary>
    private (Seat[] Team, TeamLayout? Layout) Place(Order order)
    {
        Seat[] present = [.. _seats.Where(seat => seat.IsUsable && seat.IsReachable).OrderByDescending(seat => seat.Threads)];
        Seat[] idle = [.. present.Where(seat => seat.Held.Count == 0)];
        bool forced = split is not (Split.Auto or Split.Replications);
        if (forced && idle.Length < present.Length)
        {
            return ([], null);
        }

        // The idle workers are shared out among the replications that have yet to start.
        long unstarted = Math.Max(_queue.Count, expected - _answered - _attempts.Count);
        int share = forced ? idle.Length : idle.Any(seat => seat.RunsBriefly) ? 1 : (int)((idle.Length + unstarted - 1) / unstarted);
        if (share > 1 && SplitPlanner.Plan(workloadOf(order.Point), [.. idle.Take(share).Select(seat => seat.Threads)], split) is { } layout)
        {
            return (idle[..layout.Threads.Length], layout);
        }

        Seat? leastBusy = present
            .Where(seat => seat.Held.Count < seat.Slots && seat.Held.All(attempt => attempt.Team.Length == 1))
            .MinBy(seat => (double)seat.Held.Count / seat.Threads);
        return (leastBusy is null ? [] : [leastBusy], null);
    }

    private void Change(Action change)
    {
        lock (_lock)
        {
            change();
            if (_failure is null)
            {
                HandOut();
                return;
            }

            foreach (Order order in _queue.Concat(_attempts.Values.Select(attempt => attempt.Order)))
            {
                order.Answer.TrySetException(_failure);
            }
        }
    }

    private T Locked<T>(Func<T> read)
    {
        lock (_lock)
        {
            return read();
        }
    }
}
