using System.Diagnostics;
using System.Globalization;
using NetSim.Results;
using NetSim.Results.Estimates;
using NetSim.Results.Output;
using NetSim.Results.Store;
using NetSim.Scenarios;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace NetSim.Actors.Runs;

/// <summary>What a runner is made from.</summary>
/// <param name="Replications">How many replications are expected, over all points.</param>
internal sealed record RunnerRequest(Scenario Scenario, int Threads, long Replications, ILogger Log);

/// <summary>One start or resumption of a run, from its store to its files.</summary>
internal static class RunSession
{
    /// <summary>Runs what the store lacks. After cancellation it returns the partial results.</summary>
    /// <exception cref="RunStoppedException">The runner gave up.</exception>
    /// <exception cref="IOException">The disk is full.</exception>
    public static async Task<RunResults> RunAsync(Scenario scenario, RunStore store, RunOptions options, CancellationToken cancellation)
    {
        using Logger log = OpenLog(store.Folder, options.Warn);
        try
        {
            log.Information("NetSim {Build} runs {Name} with seed {Seed}", NetSimVersion.Build, scenario.Name, store.Description.Seed);
            await ComputeAsync(scenario, store, options, log, cancellation).ConfigureAwait(false);
            RunResults results = Finish(store);
            log.Information("{State}, fingerprint {Fingerprint}", results.IsComplete ? "Complete" : "Interrupted", results.Fingerprint);
            return results;
        }
        catch (Exception error)
        {
            // The caller tells the user, so this stays below the level that is passed on.
            log.Information(error, "The run stopped");
            throw;
        }
    }

    /// <summary>Does what is missing of a stored run.</summary>
    public static async Task<RunResults> ResumeAsync(RunStore store, RunOptions options, CancellationToken cancellation)
    {
        if (Enumerable.Range(0, store.Description.Points.Count).All(point => store.StateOf(point).Stop != StopReason.Unfinished))
        {
            return Finish(store);
        }

        string began = store.Description.Build;
        if (NetSimVersion.ReleaseOf(began) != NetSimVersion.Release)
        {
            throw new RunFolderException(
                $"{store.Folder} was begun by NetSim {NetSimVersion.ReleaseOf(began)}, and this is {NetSimVersion.Release}, whose models may differ. "
                + "Resume it with that version, or run the scenario again.");
        }

        if (began != NetSimVersion.Build)
        {
            options.Warn?.Invoke($"This run was begun by another build, {began}. If a model has changed since, its results will be a mixture.");
        }

        return await RunAsync(Scenario.Load(store.Source()), store, options, cancellation).ConfigureAwait(false);
    }

    private static RunResults Finish(RunStore store)
    {
        var results = new RunResults(store);
        if (store.Folder is not null)
        {
            store.Settle();
            RunFolder.WriteOutputs(store, results);
        }

        return results;
    }

    private static async Task ComputeAsync(Scenario scenario, RunStore store, RunOptions options, ILogger log, CancellationToken cancellation)
    {
        var dispatcher = new Dispatcher(scenario.Points.Select(point => point.Spec.Run), store, log);
        int index = store.Sessions().Count;
        var session = new SessionRecord(DateTimeOffset.UtcNow, NetSimVersion.Build, null, []);
        store.SaveSession(index, session);
        long start = Stopwatch.GetTimestamp();
        var request = new RunnerRequest(scenario, options.Threads ?? Environment.ProcessorCount, dispatcher.Missing, log);
        IReplicationRunner runner;
        try
        {
            runner = await options.StartRunner(request, cancellation).ConfigureAwait(false);
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return;
        }

        await using (runner.ConfigureAwait(false))
        {
            try
            {
                await dispatcher.RunAsync(runner, options.Report, cancellation).ConfigureAwait(false);
            }
            catch (RunStoppedException)
            {
                SaveUsage();
                throw;
            }

            SaveUsage();
        }

        void SaveUsage() => store.SaveSession(index, session with
        {
            Seconds = Stopwatch.GetElapsedTime(start).TotalSeconds,
            Workers = [.. runner.Workers.Select(worker =>
                new WorkerRecord(worker.Name, worker.Threads, worker.Busy.TotalSeconds, worker.Counters ?? new Dictionary<string, long>()))],
        });
    }

    private static Logger OpenLog(string? folder, Action<string>? warn)
    {
        var configuration = new LoggerConfiguration();
        if (folder is not null)
        {
            configuration.WriteTo.File(Path.Combine(folder, RunFolder.LogFile), formatProvider: CultureInfo.InvariantCulture);
        }

        if (warn is not null)
        {
            configuration.WriteTo.Sink(new WarningSink(warn), LogEventLevel.Warning);
        }

        return configuration.CreateLogger();
    }

    /// <summary>Passes on NetSim's own warnings. Akka's, which name their source, are for run.log alone.</summary>
    private sealed class WarningSink(Action<string> warn) : ILogEventSink
    {
        private static readonly Serilog.Formatting.Display.MessageTemplateTextFormatter Formatter = new("{Message:l}", CultureInfo.InvariantCulture);

        public void Emit(LogEvent logEvent)
        {
            if (!logEvent.Properties.ContainsKey("LogSource"))
            {
                using var text = new StringWriter();
                Formatter.Format(logEvent, text);
                warn(PlainText.Printable(text.ToString()));
            }
        }
    }
}
