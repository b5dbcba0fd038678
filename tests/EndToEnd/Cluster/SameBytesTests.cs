using NetSim.Cli;

namespace NetSim.EndToEnd.Tests.Cluster;

/// <summary>Three workers that serve all runs of a class, one after another. They start with the first test that needs them.</summary>
public sealed class StandingWorkers : IDisposable
{
    private readonly Lazy<TestCluster> _cluster = new(() =>
    {
        var cluster = new TestCluster();
        cluster.StartWorker("a");
        cluster.StartWorker("b", threads: 2);
        cluster.StartWorker("c");
        return cluster;
    });

    internal TestCluster Cluster => _cluster.Value;

    public void Dispose()
    {
        if (_cluster.IsValueCreated)
        {
            Cluster.Dispose();
        }
    }
}

[Collection(Alone.Name)]
public sealed class SameBytesTests(StandingWorkers standing) : IClassFixture<StandingWorkers>
{
    private static readonly string FeatureFolder = Repository.File("tests/EndToEnd/Cluster/Features");

    public static TheoryData<string> Features => [.. Directory.GetFiles(FeatureFolder, "*.yaml").Select(file => Path.GetFileNameWithoutExtension(file)).Order()];

    private TestCluster Cluster => standing.Cluster;

    [Fact(Explicit = true)]
    public async Task A_sweep_with_a_stop_rule()
    {
        string scenario = Cluster.Folder.Write(
            "until.yaml", TestCluster.Sweep.Replace("duration: 150 slots, replications: 3", "duration: 20 slots, until: { precision: 15 %, max_replications: 200 }"));
        string alone = await RunAsync(scenario, workers: 0);
        Assert.Contains("\"stopped_by\": \"precision\"", Cluster.Folder.Read($"{alone}/run.json"));
        foreach (int workers in new[] { 2, 3 })
        {
            string run = await CompareAsync(alone, scenario, workers, "auto");
            Assert.All(Cluster.Counts("replications", run).Values, count => Assert.True(count > 0));
            Assert.All(Cluster.Workers(run).Values, worker => Assert.True((double)worker["busy_seconds"]! > 0));
        }
    }

    [Fact(Explicit = true)]
    public async Task One_replication_of_30000_devices()
    {
        string alone = await RunAsync("massive-mtc", workers: 0);
        foreach (int workers in new[] { 2, 3 })
        {
            string run = await CompareAsync(alone, "massive-mtc", workers, "partitions");
            Dictionary<string, long> hosted = Cluster.Counts("devices_hosted", run), sent = Cluster.Counts("frames_sent", run), received = Cluster.Counts("frames_received", run);
            Assert.Equal(30_001, hosted.Values.Sum());
            Assert.All(hosted.Keys, worker => Assert.True(hosted[worker] >= 30_000 / workers && sent[worker] + received[worker] > 0));

            // Each meter sends one frame, which crosses unless the meter lives with the station.
            Assert.Equal(30_000 * (workers - 1) / workers, sent.Values.Sum());
            Assert.Equal(sent.Values.Sum(), received.Values.Sum());
        }

        // Left to itself, the plan keeps one cell's devices together and shares out the detection.
        string shared = await CompareAsync(alone, "massive-mtc", 3, "auto");
        Assert.Equal([0, 0, 30_001], Cluster.Counts("devices_hosted", shared).Values.Order());
        Assert.Equal(2, Cluster.Counts("observations_detected", shared).Values.Count(count => count > 0));
    }

    [Fact(Explicit = true)]
    public async Task Seven_cells_on_three_workers_that_help_each_other_out()
    {
        string[] brief = ["--set", "sweep=none", "--set", "run.duration=3 s"];
        string alone = await RunAsync("relay-network", workers: 0, brief), run = await RunAsync("relay-network", workers: 3, brief);
        AssertSame(alone, run, workers: 3);
        Assert.All(Cluster.Counts("devices_hosted", run).Values, count => Assert.NotEqual(0, count));
        Assert.NotEqual(0, Cluster.Counts("observations_detected", run).Values.Sum());
    }

    [Theory(Explicit = true)]
    [MemberData(nameof(Features))]
    public async Task Every_feature(string name)
    {
        // The coordinator is this process, which spares each feature the start of three more.
        string scenario = Path.Combine(FeatureFolder, $"{name}.yaml"), alone = await RunHereAsync(scenario);
        foreach (string split in new[] { "partitions", "both" })
        {
            string run = await RunHereAsync(scenario, "--cluster", Cluster.Coordinator(workers: 3), "--split", split);
            AssertSame(alone, run, workers: 3);
            Assert.All(Cluster.Counts("split_replications", run).Values, count => Assert.True(count > 0));
        }
    }

    private async Task<string> CompareAsync(string alone, string scenario, int workers, string split)
    {
        string run = await RunAsync(scenario, workers, "--split", split);
        AssertSame(alone, run, workers);
        return run;
    }

    private void AssertSame(string alone, string run, int workers)
    {
        Assert.Equal(workers, Cluster.Workers(run).Count);
        Assert.All(Directory.GetFiles(Cluster.Folder[alone], "*.csv"), file => Assert.Equal(File.ReadAllBytes(file), File.ReadAllBytes(Cluster.Folder[$"{run}/{Path.GetFileName(file)}"])));
    }

    private async Task<string> RunHereAsync(string scenario, params string[] more)
    {
        string run = $"run-{Guid.NewGuid():N}";
        using var text = new StringWriter();
        var writer = TextWriter.Synchronized(text);
        int exitCode = await Application.RunAsync(["run", scenario, "--out", Cluster.Folder[run], .. more], new Terminal(writer, writer), TestContext.Current.CancellationToken);
        Assert.True(exitCode == 0, text.ToString());
        return run;
    }

    private async Task<string> RunAsync(string scenario, int workers, params string[] more)
    {
        string run = $"run-{Guid.NewGuid():N}";
        string[] where = workers switch { 2 => ["--local-workers", "2"], 3 => ["--cluster", Cluster.Coordinator(workers)], _ => [] };
        (await ChildProcess.RunNetSimAsync(Cluster.Folder.Root, ["run", scenario, "--out", run, .. where, .. more])).Expect(0);
        return run;
    }
}
