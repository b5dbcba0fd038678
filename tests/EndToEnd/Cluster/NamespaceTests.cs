namespace NetSim.EndToEnd.Tests.Cluster;

/// <summary>Three hosts, each a network namespace, and a switch in a fourth. Nothing leads from them to any other network.</summary>
[Collection(Alone.Name)]
public sealed class NamespaceTests : IAsyncDisposable
{
    private const int Switch = 0;

    private static readonly string? Ip = ChildProcess.Find("ip");

    private readonly TestCluster _cluster = new();
    private readonly string _prefix = $"netsim-{Guid.NewGuid():N}"[..15];
    private readonly List<string> _made = [];

    public async ValueTask DisposeAsync()
    {
        _cluster.Dispose();
        foreach (string name in _made)
        {
            await ChildProcess.RunAsync(".", [Ip!, "netns", "delete", name]);
        }
    }

    [Fact(Explicit = true)]
    public async Task Three_hosts_over_TLS_lose_nothing_when_one_is_cut_off()
    {
        await MakeNetworkAsync();
        int[] hosts = [1, 2, 3];
        (await _cluster.Start("cluster", "init", "c", "--coordinator", AddressOf(1), "--workers", string.Join(",", hosts.Select(AddressOf))).WaitAsync()).Expect(0);
        _cluster.Folder.Write("c/coordinator/coordinator.yaml", _cluster.Folder.Read("c/coordinator/coordinator.yaml").Replace("wait: 60 s", "wait: 180 s"));
        Array.ForEach(hosts, host => StartOn(host, "worker", "--config", $"c/worker-{AddressOf(host)}/worker.yaml", "--threads", "1"));
        string[] sweep = ["run", "sweep.yaml", "--cluster", "c/coordinator/coordinator.yaml"];

        ChildProcess run = StartOn(1, [.. sweep, "--split", "partitions", "--out", "out"]);
        await run.UntilAsync(() => _cluster.PointsDone() > 0);
        await IpAsync(Switch, "link set port3 down");

        Assert.Contains($"Worker {AddressOf(3)} is gone", (await run.WaitAsync()).Expect(0).Error);
        await _cluster.AssertSweepIsAsInOneProcess();
        Assert.Contains("with mutual TLS", _cluster.Log());
        Assert.True(_cluster.Counts("replications_lost")[AddressOf(3)] > 0);
        Assert.All(hosts, host => Assert.True(_cluster.Counts("frames_sent")[AddressOf(host)] + _cluster.Counts("frames_received")[AddressOf(host)] > 0));

        // With its link back, the host serves the next run without anyone restarting it.
        await IpAsync(Switch, "link set port3 up");
        (await StartOn(1, [.. sweep, "--out", "next"]).WaitAsync()).Expect(0);
        await _cluster.AssertSweepIsAsInOneProcess("next");
        Assert.True(_cluster.Counts("replications", "next")[AddressOf(3)] > 0);
    }

    private static string AddressOf(int host) => $"10.74.0.{host}";

    private string NameOf(int host) => $"{_prefix}-{host}";

    private ChildProcess StartOn(int host, params string[] arguments) => _cluster.StartCommand([Ip!, "netns", "exec", NameOf(host), .. ChildProcess.NetSimCommand, .. arguments]);

    private async Task IpAsync(int host, string command) => (await ChildProcess.RunAsync(".", [Ip!, "-n", NameOf(host), .. command.Split(' ')])).Expect(0);

    private async Task MakeNetworkAsync()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux() && Ip is not null, "Network namespaces need Linux and the program ip, from iproute2.");
        for (int host = 0; host <= 3; host++)
        {
            Finished added = await ChildProcess.RunAsync(".", [Ip, "netns", "add", NameOf(host)]);
            Assert.SkipUnless(added.ExitCode == 0, $"Network namespaces cannot be made here: {added.Error}");
            _made.Add(NameOf(host));
            if (host == Switch)
            {
                await IpAsync(Switch, "link add name hub up type bridge");
                continue;
            }

            await IpAsync(Switch, $"link add port{host} type veth peer name eth0 netns {NameOf(host)}");
            await IpAsync(Switch, $"link set port{host} master hub up");
            await IpAsync(host, $"address add {AddressOf(host)}/24 dev eth0");
            await IpAsync(host, "link set eth0 up");
            await IpAsync(host, "link set lo up");
        }
    }
}
