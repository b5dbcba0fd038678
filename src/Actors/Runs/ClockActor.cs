using Akka.Actor;
using MemoryPack;
using NetSim.Actors.Scoring;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Runs;

/// <summary>Asks a clock to run one replication on these partitions, which may be on other machines.</summary>
/// <param name="WindowTicks">Fixes the window length, to show that results do not depend on it.</param>
internal sealed record RunReplication(Replication Replication, IActorRef[] Partitions, IProgress<double>? Progress, TaskCompletionSource<Tally> Result, long? WindowTicks = null);

/// <summary>A partition will do nothing before this tick, unless it is sent a frame.</summary>
/// <param name="Bytes">Of the frames and samples that its last window took.</param>
[MemoryPackable]
internal sealed partial record Settled(long NextEvent, long Bytes);

/// <summary>
/// Advances the virtual time of one replication after another. It opens the next windows when every partition has
/// settled. Without feedback that is before detection, so windows overlap, up to a bound that keeps memory flat.
/// </summary>
internal sealed class ClockActor(int windowsInFlight) : EngineActor
{
    private readonly IActorRef _scorer = Context.ActorOf(EngineDispatcher.Props(() => new ScorerActor()), "scorer");
    private RunReplication? _run;
    private WindowPacer? _pacer;
    private int _settled;
    private int _inFlight;
    private long _nextEvent;
    private long _bytes;
    private long _now;

    public static void EnsureNotPast(long nextEvent, long now)
    {
        if (nextEvent < now)
        {
            throw new InvalidOperationException($"A device asked to act at tick {nextEvent}, but the clock is at {now}.");
        }
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Settled settled:
                _settled++;
                _nextEvent = Math.Min(_nextEvent, settled.NextEvent);
                _bytes += settled.Bytes;
                TryAdvance();
                break;
            case ScorerActor.Scored scored:
                _inFlight--;
                _run!.Progress?.Report(Math.Min(1, (double)scored.Window.End / _run.Replication.Drop.Plan.Duration));
                TryAdvance();
                break;
            case RecordBatch fromAnotherMachine:
                _scorer.Tell(fromAnotherMachine);
                break;
            case RunReplication run:
                Start(run);
                break;
            default:
                throw new UnexpectedMessageException(message);
        }
    }

    private void Start(RunReplication run)
    {
        _run = run;
        _pacer = new WindowPacer(run.Replication.Drop, run.Partitions.Length, run.WindowTicks);
        (_settled, _nextEvent, _bytes, _now) = (0, Ticks.Never, 0, 0);
        _scorer.Tell(new ScorerActor.Open(run.Replication.Drop, run.Partitions.Length));
        for (int index = 0; index < run.Partitions.Length; index++)
        {
            run.Partitions[index].Tell(new PartitionActor.Begin(run.Replication, index, run.Partitions, Self, _scorer));
        }
    }

    private void TryAdvance()
    {
        if (_settled < _run!.Partitions.Length || _inFlight >= windowsInFlight)
        {
            return;
        }

        if (_nextEvent == Ticks.Never)
        {
            if (_inFlight == 0)
            {
                _scorer.Tell(new ScorerActor.Close(_run.Result));
            }

            return;
        }

        EnsureNotPast(_nextEvent, _now);
        if (_now > 0)
        {
            _pacer!.Observe(_bytes);
        }

        var advance = new PartitionActor.Advance(_pacer!.Next(_nextEvent));
        (_settled, _nextEvent, _bytes, _now) = (0, Ticks.Never, 0, advance.Windows[^1].End);
        _inFlight += advance.Windows.Length;
        foreach (IActorRef partition in _run.Partitions)
        {
            partition.Tell(advance);
        }
    }
}
