using System.CommandLine;
using NetSim.Actors.Runs;
using NetSim.Results.Output;
using NetSim.Results.Store;
using NetSim.Scenarios;

namespace NetSim.Cli.Commands;

internal static class RunCommand
{
    public const string DefaultParent = "runs";

    public static Command Create(Terminal terminal)
    {
        var command = new Command("run", "Runs a scenario, prints its results and writes them to a folder.");
        var scenarioArguments = new ScenarioArguments(command);
        var output = new Option<string>("--out") { Description = $"The run's folder. Default: a new one under {DefaultParent}/.", HelpName = "DIR" };
        command.Add(output);
        var compute = new ComputeArguments(command);
        command.SetAction(async (parsed, cancellation) =>
        {
            Scenario scenario = scenarioArguments.Load(parsed, terminal);
            var display = new ProgressDisplay(terminal);
            RunOptions options = compute.Options(parsed, display);
            var description = RunDescription.Of(scenario);
            using RunStore store = parsed.GetValue(output) is { } folder
                ? RunFolder.Create(folder, description, scenario.Source)
                : RunFolder.CreateBelow(DefaultParent, description, scenario.Source);
            terminal.Tell($"Running {scenario.Name} ({Readable.Count(scenario.Points.Count, "point")}) into {store.Folder}");
            return await RunOutcome.ShowAsync(() => RunSession.RunAsync(scenario, store, options, cancellation), store, display, terminal).ConfigureAwait(false);
        });
        return command;
    }
}
