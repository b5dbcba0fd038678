using NetSim.Actors.Runs;
using NetSim.Results;
using NetSim.Results.Store;
using NetSim.Scenarios;

namespace NetSim;

/// <summary>A scenario that can be run from C#. It is immutable, and is checked when it is run.</summary>
/// <example>
/// <code>
/// RunResults results = await Simulation.FromFile("cell.yaml").With("channel.esn0", "15 dB").RunAsync();
/// Console.WriteLine(results.Find("frame_error_rate")?.Value);
/// </code>
/// </example>
public sealed class Simulation
{
    private readonly ScenarioSource _source;

    private Simulation(ScenarioSource source) => _source = source;

    /// <summary>Reads a scenario file. Paths in it are relative to that file.</summary>
    /// <param name="path">A YAML or JSON file.</param>
    /// <exception cref="ScenarioException">The file cannot be read.</exception>
    public static Simulation FromFile(string path) => new(ScenarioSource.FromFile(path));

    /// <summary>Takes a scenario as text. Paths in it are relative to the current directory.</summary>
    /// <param name="scenario">YAML or JSON.</param>
    public static Simulation FromText(string scenario) => new(ScenarioSource.FromText(scenario) with { Folder = Environment.CurrentDirectory });

    /// <summary>Finishes an interrupted run, as <c>netsim resume</c> does.</summary>
    /// <param name="folder">The run's folder.</param>
    /// <param name="options">Where to compute.</param>
    /// <param name="cancellation">Stops the run again.</param>
    /// <exception cref="RunFolderException">The folder holds no run that this version can resume, or that run is still going.</exception>
    /// <exception cref="IOException">The disk is full. The run can be resumed.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled. It can be resumed.</exception>
    public static async Task<RunResults> ResumeAsync(string folder, RunOptions? options = null, CancellationToken cancellation = default)
    {
        using var store = RunStore.Open(folder, StoreAccess.Write);
        return Complete(await RunSession.ResumeAsync(store, options ?? new(), cancellation).ConfigureAwait(false), cancellation);
    }

    /// <summary>The same scenario with one key set, as by <c>--set</c>. Setting a swept key pins it.</summary>
    /// <param name="key">A dotted path, such as <c>channel.esn0</c> or <c>seed</c>.</param>
    /// <param name="value">The value as a scenario would write it, such as <c>15 dB</c>.</param>
    public Simulation With(string key, string value) => new(_source with { Overrides = [.. _source.Overrides, $"{key}={value}"] });

    /// <summary>Runs every sweep point.</summary>
    /// <param name="folder">Where to write the files that <c>netsim run</c> writes; null to write none.</param>
    /// <param name="options">Where to compute.</param>
    /// <param name="cancellation">Stops the run. The folder keeps the replications that had finished.</param>
    /// <exception cref="ScenarioException">The scenario has mistakes; the message lists them all.</exception>
    /// <exception cref="RunFolderException">The folder already holds a run, or cannot be made.</exception>
    /// <exception cref="IOException">The disk is full. The run can be resumed.</exception>
    /// <exception cref="OperationCanceledException">The run was cancelled.</exception>
    public async Task<RunResults> RunAsync(string? folder = null, RunOptions? options = null, CancellationToken cancellation = default)
    {
        var scenario = Scenario.Load(_source);
        var description = RunDescription.Of(scenario);
        using RunStore store = folder is null ? RunStore.TryCreate(null, description, scenario.Source)! : RunFolder.Create(folder, description, scenario.Source);
        return Complete(await RunSession.RunAsync(scenario, store, options ?? new(), cancellation).ConfigureAwait(false), cancellation);
    }

    private static RunResults Complete(RunResults results, CancellationToken cancellation) =>
        results.IsComplete ? results : throw new OperationCanceledException(cancellation);
}
