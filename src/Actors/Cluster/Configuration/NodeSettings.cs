using MemoryPack;
using NetSim.Actors.Cluster.Security;

namespace NetSim.Actors.Cluster.Configuration;

/// <summary>How one process takes part in a cluster.</summary>
/// <param name="Host">By which the others reach it.</param>
/// <param name="Port">0 for any free one.</param>
/// <param name="Bind">The interface that it listens on.</param>
[MemoryPackable]
internal sealed partial record NodeSettings(string Host, int Port, string Bind, TlsIdentity? Tls)
{
    public static NodeSettings Loopback { get; } = new(HostPort.Loopback, 0, HostPort.Loopback, null);
}

[MemoryPackable]
internal sealed partial record WorkerSettings(NodeSettings Node, string Name, int Threads, string CoordinatorHost, int CoordinatorPort);

/// <param name="Workers">How many to wait for, beside those that the coordinator starts itself.</param>
internal sealed record CoordinatorSettings(NodeSettings Node, int Workers, TimeSpan Wait)
{
    /// <summary>For a run whose workers are all its own child processes.</summary>
    public static CoordinatorSettings Private { get; } = new(NodeSettings.Loopback, 0, TimeSpan.FromMinutes(2));
}
