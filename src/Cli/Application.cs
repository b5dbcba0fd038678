using System.CommandLine;
using NetSim.Actors.Runs;
using NetSim.Cli.Commands;
using NetSim.Results;
using NetSim.Scenarios;
using NetSim.Scenarios.Keys;

namespace NetSim.Cli;

/// <summary>The commands of <c>netsim</c>, and the exit code and message that each kind of failure gives.</summary>
internal static class Application
{
    public static RootCommand Commands(Terminal terminal, CancellationToken cancellation) =>
        new("Simulates wireless networks down to the samples of their physical layer. Try: netsim run massive-mtc")
        {
            RunCommand.Create(terminal),
            ResumeCommand.Create(terminal),
            CheckCommand.Create(terminal),
            ReportCommand.Create(terminal),
            WaveformCommand.Create(terminal, cancellation),
            ExamplesCommand.Create(terminal),
            WorkerCommand.Create(terminal),
            ClusterCommand.Create(terminal),
            SchemaCommand.Create(terminal),
        };

    public static async Task<int> RunAsync(string[] arguments, Terminal terminal, CancellationToken cancellation)
    {
        ParseResult parsed = Commands(terminal, cancellation).Parse(arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            ExplainUsage(parsed, terminal);
            return ExitCode.BadInput;
        }

        try
        {
            var configuration = new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            };
            return await parsed.InvokeAsync(configuration, cancellation).ConfigureAwait(false);
        }
        catch (Exception error)
        {
            return Explain(error, terminal);
        }
    }

    /// <summary>Only a fault of NetSim's own shows a stack trace.</summary>
    public static int Explain(Exception error, Terminal terminal)
    {
        switch (error)
        {
            case ScenarioException mistakes:
                foreach (Problem problem in mistakes.Problems)
                {
                    terminal.Fail(problem.ToString());
                }

                return ExitCode.BadInput;
            case UsageException or RunFolderException:
                terminal.Fail(error.Message);
                return ExitCode.BadInput;
            case OperationCanceledException:
                terminal.Tell("Interrupted.");
                return ExitCode.Interrupted;
            case RunStoppedException or IOException or UnauthorizedAccessException:
                terminal.Fail(error.Message);
                return ExitCode.Failed;
            default:
                terminal.Fail($"NetSim failed. Please report this with the scenario.\n{error}");
                return ExitCode.Failed;
        }
    }

    private static void ExplainUsage(ParseResult parsed, Terminal terminal)
    {
        Command command = parsed.CommandResult.Command;
        string[] known = [.. command.Subcommands.Select(each => each.Name), .. command.Options.Select(each => each.Name)];

        // A misspelt option that stands first is taken for the argument, and the error would blame what follows it.
        string? stray = parsed.Tokens.Select(token => token.Value).FirstOrDefault(word => word.StartsWith("--", StringComparison.Ordinal) && !known.Contains(word))
            ?? (parsed.UnmatchedTokens is [var first, ..] ? first : null);
        if (stray is null)
        {
            terminal.Fail(string.Join("\nerror: ", parsed.Errors.Select(error => error.Message).Distinct()));
        }
        else
        {
            string remedy = Words.Nearest(stray.Split('=')[0], known) is { } nearest ? $" Did you mean '{nearest}'?"
                : known.Contains("--set") && !stray.StartsWith('-') ? " Quote a value that holds a space, as in --set \"channel.esn0=10 dB\"."
                : "";
            terminal.Fail($"{Words.Quote(stray)} is not {(stray.StartsWith('-') ? "an option" : command.Subcommands.Count > 0 ? "a command" : "expected here")}.{remedy}");
        }

        string path = string.Concat(command.Parents.OfType<Command>().Append(command).Where(each => each is not RootCommand).Select(each => $"{each.Name} "));
        terminal.Tell($"See 'netsim {path}--help'.");
    }
}
