using NetSim.Actors.Runs;

namespace NetSim;

/// <summary>Where a run is computed and who is told how far it is. Nothing here changes a result.</summary>
public sealed partial class RunOptions
{
    internal const int MaxThreads = 1024;

    /// <summary>The threads to compute on; one for each core if null.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The number is not from 1 to 1024.</exception>
    public int? Threads
    {
        get;
        init => field = value is null or (>= 1 and <= MaxThreads) ? value : throw new ArgumentOutOfRangeException(nameof(Threads), value, $"Give 1 to {MaxThreads} threads.");
    }

    /// <summary>Is told the fraction done, several times a second. Under a stop rule it is a forecast, and may fall.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>Takes the place of the runner that the other options choose.</summary>
    internal Func<RunnerRequest, CancellationToken, Task<IReplicationRunner>>? Runner { get; init; }

    internal Action<RunProgress>? DetailedProgress { get; init; }

    internal Action<string>? Warn { get; init; }

    internal void Report(RunProgress progress)
    {
        Progress?.Report(progress.Fraction);
        DetailedProgress?.Invoke(progress);
    }

    internal Task<IReplicationRunner> StartRunner(RunnerRequest request, CancellationToken cancellation) =>
        Runner?.Invoke(request, cancellation)
        ?? StartCluster(request, cancellation)
        ?? Task.FromResult<IReplicationRunner>(new LocalRunner(request.Scenario, request.Threads, request.Replications, request.Log));
}
