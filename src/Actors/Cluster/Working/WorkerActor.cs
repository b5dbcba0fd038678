using Akka.Actor;
using Akka.Cluster;
using NetSim.Actors.Cluster.Messaging;
using NetSim.Actors.Runs;
using NetSim.Scenarios;
using Serilog;

namespace NetSim.Actors.Cluster.Working;

internal sealed record WorkerIdentity(string Name, string Build, int Threads, Address Coordinator);

/// <summary>A worker during one membership: it answers the coordinator, loads its job, and passes attempts to a <see cref="Workshop"/>.</summary>
internal sealed class WorkerActor : TopActor, IWithTimers
{
    public const string Name = "worker";

    /// <summary>Longer than the split-brain resolver takes. That does not act for a node that was still joining.</summary>
    private static readonly TimeSpan CoordinatorPatience = TimeSpan.FromSeconds(10);

    private readonly WorkerIdentity _identity;
    private readonly ClusterNode _node;
    private readonly ILogger _log;
    private readonly UsageMeter _meter = new();
    private readonly IActorRef _post;
    private IActorRef? _coordinator;
    private Task<Workshop>? _loading;
    private Workshop? _workshop;
    private bool _wasPolled;

    public WorkerActor(WorkerIdentity identity, ClusterNode node, ILogger log)
        : base(cause =>
        {
            log.Error(cause, "The worker has failed, and starts anew. Please report this.");
            node.End();
        })
    {
        (_identity, _node, _log) = (identity, node, log);
        _post = Context.ActorOf(PostOffice.Props(_meter), "post");
    }

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>Even two builds of one release may differ in a model, and a run must not mix their numbers.</summary>
    public static string Mismatch(string worker, string coordinator) => $"the worker is NetSim {worker} and the coordinator NetSim {coordinator}. Install the same version on both.";

    protected override void PreStart() => _node.Cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IReachabilityEvent));

    protected override void PostStop()
    {
        if (_workshop is not null)
        {
            Usage usage = _meter.Read();
            _log.Information(
                "Left the run after {Whole} whole and {Split} split replications.", usage.Counts[(int)Counter.Replications], usage.Counts[(int)Counter.SplitReplications]);
        }

        _loading?.ContinueWith(loaded => loaded.Result.DisposeAsync().AsTask(), CancellationToken.None, TaskContinuationOptions.OnlyOnRanToCompletion, TaskScheduler.Default);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case PostOffice.Delivery { Letter.Message: Job job } delivery when _coordinator is null && delivery.Peer.Path.Address == _identity.Coordinator:
                Load(job, delivery.Peer);
                break;
            case PostOffice.Delivery delivery:
                _workshop?.Receive(delivery);
                break;
            case Poll poll:
                Answer(poll);
                break;
            case Workshop workshop:
                _workshop = workshop;
                _log.Information("Serving {Scenario:l} on {Threads} of {Most} threads.", workshop.ScenarioName, workshop.Size.Threads, _identity.Threads);
                _post.Tell(new PostOffice.Send(_coordinator!, new Letter(workshop.Size)));
                break;
            case Unable unable:
                _log.Warning("Sitting out this run: {Reason:l}", unable.Reason);
                _post.Tell(new PostOffice.Send(_coordinator!, new Letter(unable)));
                break;
            case PostOffice.Gone gone when gone.Peer.Equals(_coordinator):
            case Terminated or CoordinatorLost:
                _node.End();
                break;
            case PostOffice.Gone { IsMember: true } gone:
                // The coordinator may not know, and would wait for ever on a team that has lost touch.
                _node.Cluster.Down(gone.Peer.Path.Address);
                break;
            case ClusterEvent.UnreachableMember { Member: var member } when member.HasRole(ClusterNode.CoordinatorRole):
                Timers.StartSingleTimer(nameof(CoordinatorLost), new CoordinatorLost(), CoordinatorPatience);
                break;
            case ClusterEvent.ReachableMember { Member: var member } when member.HasRole(ClusterNode.CoordinatorRole):
                Timers.Cancel(nameof(CoordinatorLost));
                break;
        }
    }

    private void Answer(Poll poll)
    {
        if (!_wasPolled)
        {
            _wasPolled = true;
            Context.Watch(Sender);
            if (poll.Build != _identity.Build)
            {
                _log.Warning("Turned away from this run: {Reason:l}", Mismatch(_identity.Build, poll.Build));
            }
        }

        if (_coordinator is null)
        {
            Sender.Tell(new Hello(_identity.Build, _identity.Name), _post);
        }
        else if (_workshop is not null)
        {
            Sender.Tell(new Report(_meter.Read(), _workshop.Progress()), _post);
        }
    }

    private void Load(Job job, IActorRef coordinator)
    {
        _coordinator = coordinator;
        _meter.StartClock();
        var desk = new PostDesk(_post, coordinator, ((ExtendedActorSystem)Context.System).Provider, _meter);
        _loading = Task.Factory.StartNew(
            () => new Workshop(Scenario.Load(ScenarioSource.FromBytes(job.Scenario)), Math.Min(job.Threads, _identity.Threads), job.Replications, desk, _log),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);
        _ = _loading.PipeTo(Self, failure: error => new Unable(
            $"it cannot load the scenario. A model of your own must be registered in every worker's program. {error.GetBaseException().Message.ReplaceLineEndings(" ")}"));
    }

    private sealed record CoordinatorLost;
}
