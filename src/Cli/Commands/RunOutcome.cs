using NetSim.Actors.Runs;
using NetSim.Results;
using NetSim.Results.Output;
using NetSim.Results.Store;

namespace NetSim.Cli.Commands;

/// <summary>How the end of a run is shown, and its exit code.</summary>
internal static class RunOutcome
{
    public static async Task<int> ShowAsync(Func<Task<RunResults>> run, RunStore store, ProgressDisplay display, Terminal terminal)
    {
        string resume = $"netsim resume {PlainText.Argument(store.Folder!)}";
        RunResults results;
        try
        {
            results = await display.WhileAsync(run).ConfigureAwait(false);
        }
        catch (Exception error) when (error is RunStoppedException or IOException or UnauthorizedAccessException)
        {
            terminal.Fail(error.Message);
            terminal.Tell($"The finished replications are kept. Once that is mended, go on with: {resume}");
            return ExitCode.Failed;
        }

        Print(results, terminal);
        if (!results.IsComplete)
        {
            terminal.Tell($"Interrupted. Go on with: {resume}");
        }

        return results.IsComplete ? ExitCode.Done : ExitCode.Interrupted;
    }

    public static void Print(RunResults results, Terminal terminal)
    {
        string? partial = RunNotes.Partial(results);
        long replications = results.Points.Sum(point => (long)point.Replications);
        terminal.Print(partial ?? $"{results.Description.Name}: {Readable.Count(replications, "replication")}, seed {results.Description.Seed}, fingerprint {results.Fingerprint}");
        if (results.Rows.Count > 0)
        {
            terminal.Print();
            (results.Points.Count == 1 ? ResultTables.OfPoint(results.Points[0]) : ResultTables.OfSweep(results)).Write(terminal.Out);
        }

        terminal.Print();
        if (results.IsComplete && results.Rows.Count == 0)
        {
            terminal.Print("Note: No packet was created, so there is nothing to report. Check the traffic and run.duration.");
        }

        foreach (string note in RunNotes.Of(results))
        {
            terminal.Print($"Note: {note}");
        }

        terminal.Print($"All metrics: {Path.Combine(results.Folder!, partial is null ? RunFolder.ResultsFile : RunFolder.PartialResultsFile)}");
        terminal.Print($"Report:      {Path.Combine(results.Folder!, RunFolder.ReportFile)}");
    }
}
