using NetSim.Results;

namespace NetSim.EndToEnd.Tests.Cluster;

[Collection(Alone.Name)]
public sealed class LibraryWorkerTests
{
    [Fact]
    public async Task A_program_serves_a_run_of_its_own_and_leaves_when_cancelled()
    {
        using var cluster = new TestCluster();
        using var leave = CancellationTokenSource.CreateLinkedTokenSource(TestContext.Current.CancellationToken);
        Task worker = Worker.ServeAsync(cluster.WorkerFile("inside"), leave.Token);
        Simulation simulation = Simulation.FromText(TestCluster.Sweep).With("channel.esn0", "8 dB");

        RunResults served = await simulation.RunAsync(cluster.Folder["out"], new RunOptions { Cluster = cluster.Coordinator(workers: 1) }, leave.Token);
        RunResults alone = await simulation.RunAsync(cancellation: leave.Token);
        await leave.CancelAsync();
        await worker;

        Assert.Equal(alone.Fingerprint, served.Fingerprint);
        Assert.Equal(new Dictionary<string, long> { ["inside"] = 3 }, cluster.Counts("replications"));
    }
}
