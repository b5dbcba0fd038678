using System.Diagnostics;

namespace NetSim.EndToEnd.Tests.Cluster;

[Collection(Alone.Name)]
public sealed class FaultTests : IDisposable
{
    private readonly TestCluster _cluster = new();

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public void Dispose() => _cluster.Dispose();

    [Theory(Explicit = true)]
    [InlineData("replications")]
    [InlineData("both")]
    public async Task Work_goes_on_within_15_s_of_killing_a_worker(string split)
    {
        ChildProcess[] workers = [_cluster.StartWorker("a"), _cluster.StartWorker("b"), _cluster.StartWorker("c")];
        ChildProcess run = await StartAndLetItProgress(workers.Length, "--split", split);
        await workers[1].SignalAsync("KILL");
        var sinceKill = Stopwatch.StartNew();

        // The board hands out again what a worker held in the same step in which it says so.
        await run.UntilAsync(() => run.Error.Contains("Worker b is gone"));
        TestContext.Current.TestOutputHelper!.WriteLine($"Noticed after {sinceKill.Elapsed.TotalSeconds:F1} s.");
        Assert.InRange(sinceKill.Elapsed.TotalSeconds, 0, 15);

        (await run.WaitAsync()).Expect(0);
        await _cluster.AssertSweepIsAsInOneProcess();
        Assert.True(_cluster.Counts("replications_lost")["b"] > 0);
    }

    [Fact(Explicit = true)]
    public async Task A_worker_that_is_stopped_for_20_s_is_dropped_and_comes_back()
    {
        ChildProcess stalled = _cluster.StartWorker("stalled"), other = _cluster.StartWorker("other");
        ChildProcess run = await StartAndLetItProgress(workers: 2);
        await stalled.SignalAsync("STOP");
        Task twentySeconds = Task.Delay(TimeSpan.FromSeconds(20), Cancellation);

        // Without the other, the run is sure to be there still when the late answers come.
        await other.SignalAsync("TERM");
        (await other.WaitAsync()).Expect(130);
        await run.UntilAsync(() => run.Error.Contains("Worker stalled is gone") && run.Error.Contains("No worker is left"));
        await twentySeconds;
        await stalled.SignalAsync("CONT");

        (await run.WaitAsync()).Expect(0);
        await _cluster.AssertSweepIsAsInOneProcess();
        Assert.True(_cluster.Counts("replications_lost")["stalled"] > 0);
    }

    [Fact(Explicit = true)]
    public async Task A_worker_that_joins_late_gets_work()
    {
        ChildProcess early = _cluster.StartWorker("early"), run = await StartAndLetItProgress(workers: 1);
        await early.SignalAsync("STOP");
        _cluster.StartWorker("late");

        // The first is held up meanwhile, or it could finish alone.
        await run.UntilAsync(() => _cluster.Log().Contains("Worker late has joined"));
        await early.SignalAsync("CONT");

        (await run.WaitAsync()).Expect(0);
        await _cluster.AssertSweepIsAsInOneProcess();
        Assert.True(_cluster.Counts("replications")["late"] > 0);
    }

    [Fact(Explicit = true)]
    public async Task A_killed_coordinator_is_resumed_on_the_same_workers()
    {
        _cluster.StartWorker("a");
        _cluster.StartWorker("b");
        ChildProcess run = await StartAndLetItProgress(workers: 2);
        await run.SignalAsync("KILL");
        await run.WaitAsync();
        int points = _cluster.PointsDone();

        (await _cluster.Start("resume", "out", "--cluster", _cluster.Coordinator(workers: 2)).WaitAsync()).Expect(0);
        await _cluster.AssertSweepIsAsInOneProcess();
        Assert.InRange(_cluster.Counts("replications").Values.Sum(), 1, 3 * (12 - points));
    }

    [Fact(Explicit = true)]
    public async Task With_no_worker_left_a_run_waits_and_then_stops_resumably()
    {
        ChildProcess worker = _cluster.StartWorker("only");
        await worker.UntilAsync(() => worker.Error.Contains("waits for a run"));
        ChildProcess run = _cluster.Start("run", "sweep.yaml", "--out", "out", "--cluster", _cluster.Coordinator(workers: 1, waitSeconds: 30));
        await run.UntilAsync(() => _cluster.PointsDone() > 0);
        await worker.SignalAsync("TERM");

        string error = (await run.WaitAsync()).Expect(1).Error;
        Assert.Contains("No worker is left, and none has joined within 30 s", error);
        Assert.Contains("netsim resume out", error);
        (await _cluster.Start("resume", "out").WaitAsync()).Expect(0);
        await _cluster.AssertSweepIsAsInOneProcess();
    }

    [Fact(Explicit = true)]
    public async Task No_worker_is_dropped_while_every_core_is_saturated_for_two_minutes()
    {
        _cluster.StartWorker("a", threads: Environment.ProcessorCount);
        _cluster.StartWorker("b", threads: Environment.ProcessorCount);
        ChildProcess run = _cluster.Start("run", "sweep.yaml", "--set", "run.replications=100000", "--out", "out", "--cluster", _cluster.Coordinator(workers: 2));
        await run.UntilAsync(() => _cluster.Log().Contains("Worker a has joined") && _cluster.Log().Contains("Worker b has joined"));
        await Task.Delay(TimeSpan.FromMinutes(2), Cancellation);
        await run.SignalAsync("INT");

        Assert.DoesNotContain("is gone", (await run.WaitAsync()).Expect(130).Error);
        Assert.Equal([0, 0], _cluster.Counts("replications_lost").Values);
        Assert.All(_cluster.Counts("replications").Values, count => Assert.True(count > 0));
    }

    private async Task<ChildProcess> StartAndLetItProgress(int workers, params string[] more)
    {
        ChildProcess run = _cluster.Start(["run", "sweep.yaml", "--out", "out", "--cluster", _cluster.Coordinator(workers), .. more]);
        await run.UntilAsync(() => _cluster.PointsDone() > 0);
        return run;
    }
}
