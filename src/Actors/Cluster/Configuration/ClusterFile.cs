using System.Net;
using NetSim.Actors.Cluster.Security;
using NetSim.Scenarios;
using NetSim.Scenarios.Documents;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Keys;
using NetSim.Scenarios.Loading;
using NetSim.Scenarios.Shapes;

namespace NetSim.Actors.Cluster.Configuration;

/// <summary>Reads a coordinator's or a worker's file. Mistakes are reported as those of a scenario are, in a <see cref="ScenarioException"/>.</summary>
internal sealed class ClusterFile
{
    private const int MaxBytes = 1 << 20;

    private readonly Checks _checks = new();
    private readonly ClusterSpec _spec;

    private ClusterFile(string path)
    {
        try
        {
            Element root = YamlReader.Read(TextDecoder.Decode(Read(path), path), path, _checks);
            var binder = new Binder(_checks, file => new InputFile(file, Read(Path.Combine(Path.GetDirectoryName(Path.GetFullPath(path))!, file))));
            _spec = root is MapElement map && map.Find("nodes") is null
                ? binder.Bind(root, SectionShape.Of(typeof(ClusterSpec)), new Place(path, 0, "")) as ClusterSpec ?? throw Mistakes()
                : throw new InputException("This is not a cluster file, which is a YAML section with keys such as coordinator and tls.", "'netsim cluster init' writes such files.");
        }
        catch (InputException mistake)
        {
            throw new ScenarioException(mistake, path);
        }
    }

    /// <param name="insecure">Whether the user has allowed addresses other than loopback without TLS.</param>
    public static CoordinatorSettings ReadCoordinator(string path, bool insecure)
    {
        var file = new ClusterFile(path);
        ClusterSpec spec = file._spec;
        file._checks.Refuse(spec, "to a coordinator, only to a worker", nameof(spec.Address), nameof(spec.Name), nameof(spec.Threads));
        return new CoordinatorSettings(file.Node(spec.Coordinator.OrPort(ClusterSpec.DefaultPort), insecure), spec.Workers, TimeSpan.FromSeconds(spec.Wait.Value));
    }

    public static WorkerSettings ReadWorker(string path, bool insecure)
    {
        var file = new ClusterFile(path);
        ClusterSpec spec = file._spec;
        HostPort coordinator = spec.Coordinator.OrPort(ClusterSpec.DefaultPort);
        file._checks.Refuse(spec, "to a worker, only to a coordinator", nameof(spec.Workers), nameof(spec.Wait));
        if (HostPort.IsLoopback(spec.Address.Host) && !HostPort.IsLoopback(coordinator.Host))
        {
            file._checks.Error(spec, nameof(spec.Address), $"The cluster of {coordinator} cannot reach a worker at {spec.Address}.", "Give the name or address of the worker's host.");
        }
        else if (spec.Address == coordinator)
        {
            file._checks.Error(spec, nameof(spec.Address), "This is the coordinator's address.", "Give the worker a port of its own.");
        }

        return new WorkerSettings(file.Node(spec.Address, insecure), spec.Name ?? Environment.MachineName, spec.Threads ?? Environment.ProcessorCount, coordinator.Host, coordinator.Port);
    }

    private static byte[] Read(string path) => Disk.Read(path, MaxBytes, "1 MiB for a cluster's file");

    private NodeSettings Node(HostPort address, bool insecure)
    {
        // On its own host a name often resolves to a loopback address, where nobody else could connect.
        string bind = _spec.Bind ?? (IPAddress.TryParse(address.Host, out _) ? address.Host : HostPort.AllInterfaces);
        (string Key, string Host)[] hosts = [(nameof(_spec.Coordinator), _spec.Coordinator.Host), (nameof(_spec.Address), _spec.Address.Host), (nameof(_spec.Bind), bind)];
        if (_spec.Tls is null && !insecure && Array.Find(hosts, each => !HostPort.IsLoopback(each.Host)) is ({ } key, { } host))
        {
            _checks.Error(
                _spec,
                key,
                $"{host} is not a loopback address, so it needs mutual TLS.",
                "Add a 'tls' section, as 'netsim cluster init' writes it. On a network where you trust everyone, say --insecure.");
        }

        TlsIdentity? tls = _spec.Tls is null ? null : TlsIdentity.Read(_spec.Tls, _checks);
        return _checks.ErrorCount == 0 ? new NodeSettings(address.Host, address.Port, bind, tls) : throw Mistakes();
    }

    private ScenarioException Mistakes() => new([.. _checks.Errors.OrderBy(problem => problem.Place.Line)]);
}
