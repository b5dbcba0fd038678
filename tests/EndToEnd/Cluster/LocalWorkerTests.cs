namespace NetSim.EndToEnd.Tests.Cluster;

[Collection(Alone.Name)]
public sealed class LocalWorkerTests : IDisposable
{
    private readonly TestCluster _cluster = new();

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public async Task Two_local_workers_give_the_bytes_of_one_process()
    {
        string scenario = Repository.File("tests/EndToEnd/Cluster/Features/files.yaml");
        (await _cluster.Start("run", scenario, "--out", "out", "--local-workers", "2", "--split", "both").WaitAsync()).Expect(0);
        await Simulation.FromFile(scenario).RunAsync(_cluster.Folder["alone"], cancellation: TestContext.Current.CancellationToken);

        Assert.Equal(_cluster.Results("alone"), _cluster.Results("out"));
        Assert.Equal(["local-1", "local-2"], _cluster.Workers().Keys);
        Assert.Contains("Akka: ", _cluster.Log());
        Assert.DoesNotContain(_cluster.LocalWorkerIds(), IsRunning);
    }

    [Theory(Explicit = true)]
    [InlineData("KILL")]
    [InlineData("INT")]
    public async Task None_outlives_its_coordinator(string signal)
    {
        ChildProcess run = _cluster.Start("run", "sweep.yaml", "--set", "run.duration=10000000 slots", "--out", "out", "--local-workers", "2");
        await run.UntilAsync(() => _cluster.Log().Contains("local-1 has joined") && _cluster.Log().Contains("local-2 has joined"));
        int[] workers = _cluster.LocalWorkerIds();
        Assert.Equal(2, workers.Count(IsRunning));
        await run.SignalAsync(signal);

        for (int tenths = 0; tenths < 600 && workers.Any(IsRunning); tenths++)
        {
            await Task.Delay(100, TestContext.Current.CancellationToken);
        }

        Assert.DoesNotContain(workers, IsRunning);
    }

    /// <summary>An orphan that has ended may linger as a zombie, where nothing reaps it.</summary>
    private static bool IsRunning(int id)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "This test looks into /proc.");
        try
        {
            return !File.ReadAllText($"/proc/{id}/stat").Contains(") Z ");
        }
        catch (IOException)
        {
            return false;
        }
    }
}
