using System.Collections.Concurrent;
using NetSim.Actors.Runs;
using NetSim.Results;
using NetSim.Results.Metrics;
using NetSim.Results.Tallies;

namespace NetSim.Actors.Tests.Runs;

public sealed class DispatcherTests
{
    private static readonly Simulation UntilPrecise = Simulation.FromText(SmallScenarios.FadingLink + """
        sweep: { channel.esn0: [0 dB, 1 dB, 2 dB] }
        run: { duration: 100 slots, until: { metric: frame_error_rate, precision: 10 %, max_replications: 90 } }
        """);

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task A_stop_rule_gives_the_same_results_however_many_replications_run_ahead()
    {
        ScriptedRunner inOrder = new(1), racing = new(40);
        RunResults expected = await UntilPrecise.RunAsync(null, inOrder.Options, Token), raced = await UntilPrecise.RunAsync(null, racing.Options, Token);

        Assert.Equal(expected.Fingerprint, raced.Fingerprint);
        Assert.Equal(expected.Points.Sum(point => point.Replications), inOrder.Started.Count);
        Assert.True(racing.Started.Count > inOrder.Started.Count);
        Assert.Equal(["Precision", "Precision", "MaxReplications"], raced.Points.Select(point => point.Stop.ToString()));
        Assert.True(racing.Disposed);
    }

    [Fact]
    public async Task Resuming_runs_exactly_what_is_missing()
    {
        using var folder = new ScratchFolder();
        using var interruption = new CancellationTokenSource();
        Simulation simulation = Simulation.FromText(SmallScenarios.FadingLink + "run: { duration: 100 slots, replications: 30 }");
        var first = new ScriptedRunner(3) { Before = (_, replication, token) => replication is 4 or 17 or 20 ? Hang(replication == 20, token) : Task.CompletedTask };
        await Assert.ThrowsAsync<OperationCanceledException>(() => simulation.RunAsync(folder.Root, first.Options, interruption.Token));
        Assert.Equal(4, RunResults.Open(folder.Root).Points[0].Replications);

        var second = new ScriptedRunner(2);
        RunResults resumed = await Simulation.ResumeAsync(folder.Root, second.Options, Token);

        Assert.Equal([4, 17, .. Enumerable.Range(20, 10)], second.Started.Select(job => job.Replication));
        Assert.Equal((await simulation.RunAsync(null, new ScriptedRunner(1).Options, Token)).Fingerprint, resumed.Fingerprint);

        Task Hang(bool interrupt, CancellationToken token) => Task.WhenAll(interrupt ? interruption.CancelAsync() : Task.CompletedTask, Task.Delay(Timeout.Infinite, token));
    }

    [Fact]
    public async Task One_slow_replication_holds_only_a_bounded_number_in_memory_and_shows_its_progress()
    {
        var release = new TaskCompletionSource();
        var runner = new ScriptedRunner(2) { Before = (_, replication, _) => replication == 0 ? release.Task : Task.CompletedTask };
        (double previous, int startedMeanwhile) = (-1, 0);
        var options = new RunOptions
        {
            Runner = runner.Options.Runner,
            DetailedProgress = progress =>
            {
                // Only the slow one is left in flight, half done, and nothing new has started.
                if (!release.Task.IsCompleted && progress.Done == previous && progress.Done == runner.Started.Count - 0.5)
                {
                    startedMeanwhile = runner.Started.Count;
                    release.SetResult();
                }

                previous = progress.Done;
            },
        };

        RunResults results = await Simulation.FromText(SmallScenarios.FadingLink + "run: { duration: 100 slots, replications: 300 }").RunAsync(null, options, Token);

        Assert.InRange(startedMeanwhile, 3, 100);
        Assert.Equal(300, results.Points[0].Replications);
    }

    [Fact]
    public async Task A_replication_that_fails_fails_the_run_with_its_cause_and_keeps_the_others()
    {
        using var folder = new ScratchFolder();
        var runner = new ScriptedRunner(1) { Before = (_, replication, _) => replication == 5 ? throw new ArithmeticException("The cause.") : Task.CompletedTask };

        await Assert.ThrowsAsync<ArithmeticException>(() => UntilPrecise.RunAsync(folder.Root, runner.Options, Token));

        Assert.Equal(5, RunResults.Open(folder.Root).Points[0].Replications);
        Assert.Contains("The cause.", folder.Read("run.log"));
        Assert.True(runner.Disposed);
    }

    [Fact]
    public async Task A_runner_without_capacity_is_still_given_work() => Assert.True((await UntilPrecise.RunAsync(null, new ScriptedRunner(0).Options, Token)).IsComplete);

    /// <summary>Makes up errors that depend on the point and the replication alone, and with room for several finishes them out of order.</summary>
    private sealed class ScriptedRunner(int capacity) : IReplicationRunner
    {
        private static readonly TallyLayout Layout = new([new("sender", "sensor", 1)], [], 1000, 100, 1, 0);

        public int Capacity => capacity;

        public IReadOnlyList<WorkerUsage> Workers => [];

        public ConcurrentQueue<(int Point, int Replication)> Started { get; } = [];

        public Func<int, int, CancellationToken, Task>? Before { get; init; }

        public bool Disposed { get; private set; }

        public RunOptions Options => new() { Runner = (_, _) => Task.FromResult<IReplicationRunner>(this) };

        public async Task<ReplicationOutcome> RunAsync(int point, int replication, IProgress<double> progress, CancellationToken cancellation)
        {
            Started.Enqueue((point, replication));
            progress.Report(0.5);
            var random = new Random((1000 * point) + replication);
            await (Before?.Invoke(point, replication, cancellation) ?? Task.Delay(capacity > 2 ? replication * 7 % 20 : 0, cancellation));
            var tally = new Tally(Layout, replication);
            for (int slot = 0; slot < 100; slot++)
            {
                tally.Add(Metric.FrameErrorRate, Scope.Group(0), slot, random.NextDouble() < 0.3 / Math.Pow(4, point) ? 1 : 0, 1);
            }

            return new ReplicationOutcome(tally, "script", TimeSpan.Zero);
        }

        public ValueTask DisposeAsync()
        {
            Disposed = true;
            return ValueTask.CompletedTask;
        }
    }
}
