using System.Security.Cryptography;
using NetSim.Actors.Cluster.Security;
using NetSim.Scenarios.Input;

namespace NetSim.Actors.Cluster.Configuration;

/// <summary>One process's folder in a <see cref="ClusterFolder"/>.</summary>
/// <param name="File">Its configuration file.</param>
/// <param name="IsNew">False if that was there already, and has been left as it is.</param>
internal sealed record MemberFolder(HostPort Address, string File, bool IsNew);

/// <summary>What <c>netsim cluster init</c> writes: an authority, and for each process a folder that holds all it needs.</summary>
internal static class ClusterFolder
{
    public const string AuthorityKey = "authority.key";

    private const string AuthorityCertificate = "authority.crt";

    private const string TlsSection = $"""

        # Paths are relative to this file. Whoever holds host.key is a member of the cluster.
        tls:
          authority: {AuthorityCertificate}
          certificate: host.crt
          key: host.key

        """;

    /// <summary>Writes what is not there yet, so that hosts can be added. The coordinator's folder comes first.</summary>
    /// <exception cref="InputException">The hosts cannot form a cluster, or the folder's authority is damaged.</exception>
    public static List<MemberFolder> Write(string folder, HostPort coordinator, IReadOnlyList<HostPort> workers)
    {
        coordinator = coordinator.OrPort(ClusterSpec.DefaultPort);
        List<HostPort> addresses = WithPorts(coordinator, workers);
        Directory.CreateDirectory(folder);
        Authority authority = OpenAuthority(folder);
        string coordinatorText = $"""
            # netsim run SCENARIO --cluster coordinator.yaml
            coordinator: {coordinator}   # where the workers reach this host
            workers: {workers.Count}   # how many to wait for before a run starts
            wait: 60 s   # how long to wait for them, and when none is left

            """;
        List<MemberFolder> members = [WriteMember(Path.Combine(folder, "coordinator", "coordinator.yaml"), coordinator, coordinatorText, authority)];
        foreach ((int index, HostPort address) in addresses.Index())
        {
            int number = addresses.Take(index + 1).Count(other => other.Host == address.Host);
            string name = number == 1 ? address.Host : $"{address.Host}-{number}";
            string text = $"""
                # netsim worker --config worker.yaml
                coordinator: {coordinator}
                address: {address}   # where the coordinator and the other workers reach this one
                name: "{name[..Math.Min(name.Length, ClusterSpec.MaxNameLength)]}"
                # threads: 8   # one for each core if absent

                """;
            members.Add(WriteMember(Path.Combine(folder, $"worker-{name}", "worker.yaml"), address, text, authority));
        }

        return members;
    }

    /// <summary>Gives each worker that has no port the first one after the coordinator's default that is free on its host.</summary>
    private static List<HostPort> WithPorts(HostPort coordinator, IReadOnlyList<HostPort> workers)
    {
        HostPort[] all = [coordinator, .. workers];
        if (all.Any(address => address.Host == HostPort.AllInterfaces) || all.DistinctBy(address => HostPort.IsLoopback(address.Host)).Count() > 1)
        {
            throw new InputException("These hosts cannot all reach each other.", $"Name each as the others know it: not {HostPort.AllInterfaces}, and loopback for all or for none.");
        }

        HashSet<HostPort> taken = [];
        if (all.FirstOrDefault(address => address.Port > 0 && !taken.Add(address)) is { Port: > 0 } twice)
        {
            throw new InputException($"{twice} is given twice.", "Give each process a port of its own, or leave the ports out.");
        }

        return [.. workers.Select(address => address.Port > 0 ? address : Enumerable.Range(ClusterSpec.DefaultPort + 1, all.Length).Select(address.OrPort).First(taken.Add))];
    }

    private static Authority OpenAuthority(string folder)
    {
        string certificate = Path.Combine(folder, AuthorityCertificate), key = Path.Combine(folder, AuthorityKey);
        if (File.Exists(certificate) || File.Exists(key))
        {
            try
            {
                var existing = new Authority(File.ReadAllText(certificate), File.ReadAllText(key));
                existing.Issue(HostPort.Loopback);
                return existing;
            }
            catch (Exception error) when (error is FileNotFoundException or CryptographicException or ArgumentException)
            {
                throw new InputException($"{certificate} and {key} are not an authority's certificate and its key.", "Put both back, or start a new cluster in another folder.");
            }
        }

        var authority = Authority.Create(DateTimeOffset.UtcNow);
        WriteSecret(key, authority.Key);
        File.WriteAllText(certificate, authority.Certificate + "\n");
        return authority;
    }

    private static MemberFolder WriteMember(string file, HostPort address, string text, Authority authority)
    {
        if (File.Exists(file))
        {
            return new MemberFolder(address, file, IsNew: false);
        }

        string folder = Directory.CreateDirectory(Path.GetDirectoryName(file)!).FullName;
        TlsIdentity identity = authority.Issue(address.Host);
        WriteSecret(Path.Combine(folder, "host.key"), identity.Key);
        File.WriteAllText(Path.Combine(folder, "host.crt"), identity.Certificate + "\n");
        File.WriteAllText(Path.Combine(folder, AuthorityCertificate), identity.Authority.TrimEnd() + "\n");
        File.WriteAllText(file, text + TlsSection);
        return new MemberFolder(address, file, IsNew: true);
    }

    private static void WriteSecret(string path, string text)
    {
        var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        File.Delete(path);
        using var writer = new StreamWriter(path, options);
        writer.Write(text + "\n");
    }
}
