using System.Diagnostics;
using Akka.Actor;
using NetSim.Results.Tallies;
using NetSim.Scenarios;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;
using Serilog;

namespace NetSim.Actors.Runs;

/// <summary>Runs replications on the actors of this process. It opens no port.</summary>
internal sealed class LocalRunner : IReplicationRunner
{
    private const string Name = "local";

    private readonly Scenario _scenario;
    private readonly EngineOptions _options;
    private readonly ActorSystem _system;
    private readonly IActorRef _root;
    private readonly TaskCompletionSource<Exception> _failure = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private readonly CancellationTokenSource _failed = new();
    private readonly TimeSpan _busyBefore = Environment.CpuUsage.TotalTime;

    /// <summary>The latest point's routes, in a drop that never runs and so holds no sequences.</summary>
    private volatile Drop? _pattern;

    public LocalRunner(Scenario scenario, int threads, long replications, ILogger log)
        : this(scenario, new EngineOptions(threads, Partitions: replications < threads && scenario.Points.Any(HasSeveralListeners) ? threads : 1), log)
    {
    }

    public LocalRunner(Scenario scenario, EngineOptions options, ILogger log)
    {
        (_scenario, _options) = (scenario, options);
        _system = ActorSystem.Create("netsim", AkkaLog.Config.WithFallback(EngineDispatcher.Config(options.Threads)));
        AkkaLog.Forward(_system, log);
        _root = _system.ActorOf(EngineDispatcher.Props(() => new EngineRoot(options, Fail)), "engine");
        log.Debug("The engine runs on {Threads} threads.", options.Threads);

        // Side by side only as many replications as half the memory holds.
        double fitting = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2.0 / scenario.Points.Max(point => point.Plan.EstimatedBytes);
        Capacity = (int)Math.Clamp(fitting, 1, options.Threads + 1);
    }

    public int Capacity { get; }

    public IReadOnlyList<WorkerUsage> Workers => [new WorkerUsage(Name, _options.Threads, Environment.CpuUsage.TotalTime - _busyBefore)];

    public async Task<ReplicationOutcome> RunAsync(int point, int replication, IProgress<double> progress, CancellationToken cancellation)
    {
        var result = new TaskCompletionSource<Tally>(TaskCreationOptions.RunContinuationsAsynchronously);
        var run = new EngineRoot.Run(new Replication(point, DropOf(_scenario.Points[point].Plan, replication)), progress, result);
        using CancellationTokenRegistration onCancel = cancellation.Register(() => result.TrySetCanceled(cancellation));
        using CancellationTokenRegistration onFailure = _failed.Token.Register(() => result.TrySetException(_failure.Task.Result));
        _root.Tell(run);
        try
        {
            return new ReplicationOutcome(await result.Task.ConfigureAwait(false), Name, Stopwatch.GetElapsedTime(run.Started));
        }
        finally
        {
            _root.Tell(new EngineRoot.Ended(run));
        }
    }

    /// <summary>Starts an actor beside the engine, such as a worker's part in a split replication.</summary>
    public IActorRef Start(Props props) => _system.ActorOf(props);

    public async ValueTask DisposeAsync()
    {
        await _system.Terminate().ConfigureAwait(false);
        _failed.Dispose();
    }

    /// <summary>Then partitions pay even within one process, as each has a channel actor of its own.</summary>
    private static bool HasSeveralListeners(ScenarioPoint point) => point.Plan.Groups.Where(group => group.Spec.Role != Role.Sensor).Sum(group => group.Count) > 1;

    private Drop DropOf(NetworkPlan plan, int replication)
    {
        if (_pattern is { } pattern && ReferenceEquals(pattern.Plan, plan))
        {
            return pattern.Sibling(replication);
        }

        var drop = new Drop(plan, replication);
        _pattern = drop.Budget is null ? drop.Sibling(replication) : null;
        return drop;
    }

    private void Fail(Exception cause)
    {
        if (_failure.TrySetResult(cause))
        {
            _failed.Cancel();
        }
    }
}
