using System.CommandLine;
using NetSim.Results;
using NetSim.Results.Store;

namespace NetSim.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create(Terminal terminal)
    {
        var folders = new Argument<string[]>("DIR") { Description = "The folders of runs.", Arity = ArgumentArity.OneOrMore };
        var command = new Command("report", "Rebuilds the files of a run from its run.db.") { folders };
        command.SetAction(parsed =>
        {
            foreach (string folder in parsed.GetRequiredValue(folders))
            {
                using var store = RunStore.Open(folder, StoreAccess.Write);
                var results = new RunResults(store);
                RunFolder.WriteOutputs(store, results);
                RunOutcome.Print(results, terminal);
            }

            return ExitCode.Done;
        });
        return command;
    }
}
