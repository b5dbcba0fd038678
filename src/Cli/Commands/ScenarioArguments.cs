using System.CommandLine;
using NetSim.Results.Store;
using NetSim.Scenarios;
using NetSim.Scenarios.Keys;

namespace NetSim.Cli.Commands;

/// <summary>SCENARIO, <c>--set</c> and <c>--seed</c>, for every command that reads a scenario.</summary>
internal sealed class ScenarioArguments
{
    private readonly Argument<string> _scenario = new("SCENARIO") { Description = "A scenario file, or the name of a built-in example." };

    private readonly Option<string[]> _set = new("--set")
    {
        Description = "Sets a key by its dotted path, as in --set channel.esn0=10dB. A swept key is pinned. May be repeated.",
        HelpName = "KEY=VALUE",
    };

    private readonly Option<long?> _seed = WholeNumber.Option("--seed", "Takes the place of the scenario's seed.", 0, long.MaxValue);

    public ScenarioArguments(Command command)
    {
        command.Add(_scenario);
        command.Add(_set);
        command.Add(_seed);
    }

    /// <summary>Loads the scenario and prints its warnings.</summary>
    public Scenario Load(ParseResult parsed, Terminal terminal)
    {
        var loaded = Scenario.Load(Source(parsed));
        foreach (Problem warning in loaded.Warnings)
        {
            terminal.Warn(warning.ToString());
        }

        return loaded;
    }

    public ScenarioSource Source(ParseResult parsed)
    {
        string name = parsed.GetRequiredValue(_scenario);
        string[] overrides = parsed.GetValue(_set) ?? [];
        if (File.Exists(name))
        {
            return ScenarioSource.FromFile(name, overrides, parsed.GetValue(_seed));
        }

        if (Examples.Find(name) is { } example && example.Length == name.Length)
        {
            return Examples.Source(example, overrides, parsed.GetValue(_seed));
        }

        // A missing file is never replaced by the example of that name: the user may think that it is their edited copy.
        string remedy = File.Exists(Path.Combine(name, RunStore.FileName)) ? "It is the folder of a run, which 'netsim resume' and 'netsim report' take."
            : File.Exists(name + ".yaml") ? $"Did you mean '{name}.yaml'?"
            : Words.Nearest(Path.GetFileNameWithoutExtension(name), Examples.Names) is { } nearest ? $"Did you mean the example '{nearest}'?"
            : "Check the path, or see 'netsim examples'.";
        throw new UsageException($"{Words.Quote(name)} is neither a file nor a built-in example. {remedy}");
    }
}
