using System.CommandLine;
using NetSim.Scenarios.Reference;

namespace NetSim.Cli.Commands;

internal static class SchemaCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("schema", "Prints the JSON Schema of scenario files, with which an editor completes and checks keys.");
        command.SetAction(_ => terminal.Out.Write(ScenarioSchema.Json()));
        return command;
    }
}
