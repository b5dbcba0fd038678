using System.Collections.Concurrent;
using NetSim.Actors.Cluster.Configuration;
using NetSim.Actors.Cluster.Working;

namespace NetSim.EndToEnd.Tests.Cluster;

[Collection(Alone.Name)]
public sealed class AdmissionTests : IDisposable
{
    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Fact(Explicit = true)]
    public async Task A_worker_with_a_foreign_certificate_or_none_gets_no_work()
    {
        foreach (string authority in new[] { "ours", "theirs" })
        {
            string[] hosts = ["--coordinator", $"127.0.0.1:{_cluster.Port}", "--workers", $"127.0.0.1:{TestCluster.FreePort()}"];
            (await _cluster.Start(["cluster", "init", authority, .. hosts]).WaitAsync()).Expect(0);
        }

        // The foreigner trusts both authorities, so that it is the coordinator who must refuse.
        File.AppendAllText(_cluster.Folder["theirs/worker-127.0.0.1/authority.crt"], _cluster.Folder.Read("ours/authority.crt"));
        ChildProcess foreign = _cluster.Start("worker", "--config", "theirs/worker-127.0.0.1/worker.yaml"), plain = _cluster.StartWorker("plain");
        await foreign.UntilAsync(() => foreign.Error.Contains("waits for a run"));
        await plain.UntilAsync(() => plain.Error.Contains("waits for a run"));
        _cluster.Folder.Write("ours/coordinator/coordinator.yaml", _cluster.Folder.Read("ours/coordinator/coordinator.yaml").Replace("wait: 60 s", "wait: 180 s"));

        ChildProcess run = _cluster.Start("run", "sweep.yaml", "--out", "out", "--cluster", "ours/coordinator/coordinator.yaml");
        await run.UntilAsync(() => run.Error.Contains("its certificate is not signed by the cluster's authority") && run.Error.Contains("0 of 1 have joined"));
        _cluster.Start("worker", "--config", "ours/worker-127.0.0.1/worker.yaml");

        (await run.WaitAsync()).Expect(0);
        await _cluster.AssertSweepIsAsInOneProcess();
        Assert.Equal([36], _cluster.Counts("replications").Values);
        Assert.All([foreign, plain], worker => Assert.False(worker.HasExited || worker.Error.Contains("Serving"), worker.Error));
    }

    [Fact(Explicit = true)]
    public async Task A_worker_of_another_version_is_turned_away_and_both_sides_say_why()
    {
        var told = new ConcurrentQueue<string>();
        var old = new WorkerHost(new WorkerSettings(NodeSettings.Loopback, "old", 1, HostPort.Loopback, _cluster.Port), told.Enqueue) { Build = "0.0.1" };
        using var leave = new CancellationTokenSource();
        Task serving = old.ServeAsync(leave.Token);
        try
        {
            _cluster.StartWorker("new");
            string error = (await _cluster.Start("run", "sweep.yaml", "--out", "out", "--cluster", _cluster.Coordinator(workers: 2)).WaitAsync()).Expect(0).Error;

            Assert.Contains("Worker old is turned away: the worker is NetSim 0.0.1 and the coordinator NetSim ", error);
            Assert.Contains(told, line => line.Contains("Install the same version on both"));
            Assert.Equal(["new"], _cluster.Workers().Keys);
        }
        finally
        {
            await leave.CancelAsync();
            await serving;
        }
    }

    [Fact(Explicit = true)]
    public async Task The_files_in_cluster_config_work_together()
    {
        // But for the port, which may be in use here.
        string[] files = [.. new[] { "worker.yaml", "coordinator.yaml" }.Select(name =>
            _cluster.Folder.Write(name, File.ReadAllText(Repository.File($"cluster-config/{name}")).Replace(":7400", $":{_cluster.Port}")))];
        _cluster.Start("worker", "--config", files[0]);

        (await _cluster.Start("run", "sweep.yaml", "--out", "out", "--cluster", files[1]).WaitAsync()).Expect(0);
        await _cluster.AssertSweepIsAsInOneProcess();
    }
}
