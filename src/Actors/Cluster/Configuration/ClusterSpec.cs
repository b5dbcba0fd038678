using System.Net;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Keys;
using NetSim.Scenarios.Units;

namespace NetSim.Actors.Cluster.Configuration;

/// <summary>The keys of a coordinator's file and of a worker's.</summary>
internal sealed record ClusterSpec : Spec
{
    public const int DefaultPort = 7400;
    public const int MaxWorkers = 1024;
    public const int MaxNameLength = 64;

    [Key("The address at which workers reach the coordinator.")]
    public HostPort Coordinator { get; init; } = new(HostPort.Loopback, DefaultPort);

    [Key("How many workers a run waits for before it starts.", Min = 1, Max = MaxWorkers)]
    public int Workers { get; init; } = 1;

    [Key("How long a run waits for workers, at its start and when none is left.", Above = 0, Max = 30 * 86400, Units = TimeUnits.Seconds)]
    public Duration Wait { get; init; } = Duration.Seconds(60);

    [Key("The address at which the coordinator and the other workers reach this worker.")]
    public HostPort Address { get; init; } = new(HostPort.Loopback, 0);

    [Key("What messages and run.json call this worker.")]
    public string? Name { get; init; }

    [Key("The threads that this worker computes on.", Min = 1, Max = RunOptions.MaxThreads)]
    public int? Threads { get; init; }

    [Key("The IPv4 address of the interface to listen on.")]
    public string? Bind { get; init; }

    [Key("The files for mutual TLS.")]
    public TlsSpec? Tls { get; init; }

    [Check]
    public void CheckKeys(Checks checks)
    {
        foreach ((string key, HostPort address) in new[] { (nameof(Coordinator), Coordinator), (nameof(Address), Address) })
        {
            if (address.Host == HostPort.AllInterfaces)
            {
                checks.Error(this, key, "Nobody can reach this address.", $"Give the host's own name or address. To listen on all interfaces, add 'bind: {HostPort.AllInterfaces}'.");
            }
        }

        if (Bind is not null && !(IPAddress.TryParse(Bind, out IPAddress? bind) && bind.ToString() == Bind && !Bind.Contains(':', StringComparison.Ordinal)))
        {
            checks.Error(this, nameof(Bind), $"{Words.Quote(Bind)} is not an IPv4 address.", $"Give that of one interface, without a port, or {HostPort.AllInterfaces} for all.");
        }

        if (Name is not null && (Name.Length is 0 or > MaxNameLength || Name.Any(char.IsControl)))
        {
            checks.Error(this, nameof(Name), $"{Words.Quote(Name)} cannot be a name.", $"Use 1 to {MaxNameLength} printable characters.");
        }
    }
}

internal sealed record TlsSpec : Spec
{
    [Key("The PEM file with the certificate of the authority whose members are trusted.", Required = true)]
    public InputFile? Authority { get; init; }

    [Key("The PEM file with this host's certificate.", Required = true)]
    public InputFile? Certificate { get; init; }

    [Key("The PEM file with this host's private key.", Required = true)]
    public InputFile? Key { get; init; }
}
