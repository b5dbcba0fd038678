using NetSim.Actors.Cluster.Coordinating;
using NetSim.Actors.Cluster.Messaging;
using NetSim.Actors.Runs;

namespace NetSim.Actors.Tests.Cluster;

public sealed class WorkBoardTests
{
    private static readonly Usage NoUsage = new UsageMeter().Read();

    private WorkBoard _board = null!;

    [Fact]
    public void A_worker_three_times_as_fast_takes_three_times_as_much()
    {
        Fake[] workers = Open(40, Split.Auto, "fast", "slow");
        Order[] orders = Ask(40);
        for (int step = 1; step <= 30; step++)
        {
            workers[0].Finish();
            if (step % 3 == 0)
            {
                workers[1].Finish();
            }
        }

        Assert.Equal([("fast", 30), ("slow", 10)], orders.CountBy(WorkerOf).Select(count => (count.Key, count.Value)));
    }

    [Fact]
    public void What_a_lost_worker_held_is_run_again_first_and_its_late_answer_is_ignored()
    {
        Fake[] workers = Open(3, Split.Auto, "lost", "other");
        Order[] orders = Ask(3);
        _board.Lose(workers[0].Seat);
        workers[0].Finish();
        Assert.False(orders[0].Answer.Task.IsCompleted);

        Assert.Equal([1, 0, 2], new[] { workers[1].Finish(), workers[1].Finish(), workers[1].Finish() }.Select(assign => assign.Replication));
        Assert.All(orders, order => Assert.Equal("other", WorkerOf(order)));
        Assert.Equal(1, _board.Workers[0].Counters!["replications_lost"]);
    }

    [Fact]
    public void Idle_workers_are_shared_out_among_the_replications()
    {
        Fake[] workers = Open(2, Split.Auto, "a", "b", "c", "d", "e");
        Ask(2);
        Assert.Equal([["a", "b", "c"], ["d", "e"]], workers.SelectMany(worker => worker.Assigned).Select(each => each.Assign.Members));
    }

    [Fact]
    public void A_team_that_loses_a_member_starts_over_without_it()
    {
        Fake[] workers = Open(1, Split.Partitions, "a", "b", "c");
        Order order = Ask(1)[0];
        _board.Lose(workers[2].Seat);
        Assert.All(workers, worker => Assert.Equal([1], worker.Released));

        workers[0].Finish();
        Assert.Equal(["a", "b"], workers[0].Finish().Members);
        foreach (Fake member in workers[..2])
        {
            Assert.False(order.Answer.Task.IsCompleted);
            _board.Receive(member.Seat, new Letter(new Released(NoUsage), member.Released[^1]));
        }

        Assert.Equal("a + b", WorkerOf(order));
    }

    [Fact]
    public void A_cancelled_order_frees_its_worker_and_an_unreachable_worker_gets_none()
    {
        Fake[] workers = Open(3, Split.Replications, "cut off", "near");
        _board.SetReachable(workers[0].Seat, false);
        Order[] orders = Ask(3);
        _board.Cancel(orders[1]);
        _board.Cancel(orders[0]);

        Assert.Empty(workers[0].Assigned);
        Assert.Equal([1], workers[1].Released);
        Assert.Equal([0, 2], workers[1].Assigned.Select(each => each.Assign.Replication));
    }

    [Fact]
    public async Task A_replication_that_kills_every_worker_stops_the_run()
    {
        Open(1, Split.Auto);
        Order order = Ask(1)[0];
        for (int loss = 0; loss < WorkBoard.MostLosses; loss++)
        {
            Assert.False(order.Answer.Task.IsCompleted);
            _board.Lose(new Fake(_board, "again").Seat);
        }

        await Assert.ThrowsAsync<RunStoppedException>(() => order.Answer.Task);
        Assert.Equal("again", Assert.Single(_board.Workers).Name);
    }

    [Fact]
    public async Task A_failure_of_the_model_is_the_runs()
    {
        Fake[] workers = Open(2, Split.Auto, "twin", "twin");
        Order[] orders = Ask(2);
        _board.Receive(workers[1].Seat, new Letter(new Failed("boom"), workers[1].Assigned.Peek().Attempt));
        Assert.Contains("worker twin-2: boom", (await Assert.ThrowsAsync<InvalidOperationException>(() => orders[0].Answer.Task)).Message);
    }

    [Theory]
    [InlineData(1, false, 1e9, "auto", 3, new[] { 0 }, true)]
    [InlineData(7, true, 1e9, "auto", 3, new[] { 2, 1, 0, 0, 0, 1, 0 }, false)]
    [InlineData(2, true, 1e9, "auto", 2, new[] { 1, 0 }, false)]
    [InlineData(2, false, 1e9, "auto", 3, new[] { 1, 0 }, true)]
    [InlineData(1, true, 0, "partitions", 3, new[] { 2, 1, 0 }, false)]
    [InlineData(7, true, 0, "detection", 3, new[] { 0, 0, 0, 0 }, true)]
    [InlineData(1, true, 1e9, "auto", 0, null, false)]
    [InlineData(7, false, 1e6, "auto", 0, null, false)]
    [InlineData(7, false, 1e9, "replications", 0, null, false)]
    public void The_plan_takes_the_cheapest_split_that_pays(int cells, bool feedback, double bytes, string split, int members, int[]? hosts, bool sharesDetection)
    {
        TeamLayout? layout = SplitPlanner.Plan(new Workload(cells, feedback, bytes), [4, 2, 1], Enum.Parse<Split>(split, ignoreCase: true));
        Assert.Equal(hosts, layout?.Hosts);
        Assert.Equal((members, sharesDetection), (layout?.Threads.Length ?? 0, layout?.SharesDetection ?? false));
    }

    private static string WorkerOf(Order order) => order.Answer.Task.IsCompleted ? order.Answer.Task.Result.Worker : "nobody";

    private Fake[] Open(long expected, Split split, params string[] names)
    {
        _board = new WorkBoard(_ => new Workload(Cells: 7, HasFeedback: false, SampleBytes: 1e9), expected, split, Serilog.Core.Logger.None);
        return [.. names.Select(name => new Fake(_board, name))];
    }

    private Order[] Ask(int count)
    {
        Order[] orders = [.. Enumerable.Range(0, count).Select(replication => new Order(0, replication, new Progress<double>()))];
        Array.ForEach(orders, _board.Add);
        return orders;
    }

    /// <summary>A worker with one thread that does nothing until it is told to.</summary>
    private sealed class Fake
    {
        private readonly WorkBoard _board;

        public Fake(WorkBoard board, string name)
        {
            _board = board;
            Seat = board.Admit(name, path: name, letter =>
            {
                if (letter.Message is Assign assign)
                {
                    Assigned.Enqueue((letter.Attempt, assign));
                }
                else
                {
                    Released.Add(letter.Attempt);
                }
            });
            board.Receive(Seat, new Letter(new Ready(Threads: 1, Capacity: 2)));
        }

        public Seat Seat { get; }

        public Queue<(long Attempt, Assign Assign)> Assigned { get; } = [];

        public List<long> Released { get; } = [];

        public Assign Finish()
        {
            (long attempt, Assign assign) = Assigned.Dequeue();
            _board.Receive(Seat, new Letter(new Finished([], TimeSpan.FromSeconds(10), NoUsage), attempt));
            return assign;
        }
    }
}
