using System.CommandLine;
using NetSim.Actors.Cluster.Configuration;
using NetSim.Actors.Cluster.Working;

namespace NetSim.Cli.Commands;

internal static class WorkerCommand
{
    public const string Name = "worker";

    public static Command Create(Terminal terminal)
    {
        var config = new Option<string>("--config") { Description = "The worker's file, as 'netsim cluster init' writes it.", HelpName = "FILE" };
        Option<long?> threads = WholeNumber.Option("--threads", "The threads to compute on. Default: as in the file, or one for each core.", 1, RunOptions.MaxThreads);
        Option<bool> insecure = ClusterArguments.Insecure();
        var verbose = new Option<bool>("--verbose") { Description = "Also shows Akka's log of connections and membership." };
        var command = new Command(Name, "Joins a cluster and serves one run after another, until it is interrupted.") { config, threads, insecure, verbose };
        command.SetAction(async (parsed, cancellation) =>
        {
            if (parsed.GetValue(config) is not { } file)
            {
                return await Worker.ServeIfLocalAsync().ConfigureAwait(false) ? ExitCode.Done : throw new UsageException("Name the worker's file with --config. 'netsim cluster init' writes one.");
            }

            WorkerSettings settings = ClusterFile.ReadWorker(file, parsed.GetValue(insecure));
            settings = settings with { Threads = (int?)parsed.GetValue(threads) ?? settings.Threads };
            await new WorkerHost(settings, terminal.Tell) { IsVerbose = parsed.GetValue(verbose) }.ServeAsync(cancellation).ConfigureAwait(false);
            return ExitCode.Interrupted;
        });
        return command;
    }
}
