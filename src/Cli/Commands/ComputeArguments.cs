using System.CommandLine;

namespace NetSim.Cli.Commands;

/// <summary>The options of <c>run</c> and <c>resume</c> that say where to compute.</summary>
internal sealed class ComputeArguments
{
    private readonly Option<long?> _threads = WholeNumber.Option("--threads", "The threads to compute on, here or on each worker. Default: one for each core.", 1, RunOptions.MaxThreads);
    private readonly ClusterArguments _cluster;

    public ComputeArguments(Command command)
    {
        command.Add(_threads);
        _cluster = new ClusterArguments(command);
    }

    /// <summary>Is called before a run's folder is made, so that a mistake here leaves nothing behind.</summary>
    public RunOptions Options(ParseResult parsed, ProgressDisplay display) => new()
    {
        Threads = (int?)parsed.GetValue(_threads),
        Runner = _cluster.Runner(parsed, (int?)parsed.GetValue(_threads)),
        DetailedProgress = display.Show,
        Warn = display.Warn,
    };
}
