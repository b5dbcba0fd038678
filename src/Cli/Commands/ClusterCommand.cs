using System.CommandLine;
using NetSim.Actors.Cluster.Configuration;
using NetSim.Results.Output;
using NetSim.Scenarios.Input;

namespace NetSim.Cli.Commands;

internal static class ClusterCommand
{
    public static Command Create(Terminal terminal)
    {
        var folder = new Argument<string>("DIR") { Description = "Where to write. What is there already is kept, so hosts can be added later." };
        var coordinator = new Option<string>("--coordinator") { Description = "The host that runs 'netsim run', as the workers know it. Default: loopback.", HelpName = "HOST[:PORT]" };
        var workers = new Option<string[]>("--workers") { Description = "The workers' hosts, with commas between them. Default: two on loopback.", HelpName = "HOST[:PORT],..." };
        var init = new Command("init", "Writes a private authority, and for each host a certificate and a configuration file.") { folder, coordinator, workers };
        init.SetAction(parsed =>
        {
            string directory = parsed.GetRequiredValue(folder);
            string[] hosts = [.. (parsed.GetValue(workers) ?? []).SelectMany(list => list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))];
            if (hosts.Length > ClusterSpec.MaxWorkers || directory.Length == 0 || File.Exists(directory))
            {
                throw new UsageException(hosts.Length > ClusterSpec.MaxWorkers ? $"--workers takes at most {ClusterSpec.MaxWorkers} hosts." : $"'{directory}' is not a folder. Name a new one.");
            }

            try
            {
                HostPort[] addresses = [.. (hosts.Length > 0 ? hosts : [HostPort.Loopback, HostPort.Loopback]).Select(HostPort.Parse)];
                Explain(ClusterFolder.Write(directory, HostPort.Parse(parsed.GetValue(coordinator) ?? HostPort.Loopback), addresses), directory, terminal);
                return ExitCode.Done;
            }
            catch (InputException mistake)
            {
                throw new UsageException($"{mistake.Message} {mistake.Remedy} The hosts are given by --coordinator and --workers.");
            }
        });
        return new Command("cluster", "Sets up a cluster.") { init };
    }

    private static void Explain(List<MemberFolder> members, string directory, Terminal terminal)
    {
        terminal.Print("Copy each folder to its host, over a safe channel, and there start:");
        foreach ((int index, MemberFolder member) in members.Index())
        {
            string command = index == 0 ? "netsim run SCENARIO --cluster" : "netsim worker --config";
            terminal.Print($"  on {member.Address.Host}: {command} {PlainText.Argument(member.File)}{(member.IsNew ? "" : "   (was there already, and is unchanged)")}");
        }

        terminal.Print($"Keep {Path.Combine(directory, ClusterFolder.AuthorityKey)} to yourself. It is needed only to add hosts.");
    }
}
