using System.Collections.Concurrent;
using System.Diagnostics;
using Akka.Actor;
using NetSim.Actors.Cluster.Messaging;
using NetSim.Actors.Runs;
using NetSim.Results.Tallies;
using NetSim.Scenarios;
using Serilog;

namespace NetSim.Actors.Cluster.Working;

/// <summary>A worker's engine for one run, and the attempts on it. Whole replications run as they do without a cluster.</summary>
internal sealed class Workshop : IAsyncDisposable
{
    private readonly Scenario _scenario;
    private readonly PostDesk _desk;
    private readonly LocalRunner _engine;
    private readonly SemaphoreSlim _room;
    private readonly ConcurrentDictionary<long, Work> _running = [];

    /// <summary>The coordinator's release may overtake the assignment that comes by way of a team's leader.</summary>
    private readonly HashSet<long> _releasedEarly = [];

    public Workshop(Scenario scenario, int threads, long replications, PostDesk desk, ILogger log)
    {
        (_scenario, _desk) = (scenario, desk);
        _engine = new LocalRunner(scenario, threads, replications, log);
        _room = new SemaphoreSlim(_engine.Capacity);
        Size = new Ready(threads, _engine.Capacity);
    }

    public Ready Size { get; }

    public string ScenarioName => _scenario.Name;

    public Dictionary<long, double> Progress() => _running.Where(entry => entry.Value.Fraction > 0).ToDictionary(entry => entry.Key, entry => entry.Value.Fraction);

    /// <summary>Letters to an attempt that has ended are ignored.</summary>
    public void Receive(PostOffice.Delivery delivery)
    {
        long attempt = delivery.Letter.Attempt;
        switch (delivery.Letter.Message)
        {
            case Assign assign when !_releasedEarly.Remove(attempt):
                Start(attempt, assign);
                break;
            case Release:
                if (!End(attempt))
                {
                    _releasedEarly.Add(attempt);
                }

                _desk.Answer(attempt, new Released(_desk.Meter.Read()));
                break;
            default:
                _running.GetValueOrDefault(attempt)?.Team?.Tell(delivery, ActorRefs.NoSender);
                break;
        }
    }

    public async ValueTask DisposeAsync()
    {
        foreach (long attempt in _running.Keys)
        {
            End(attempt);
        }

        await _engine.DisposeAsync().ConfigureAwait(false);
    }

    private void Start(long attempt, Assign assign)
    {
        Work work = _running[attempt] = new Work();
        if (assign.Team is null)
        {
            _ = AnswerAsync(attempt, Task.Run(() => RunWholeAsync(assign, work)));
            return;
        }

        _desk.Meter.Add(Counter.SplitReplications);
        var part = new TeamActor.Part(attempt, assign, _scenario.Points[assign.Point].Plan, work, work.Result);
        work.Team = _engine.Start(EngineDispatcher.Props(() => new TeamActor(part, _desk)));
        _ = AnswerAsync(attempt, TimeAsync(work.Result.Task));

        static async Task<(Tally, TimeSpan)> TimeAsync(Task<Tally> result)
        {
            long start = Stopwatch.GetTimestamp();
            return (await result.ConfigureAwait(false), Stopwatch.GetElapsedTime(start));
        }
    }

    private async Task<(Tally, TimeSpan)> RunWholeAsync(Assign assign, Work work)
    {
        await _room.WaitAsync(work.Cancellation.Token).ConfigureAwait(false);
        try
        {
            (Tally tally, _, TimeSpan elapsed) = await _engine.RunAsync(assign.Point, assign.Replication, work, work.Cancellation.Token).ConfigureAwait(false);
            _desk.Meter.Add(Counter.Replications);
            return (tally, elapsed);
        }
        finally
        {
            _room.Release();
        }
    }

    private async Task AnswerAsync(long attempt, Task<(Tally Tally, TimeSpan Elapsed)> computing)
    {
        try
        {
            (Tally tally, TimeSpan elapsed) = await computing.ConfigureAwait(false);
            _desk.Answer(attempt, new Finished(tally.ToBytes(), elapsed, _desk.Meter.Read()));
        }
        catch (OutOfMemoryException)
        {
            _desk.Answer(attempt, new Unable("it has run out of memory."));
        }
        catch (Exception error)
        {
            // The cancellation of an attempt that has been released is no failure.
            if (_running.ContainsKey(attempt))
            {
                _desk.Answer(attempt, new Failed(error.ToString()));
            }
        }

        if (_running.GetValueOrDefault(attempt) is { Team: null })
        {
            _running.TryRemove(attempt, out _);
        }
    }

    private bool End(long attempt)
    {
        if (!_running.TryRemove(attempt, out Work? work))
        {
            return false;
        }

        work.Cancellation.Cancel();
        work.Result.TrySetCanceled();
        work.Team?.Tell(PoisonPill.Instance, ActorRefs.NoSender);
        return true;
    }

    private sealed class Work : IProgress<double>
    {
        private double _fraction;

        public CancellationTokenSource Cancellation { get; } = new();

        /// <summary>Of a split replication. Only the leader's ever has a tally; any member's may fail.</summary>
        public TaskCompletionSource<Tally> Result { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public IActorRef? Team { get; set; }

        public double Fraction => Volatile.Read(ref _fraction);

        public void Report(double value) => Volatile.Write(ref _fraction, value);
    }
}
