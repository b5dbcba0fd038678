using NetSim.Actors.Cluster.Configuration;
using NetSim.Actors.Cluster.Working;

namespace NetSim;

/// <summary>Lets a program be the workers of its own runs, so that they know the detectors and traffic models that it registers.</summary>
/// <example>
/// <code>
/// ActivityDetectors.Register("mine", () => new MyDetector());
/// if (await Worker.ServeIfLocalAsync())
/// {
///     return;
/// }
///
/// await Simulation.FromFile("cell.yaml").RunAsync(options: new RunOptions { LocalWorkers = 4 });
/// </code>
/// </example>
public static class Worker
{
    /// <summary>Whether the program has shown that a copy of it would work, and not start copies of its own.</summary>
    internal static bool IsOffered { get; private set; }

    /// <summary>
    /// Serves the run that started this process for <see cref="RunOptions.LocalWorkers"/>, and ends the process with that
    /// run. In any other process it returns false at once. Call it after registering your models, and before all else.
    /// </summary>
    /// <returns>True if this process is a local worker, and should do nothing more.</returns>
    public static async Task<bool> ServeIfLocalAsync()
    {
        if (!LocalWorker.IsThisProcess)
        {
            IsOffered = true;
            return false;
        }

        await LocalWorker.ServeAsync().ConfigureAwait(false);
        return true;
    }

    /// <summary>Serves one run after another, as <c>netsim worker</c> does, and logs to standard error.</summary>
    /// <param name="configFile">The worker's file. Any address but loopback needs TLS.</param>
    /// <param name="cancellation">Makes the worker leave, and the task complete.</param>
    /// <exception cref="Scenarios.ScenarioException">The file has mistakes; the message lists them all.</exception>
    /// <exception cref="IOException">The worker's address is not free.</exception>
    public static async Task ServeAsync(string configFile, CancellationToken cancellation = default) =>
        await new WorkerHost(ClusterFile.ReadWorker(configFile, insecure: false), Console.Error.WriteLine).ServeAsync(cancellation).ConfigureAwait(false);
}
