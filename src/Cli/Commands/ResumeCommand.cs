using System.CommandLine;
using NetSim.Actors.Runs;
using NetSim.Results.Store;

namespace NetSim.Cli.Commands;

internal static class ResumeCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "The run's folder." };
        var command = new Command("resume", "Finishes an interrupted run, doing only what is missing.") { folder };
        var compute = new ComputeArguments(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            var display = new ProgressDisplay(terminal);
            RunOptions options = compute.Options(parsed, display);
            using var store = RunStore.Open(parsed.GetRequiredValue(folder), StoreAccess.Write);
            terminal.Tell($"Resuming {store.Description.Name} in {store.Folder}");
            return await RunOutcome.ShowAsync(() => RunSession.ResumeAsync(store, options, cancellation), store, display, terminal).ConfigureAwait(false);
        });
        return command;
    }
}
