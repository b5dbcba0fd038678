using System.CommandLine;
using NetSim.Results.Waveforms;
using NetSim.Scenarios;

namespace NetSim.Cli.Commands;

internal static class WaveformCommand
{
    public static Command Create(Terminal terminal, CancellationToken cancellation)
    {
        var command = new Command("waveform", "Writes the spectrum, the ambiguity function and the interference against offset of a scenario's waveforms, as plots and CSV.");
        var arguments = new ScenarioArguments(command);
        var output = new Option<string>("--out") { Description = $"The folder for the files. Default: a new one under {RunCommand.DefaultParent}/.", HelpName = "DIR" };
        command.Add(output);
        command.SetAction(parsed =>
        {
            Scenario scenario = arguments.Load(parsed, terminal);
            string folder = WaveformFiles.ChooseFolder(parsed.GetValue(output), RunCommand.DefaultParent, Path.GetFileNameWithoutExtension(scenario.Source.Name));
            var study = WaveformStudy.Of(scenario, cancellation);
            WaveformFiles.Write(study, folder);
            study.Summary().Write(terminal.Out);
            terminal.Tell($"The CSV files and plots are in {folder}");
            return ExitCode.Done;
        });
        return command;
    }
}
