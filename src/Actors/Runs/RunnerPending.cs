using NetSim.Scenarios;
using Serilog;

namespace NetSim.Actors.Runs;

internal sealed record LocalRunner(Scenario Scenario, int Threads, long Replications, ILogger Log) : IReplicationRunner
{
    public int Capacity => Threads;

    public IReadOnlyList<WorkerUsage> Workers => [];

    public Task<ReplicationOutcome> RunAsync(int point, int replication, IProgress<double> progress, CancellationToken cancellation) =>
        throw new RunStoppedException("This build has no engine.");

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
