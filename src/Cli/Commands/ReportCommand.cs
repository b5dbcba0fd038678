using System.CommandLine;
using NetSim.Results;
using NetSim.Results.Output;
using NetSim.Results.Report;
using NetSim.Results.Store;

namespace NetSim.Cli.Commands;

internal static class ReportCommand
{
    private const string OverlayName = "overlay";

    public static Command Create(Terminal terminal)
    {
        var folders = new Argument<string[]>("DIR") { Description = "The folder of a run, or of several.", Arity = ArgumentArity.OneOrMore };
        var output = new Option<string>("--out")
        {
            Description = $"Writes the report and plots here. Default: the run's own folder, or for several runs a new one under {RunCommand.DefaultParent}/.",
            HelpName = "DIR",
        };
        var command = new Command("report", "Rebuilds the CSV files, plots and report of a run from its run.db. Several runs are overlaid.") { folders, output };
        command.SetAction(parsed =>
        {
            string[] runs = [.. parsed.GetRequiredValue(folders).DistinctBy(folder => folder.Length == 0 ? "" : Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder)))];
            if (runs.Length == 1 && parsed.GetValue(output) is null)
            {
                Rebuild(runs[0], terminal);
            }
            else
            {
                Overlay(runs, parsed.GetValue(output), terminal);
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static void Rebuild(string folder, Terminal terminal)
    {
        using var store = RunStore.Open(folder, StoreAccess.Write);
        var results = new RunResults(store);
        RunFolder.WriteOutputs(store, results);
        RunOutcome.Print(results, terminal);
    }

    private static void Overlay(string[] folders, string? output, Terminal terminal)
    {
        RunResults[] runs = [.. folders.Select(RunResults.Open)];
        output ??= RunFolder.FreeNames(RunCommand.DefaultParent, OverlayName).First();
        if (File.Exists(Path.Combine(output, RunStore.FileName)))
        {
            throw new UsageException($"{output} holds a run, whose own report would be overwritten. Give --out another folder.");
        }

        RunFolder.Make(output);
        HtmlReport.Write(runs, output);
        foreach (RunResults run in runs.Where(run => !run.IsComplete))
        {
            terminal.Warn($"{run.Folder}: {RunNotes.Partial(run)}");
        }

        terminal.Print($"Report: {Path.Combine(output, RunFolder.ReportFile)}");
    }
}
