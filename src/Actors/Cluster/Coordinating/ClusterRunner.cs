using System.Diagnostics;
using Akka.Actor;
using NetSim.Actors.Cluster.Configuration;
using NetSim.Actors.Cluster.Messaging;
using NetSim.Actors.Runs;
using NetSim.Results.Output;
using NetSim.Results.Tallies;
using Serilog;

namespace NetSim.Actors.Cluster.Coordinating;

/// <summary>Which workers a run uses, and how.</summary>
/// <param name="Threads">The most that each worker may use.</param>
/// <param name="WorkerArguments">What this program is started with to be a local worker.</param>
internal sealed record ClusterOptions(CoordinatorSettings Coordinator, int LocalWorkers, int? Threads, Split Split, IReadOnlyList<string> WorkerArguments);

/// <summary>Runs replications on the workers of a cluster, which this process coordinates. It computes none itself.</summary>
internal sealed class ClusterRunner : IReplicationRunner
{
    private static readonly TimeSpan CheckInterval = TimeSpan.FromMilliseconds(50), QuietWait = TimeSpan.FromSeconds(5);

    private readonly ClusterOptions _options;
    private readonly ILogger _log;
    private readonly WorkBoard _board;
    private readonly Job _job;
    private readonly LocalWorkers _local;
    private readonly CancellationTokenSource _over = new();
    private NodeSettings _settings;
    private ClusterNode? _node;
    private Task _watch = Task.CompletedTask;

    private ClusterRunner(RunnerRequest request, ClusterOptions options)
    {
        (_options, _log, _settings) = (options, request.Log, options.Coordinator.Node);
        _board = new WorkBoard(point => Workload.Of(request.Scenario.Points[point].Plan), request.Replications, options.Split, _log);
        _job = new Job(request.Scenario.Source.ToBytes(), options.Threads ?? RunOptions.MaxThreads, (request.Replications + Expected - 1) / Expected);
        _local = new LocalWorkers(_log);
    }

    public int Capacity => _board.Capacity;

    public IReadOnlyList<WorkerUsage> Workers => _board.Workers;

    private int Expected => _options.Coordinator.Workers + _options.LocalWorkers;

    private HostPort Address => new(_settings.Host, _settings.Port);

    /// <summary>Whether there is no cluster file by which others could join, and none of this run's own processes is left to.</summary>
    private bool NoneCanCome => _options.Coordinator.Workers == 0 && _local.Ended + _board.TurnedAway >= _options.LocalWorkers;

    private string Patience => $"{Readable.Number(_options.Coordinator.Wait.TotalSeconds)} s";

    /// <summary>Returns when the workers are there, since the first replications' split depends on how many they are.</summary>
    /// <exception cref="RunStoppedException">None came.</exception>
    /// <exception cref="IOException">The coordinator's address is not free.</exception>
    public static async Task<IReplicationRunner> StartAsync(RunnerRequest request, ClusterOptions options, CancellationToken cancellation)
    {
        var runner = new ClusterRunner(request, options);
        try
        {
            runner._local.Start(options.LocalWorkers, options.WorkerArguments);
            runner.StartNode();
            runner._local.Introduce(runner._settings, options.Threads ?? Math.Max(1, Environment.ProcessorCount / Math.Max(1, options.LocalWorkers)));
            await runner.GatherAsync(cancellation).ConfigureAwait(false);
            runner._watch = runner.WatchAsync();
            return runner;
        }
        catch
        {
            await runner.DisposeAsync().ConfigureAwait(false);
            throw;
        }
    }

    public async Task<ReplicationOutcome> RunAsync(int point, int replication, IProgress<double> progress, CancellationToken cancellation)
    {
        var order = new Order(point, replication, progress);
        _board.Add(order);
        try
        {
            (Finished result, string worker) = await order.Answer.Task.WaitAsync(cancellation).ConfigureAwait(false);
            return new ReplicationOutcome(Tally.FromBytes(result.Tally), worker, result.Elapsed);
        }
        catch (OperationCanceledException)
        {
            _board.Cancel(order);
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _over.CancelAsync().ConfigureAwait(false);
        await _watch.ConfigureAwait(false);
        _local.ExpectEnd();
        if (_node is not null)
        {
            await _node.DisposeAsync().ConfigureAwait(false);
        }

        await _local.DisposeAsync().ConfigureAwait(false);
        _over.Dispose();
    }

    private void StartNode()
    {
        _node = new ClusterNode(_settings, coordinator: null, _log);
        _settings = _settings with { Port = _node.Cluster.SelfAddress.Port!.Value };
        _node.System.ActorOf(Props.Create<CoordinatorActor>(_board, _job).WithDispatcher(ClusterNode.MessageDispatcher), "coordinator");
        _log.Information("The coordinator listens at {Address:l}, {Security:l}", Address.ToString(), _settings.Tls is null ? "without TLS" : "with mutual TLS");
    }

    private async Task GatherAsync(CancellationToken cancellation)
    {
        long start = Stopwatch.GetTimestamp();
        bool told = _options.Coordinator.Workers == 0;
        while (_board.Usable == 0 || _board.Usable + _board.TurnedAway + _local.Ended < Expected)
        {
            TimeSpan waited = Stopwatch.GetElapsedTime(start);
            if (_board.Failure is { } failure)
            {
                throw failure;
            }

            if (_board.Usable == 0 && (waited > _options.Coordinator.Wait || NoneCanCome))
            {
                throw NoWorker("has joined");
            }

            if (waited > _options.Coordinator.Wait)
            {
                _log.Warning("Only {Usable} of {Expected} workers have joined within {Patience:l}. The run starts; the others may still join.", _board.Usable, Expected, Patience);
                return;
            }

            if (!told && waited > QuietWait)
            {
                told = true;
                _log.Warning("Waiting up to {Patience:l} for workers at {Address:l}: {Usable} of {Expected} have joined.", Patience, Address.ToString(), _board.Usable, Expected);
            }

            await RenewNodeAsync().ConfigureAwait(false);
            await Task.Delay(CheckInterval, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>Stops the run when it has been without workers for too long.</summary>
    private async Task WatchAsync()
    {
        try
        {
            for (long? aloneSince = null; ; await Task.Delay(CheckInterval, _over.Token).ConfigureAwait(false))
            {
                await RenewNodeAsync().ConfigureAwait(false);
                if (_board.Usable > 0)
                {
                    aloneSince = null;
                }
                else if (NoneCanCome || (aloneSince is { } since && Stopwatch.GetElapsedTime(since) > _options.Coordinator.Wait))
                {
                    throw NoWorker("is left, and none has joined");
                }
                else if (aloneSince is null)
                {
                    aloneSince = Stopwatch.GetTimestamp();
                    _log.Warning("No worker is left. Waiting up to {Patience:l} for one to join.", Patience);
                }
            }
        }
        catch (Exception cause)
        {
            _board.Stop(cause);
        }
    }

    /// <summary>The split-brain resolver removes both ends of a link that fails while others work, and one may be this node.</summary>
    private async Task RenewNodeAsync()
    {
        if (_node is { Ended.IsCompleted: true } removed)
        {
            _log.Warning("The cluster has fallen apart and is formed anew. Unfinished replications will be run again.");
            _node = null;
            await removed.DisposeAsync().ConfigureAwait(false);
            StartNode();
        }
    }

    private RunStoppedException NoWorker(string what) => new(_options.Coordinator.Workers == 0
        ? "No local worker is able to serve the run. run.log has what they wrote."
        : $"No worker {what} within {Patience}. Start one with 'netsim worker', and check that it reaches {Address} and that both use {(_settings.Tls is null ? "no TLS" : "the same authority")}.");
}
