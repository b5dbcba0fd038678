using NetSim.Actors.Cluster.Configuration;
using NetSim.Actors.Cluster.Coordinating;
using NetSim.Actors.Runs;

namespace NetSim;

public sealed partial class RunOptions
{
    internal const int MaxLocalWorkers = 256;

    /// <summary>
    /// How many copies of this program to start as workers, with its own arguments. The program must call
    /// <see cref="Worker.ServeIfLocalAsync"/> first. <see cref="Threads"/> then counts for each of them.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The number is not from 0 to 256.</exception>
    /// <exception cref="InvalidOperationException">The program has not called <see cref="Worker.ServeIfLocalAsync"/>.</exception>
    public int LocalWorkers
    {
        get;
        init => field = value is < 0 or > MaxLocalWorkers ? throw new ArgumentOutOfRangeException(nameof(LocalWorkers), value, $"Give 0 to {MaxLocalWorkers} workers.")
            : value > 0 && !Worker.IsOffered ? throw new InvalidOperationException("Local workers are copies of this program. Begin it with: if (await Worker.ServeIfLocalAsync()) return;")
            : value;
    }

    /// <summary>A coordinator's file, as for <c>--cluster</c>; null for none. It is read at once. Any address but loopback needs TLS.</summary>
    /// <exception cref="Scenarios.ScenarioException">The file has mistakes; the message lists them all.</exception>
    public string? Cluster
    {
        get;
        init => (field, Coordinator) = (value, value is null ? null : ClusterFile.ReadCoordinator(value, insecure: false));
    }

    private CoordinatorSettings? Coordinator { get; init; }

    /// <summary>Null for a run in this process.</summary>
    private Task<IReplicationRunner>? StartCluster(RunnerRequest request, CancellationToken cancellation) => Coordinator is null && LocalWorkers == 0
        ? null
        : ClusterRunner.StartAsync(request, new ClusterOptions(Coordinator ?? CoordinatorSettings.Private, LocalWorkers, Threads, Split.Auto, Environment.GetCommandLineArgs()[1..]), cancellation);
}
