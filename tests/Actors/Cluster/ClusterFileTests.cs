using NetSim.Actors.Cluster.Configuration;
using NetSim.Actors.Cluster.Security;
using NetSim.Scenarios;
using NetSim.Scenarios.Input;

namespace NetSim.Actors.Tests.Cluster;

public sealed class ClusterFileTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_files_in_cluster_config_agree_and_stay_on_loopback()
    {
        CoordinatorSettings coordinator = ClusterFile.ReadCoordinator(Repository.File("cluster-config/coordinator.yaml"), insecure: false);
        WorkerSettings worker = ClusterFile.ReadWorker(Repository.File("cluster-config/worker.yaml"), insecure: false);
        Assert.Equal(NodeSettings.Loopback with { Port = worker.CoordinatorPort }, coordinator.Node);
        Assert.Equal(NodeSettings.Loopback, worker.Node);
    }

    [Theory]
    [InlineData("workers: 2\ncoordinater: localhost", ":2: coordinater: There is no such key here. Did you mean 'coordinator'?")]
    [InlineData("coordinator: node1", ":1: coordinator: node1 is not a loopback address, so it needs mutual TLS.")]
    [InlineData("bind: 0.0.0.0", ":1: bind: 0.0.0.0 is not a loopback address")]
    [InlineData("bind: eth0", ":1: bind: 'eth0' is not an IPv4 address.")]
    [InlineData("coordinator: 0.0.0.0:7400", "Nobody can reach this address.")]
    [InlineData("coordinator: localhost:99999", "'99999' is not a port.")]
    [InlineData("coordinator: 127.1", "'127.1' is not an address.")]
    [InlineData("coordinator: '[::1]:7400'", "IPv6 addresses are not supported.")]
    [InlineData("coordinator: akka.tcp://node1:7400", "is a URL.")]
    [InlineData("wait: 5 slots", ":1: wait: ")]
    [InlineData("threads: 2", ":1: threads: This key does not apply to a coordinator")]
    [InlineData("tls: { authority: a.crt }", "There is no file")]
    [InlineData("tls: { authority: c.yaml, certificate: c.yaml, key: c.yaml }", "tls.authority: c.yaml does not hold a certificate")]
    [InlineData("nodes: {}", "This is not a cluster file")]
    [InlineData("", "This is not a cluster file")]
    public void A_mistake_in_a_coordinators_file_is_named(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<ScenarioException>(() => ClusterFile.ReadCoordinator(_folder.Write("c.yaml", text), insecure: false)).Message);

    [Theory]
    [InlineData("address: node2", false, "address: node2 is not a loopback address")]
    [InlineData("coordinator: node1", true, "address: The cluster of node1:7400 cannot reach a worker at 127.0.0.1.")]
    [InlineData("address: localhost:7400", true, "This is the coordinator's address.")]
    [InlineData("wait: 5 s", true, "This key does not apply to a worker")]
    public void A_mistake_in_a_workers_file_is_named(string text, bool insecure, string expected) =>
        Assert.Contains(expected, Assert.Throws<ScenarioException>(() => ClusterFile.ReadWorker(_folder.Write("w.yaml", text), insecure)).Message);

    [Fact]
    public void Insecure_allows_other_addresses() =>
        Assert.Equal(new NodeSettings("node1", 7400, "0.0.0.0", null), ClusterFile.ReadCoordinator(_folder.Write("c.yaml", "coordinator: Node1"), insecure: true).Node);

    [Fact]
    public void Init_writes_members_of_one_authority_and_can_add_more()
    {
        List<MemberFolder> first = Init("ours", "head", "node1"), second = Init("ours", "head", "node1", "node1", "node2:7000");
        Assert.Equal([false, false, true, true], second.Select(member => member.IsNew));

        TlsIdentity head = ClusterFile.ReadCoordinator(first[0].File, insecure: false).Node.Tls!;
        WorkerSettings[] workers = [.. second.Skip(1).Select(member => ClusterFile.ReadWorker(member.File, insecure: false))];
        Assert.Equal([("node1", 7401), ("node1-2", 7402), ("node2", 7000)], workers.Select(worker => (worker.Name, worker.Node.Port)));
        Assert.All(workers, worker => Assert.Null(head.Objection(worker.Node.Tls!.LoadCertificate())));
        Assert.Contains("not signed", head.Objection(Authority.Create(DateTimeOffset.UtcNow).Issue("node1").LoadCertificate()));
        Assert.All(Directory.GetFiles(_folder.Root, "*.key", SearchOption.AllDirectories), key =>
            Assert.True(OperatingSystem.IsWindows() || File.GetUnixFileMode(key) == (UnixFileMode.UserRead | UnixFileMode.UserWrite)));
    }

    [Theory]
    [InlineData("host.key", "tls.key: host.key does not hold the unencrypted private key of host.crt.")]
    [InlineData("authority.crt", "tls.certificate: This certificate is not signed by the cluster's authority.")]
    public void A_file_from_another_cluster_is_named(string file, string expected)
    {
        string ours = Init("ours", "head", "node1")[0].File;
        Init("theirs", "head", "node1");
        File.Copy(_folder[$"theirs/coordinator/{file}"], _folder[$"ours/coordinator/{file}"], overwrite: true);
        Assert.Contains(expected, Assert.Throws<ScenarioException>(() => ClusterFile.ReadCoordinator(ours, insecure: false)).Message);
    }

    [Fact]
    public void An_expired_certificate_is_no_members()
    {
        TlsIdentity old = Authority.Create(DateTimeOffset.UtcNow.AddYears(-11)).Issue("node1");
        Assert.Contains("expired", old.Objection(old.LoadCertificate()));
    }

    [Theory]
    [InlineData("localhost", "node1")]
    [InlineData("head", "head:7400")]
    public void Init_refuses_hosts_that_cannot_form_a_cluster(string coordinator, string worker)
    {
        Assert.Throws<InputException>(() => Init("bad", coordinator, worker));
        Assert.False(Directory.Exists(_folder["bad"]));
    }

    private List<MemberFolder> Init(string folder, string coordinator, params string[] workers) =>
        ClusterFolder.Write(_folder[folder], HostPort.Parse(coordinator), [.. workers.Select(HostPort.Parse)]);
}
