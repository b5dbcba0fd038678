using NetSim.Results.Tallies;

namespace NetSim.Actors.Runs;

/// <summary>Computes the replications of one scenario, in this process or on a cluster.</summary>
internal interface IReplicationRunner : IAsyncDisposable
{
    /// <summary>
    /// How many replications to keep in flight. It is read several times a second and may change. One is started
    /// even at zero, so that a runner without workers can wait for some, or give up.
    /// </summary>
    int Capacity { get; }

    /// <summary>Those that have computed anything so far, for run.json.</summary>
    IReadOnlyList<WorkerUsage> Workers { get; }

    /// <summary>
    /// Runs one replication of the sweep point with the given index, and returns at once with its task. The task fails
    /// only if the whole run should; a replication that was lost with its worker is the runner's to repeat.
    /// </summary>
    /// <param name="progress">Takes the fraction done, from any thread.</param>
    /// <param name="cancellation">Set on Ctrl-C, and when a stop rule has made this replication needless while others go on.</param>
    Task<ReplicationOutcome> RunAsync(int point, int replication, IProgress<double> progress, CancellationToken cancellation);
}

/// <summary>A finished replication, who computed it, and how long that took.</summary>
internal sealed record ReplicationOutcome(Tally Tally, string Worker, TimeSpan Elapsed);

/// <summary>How much one process did.</summary>
/// <param name="Busy">The processor time that it spent on this run, summed over its threads.</param>
/// <param name="Counters">Whatever else is worth recording, under names in snake case, such as <c>devices_hosted</c>.</param>
internal sealed record WorkerUsage(string Name, int Threads, TimeSpan Busy, IReadOnlyDictionary<string, long>? Counters = null);

/// <summary>Stops a run that can be resumed, for a cause outside NetSim. The user sees the message and no stack trace.</summary>
internal sealed class RunStoppedException(string message, Exception? cause = null) : Exception(message, cause);
