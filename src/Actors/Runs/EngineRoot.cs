using System.Diagnostics;
using Akka.Actor;
using NetSim.Actors.Detection;

namespace NetSim.Actors.Runs;

/// <summary>
/// The top of the engine in one process. It keeps the detector pool, and a clock with its partitions for each
/// replication in flight, which the next replication reuses. The first failure below it is the run's.
/// </summary>
internal sealed class EngineRoot(EngineOptions options, Action<Exception> fail) : TopActor(fail)
{
    private readonly IActorRef _detectors = Context.ActorOf(DetectorActor.Pool(options.Threads), "detectors");
    private readonly Queue<Run> _waiting = [];
    private readonly Stack<Lane> _idle = [];
    private readonly Dictionary<Run, Lane> _busy = new(ReferenceEqualityComparer.Instance);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Run run:
                _waiting.Enqueue(run);
                StartWaiting();
                break;
            case Ended ended:
                End(ended.Run);
                StartWaiting();
                break;
            default:
                throw new UnexpectedMessageException(message);
        }
    }

    private void StartWaiting()
    {
        while (_busy.Count < options.Lanes && _waiting.TryDequeue(out Run? run))
        {
            if (!run.Result.Task.IsCompleted)
            {
                Lane lane = _busy[run] = _idle.TryPop(out Lane? idle) ? idle : NewLane();
                run.Started = Stopwatch.GetTimestamp();
                lane.Clock.Tell(new RunReplication(run.Replication, lane.Partitions, run.Progress, run.Result, options.WindowTicks));
            }
        }
    }

    private void End(Run run)
    {
        if (!_busy.Remove(run, out Lane? used))
        {
            return;
        }

        if (run.Result.Task.IsCompletedSuccessfully)
        {
            _idle.Push(used);
        }
        else
        {
            Context.Stop(used.Clock);
            Array.ForEach(used.Partitions, Context.Stop);
        }
    }

    private Lane NewLane() => new(
        Context.ActorOf(EngineDispatcher.Props(() => new ClockActor(options.WindowsInFlight))),
        [.. Enumerable.Range(0, options.Partitions).Select(_ => Context.ActorOf(EngineDispatcher.Props(() => new PartitionActor(_detectors))))]);

    public sealed record Run(Replication Replication, IProgress<double> Progress, TaskCompletionSource<Results.Tallies.Tally> Result)
    {
        /// <summary>The timestamp at which it got its lane.</summary>
        public long Started { get; set; }
    }

    /// <summary>Frees a run's actors for the next, or stops them if it was given up.</summary>
    public sealed record Ended(Run Run);

    private sealed record Lane(IActorRef Clock, IActorRef[] Partitions);
}

/// <summary>How the engine spreads its work. Results depend on none of this.</summary>
/// <param name="Partitions">Of each replication.</param>
/// <param name="WindowTicks">A fixed window length in place of the engine's own choice.</param>
internal sealed record EngineOptions(int Threads, int Partitions = 1, long? WindowTicks = null)
{
    /// <summary>Enough for one replication to keep all threads busy with detection.</summary>
    public int WindowsInFlight => Threads == 1 ? 1 : 2 * Threads;

    /// <summary>The replications that run side by side. On one thread two would only take each other's place in the cache.</summary>
    public int Lanes => Threads == 1 ? 1 : Threads + 1;
}
