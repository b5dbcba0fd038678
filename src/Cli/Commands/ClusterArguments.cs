using System.CommandLine;
using NetSim.Actors.Cluster.Configuration;
using NetSim.Actors.Cluster.Coordinating;
using NetSim.Actors.Runs;
using NetSim.Scenarios.Keys;

namespace NetSim.Cli.Commands;

/// <summary>The options of <c>run</c> and <c>resume</c> that put the work on workers.</summary>
internal sealed class ClusterArguments
{
    private static readonly Dictionary<string, Split> Splits = Enum.GetValues<Split>().ToDictionary(level => Words.Of(level), StringComparer.OrdinalIgnoreCase);

    private readonly Option<long?> _localWorkers = WholeNumber.Option("--local-workers", "Starts so many worker processes on this machine.", 1, RunOptions.MaxLocalWorkers);
    private readonly Option<string> _cluster = new("--cluster") { Description = "Coordinates the workers of a cluster, as this file says.", HelpName = "FILE" };
    private readonly Option<string> _split = new("--split") { Description = $"What to spread over the workers: {string.Join(", ", Splits.Keys)}. Default: auto.", HelpName = "LEVEL" };
    private readonly Option<bool> _insecure = Insecure();

    public ClusterArguments(Command command) => Array.ForEach<Option>([_localWorkers, _cluster, _split, _insecure], command.Add);

    public static Option<bool> Insecure() => new("--insecure") { Description = "Allows addresses other than loopback without TLS. Anyone who reaches them can read and forge results." };

    /// <summary>Null for a run in this process.</summary>
    /// <param name="threads">For each worker.</param>
    public Func<RunnerRequest, CancellationToken, Task<IReplicationRunner>>? Runner(ParseResult parsed, int? threads)
    {
        (string? file, int local, string? word) = (parsed.GetValue(_cluster), (int?)parsed.GetValue(_localWorkers) ?? 0, parsed.GetValue(_split));
        if (file is null && parsed.GetValue(_insecure))
        {
            throw new UsageException("--insecure applies only together with --cluster. Local workers stay on loopback.");
        }

        if (file is null && local == 0)
        {
            return word is null ? null : throw new UsageException("--split spreads work over workers. Add --local-workers or --cluster.");
        }

        if (!Splits.TryGetValue(word ?? nameof(Split.Auto), out Split level))
        {
            throw new UsageException($"{Words.Quote(word!)} is not a level for --split. {Words.Suggest(word!, Splits.Keys)}");
        }

        CoordinatorSettings coordinator = file is null ? CoordinatorSettings.Private : ClusterFile.ReadCoordinator(file, parsed.GetValue(_insecure));
        var options = new ClusterOptions(coordinator, local, threads, level, [WorkerCommand.Name]);
        return (request, cancellation) => ClusterRunner.StartAsync(request, options, cancellation);
    }
}
