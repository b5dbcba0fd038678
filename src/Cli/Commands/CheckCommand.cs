using System.CommandLine;
using NetSim.Results.Estimates;
using NetSim.Results.Output;
using NetSim.Scenarios;

namespace NetSim.Cli.Commands;

internal static class CheckCommand
{
    private const int ValuesListed = 3;

    public static Command Create(Terminal terminal)
    {
        var command = new Command("check", "Checks a scenario and prints it with its defaults, and the size of the job. Runs nothing.");
        var arguments = new ScenarioArguments(command);
        command.SetAction(parsed =>
        {
            Scenario scenario = arguments.Load(parsed, terminal);
            terminal.PrintLines(scenario.ToYaml());
            terminal.Print();

            // As comments, so that the output is itself a scenario.
            foreach (string line in Size(scenario).Concat(RunNotes.Merge([.. scenario.Points.Select(point => point.Plan.Notes)]).Select(note => $"Note: {note}")))
            {
                terminal.Print($"# {line}");
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static IEnumerable<string> Size(Scenario scenario)
    {
        StopRule[] rules = [.. scenario.Points.Select(point => new StopRule(point.Spec.Run))];
        long least = rules.Sum(rule => (long)rule.Expected), most = rules.Sum(rule => (long)rule.Limit);
        yield return $"Sweep points: {Readable.Count(scenario.Points.Count)}";
        yield return $"Replications in all: {Readable.Count(least)}{(most > least ? $" to {Readable.Count(most)}" : "")}";
        foreach (IGrouping<string, string> size in scenario.Points.SelectMany(point => point.Plan.Sizes).GroupBy(size => size.Label, size => size.Text))
        {
            string[] texts = [.. size.Distinct()];
            string shown = texts.Length <= ValuesListed ? string.Join(" | ", texts) : $"{texts[0]} | ... | {texts[^1]}";
            yield return $"{size.Key}: {shown}{(texts.Length > 1 ? " (by point)" : "")}";
        }
    }
}
