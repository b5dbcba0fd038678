using System.CommandLine;
using System.Text;
using NetSim.Results.Output;
using NetSim.Results.Store;
using NetSim.Scenarios.Keys;

namespace NetSim.Cli.Commands;

internal static class ExamplesCommand
{
    public static Command Create(Terminal terminal)
    {
        var name = new Argument<string?>("NAME") { Description = "The example to print.", Arity = ArgumentArity.ZeroOrOne };
        var output = new Option<string>("--out") { Description = "Copies the example, and the files that it refers to, into this folder.", HelpName = "DIR" };
        var command = new Command("examples", "Lists the built-in examples, or prints one.") { name, output };
        command.SetAction(parsed =>
        {
            string? typed = parsed.GetValue(name);
            string? example = typed is null ? null : Examples.Find(typed)
                ?? throw new UsageException($"There is no example {Words.Quote(typed)}. {Words.Suggest(typed, Examples.Names)}");
            if (parsed.GetValue(output) is { } folder)
            {
                Copy(example ?? throw new UsageException("--out needs the name of an example. 'netsim examples' lists them."), folder, terminal);
            }
            else if (example is null)
            {
                new TextTable([new("example"), new("question")], [.. Examples.Names.Select(each => new[] { each, Examples.Question(each) })]).Write(terminal.Out);
                terminal.Tell("\nRun one with 'netsim run NAME', or start from it with 'netsim examples NAME > mine.yaml'.");
            }
            else
            {
                terminal.Out.Write(Examples.Text(example));
                if (Examples.Files(example) is { Count: > 0 } files)
                {
                    terminal.Tell($"This example refers to {string.Join(", ", files.Keys)}. Get it all with 'netsim examples {example} --out DIR'.");
                }
            }

            return ExitCode.Done;
        });
        return command;
    }

    private static void Copy(string example, string folder, Terminal terminal)
    {
        var files = Examples.Files(example).Add($"{example}.yaml", Encoding.UTF8.GetBytes(Examples.Text(example)))
            .ToDictionary(file => Path.Combine(folder, file.Key), file => file.Value);
        if (files.Keys.FirstOrDefault(path => Path.Exists(path) && !(File.Exists(path) && File.ReadAllBytes(path).SequenceEqual(files[path]))) is { } taken)
        {
            throw new UsageException($"{taken} exists and is not the example's. Choose another folder.");
        }

        foreach ((string path, byte[] content) in files)
        {
            RunFolder.Make(Path.GetDirectoryName(Path.GetFullPath(path))!);
            File.WriteAllBytes(path, content);
            terminal.Print(path);
        }
    }
}
