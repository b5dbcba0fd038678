using NetSim.Actors.Cluster.Messaging;
using NetSim.Actors.Runs;
using NetSim.Scenarios.Keys;

namespace NetSim.Actors.Cluster.Coordinating;

/// <summary>What the coordinator knows of one worker during one membership. The <see cref="WorkBoard"/>'s lock guards it.</summary>
/// <param name="path">Of its post office.</param>
internal sealed class Seat(string name, string path, Action<Letter> send)
{
    private Usage _usage = new(TimeSpan.Zero, new long[Enum.GetValues<Counter>().Length]);

    public string Name => name;

    public string Path => path;

    /// <summary>Null until it has loaded the scenario.</summary>
    public Ready? Size { get; set; }

    public bool IsReachable { get; set; } = true;

    /// <summary>Whether it gets no more work, having gone or been turned away.</summary>
    public bool IsOut { get; set; }

    public bool IsUsable => Size is not null && !IsOut;

    /// <summary>Whether its latest replication was so short that it would idle during the round trip for the next.</summary>
    public bool RunsBriefly { get; set; }

    public int Threads => Size!.Threads;

    /// <summary>Long replications are not handed out ahead, since a faster worker may be free for them first.</summary>
    public int Slots => RunsBriefly ? 2 * Size!.Capacity : Math.Min(Threads, Size!.Capacity);

    public HashSet<Attempt> Held { get; } = [];

    /// <summary>The attempts that ended because it went.</summary>
    public int Lost { get; set; }

    /// <summary>Sums the seats of one name: a worker that was lost may come back.</summary>
    public static WorkerUsage Total(IGrouping<string, Seat> seats)
    {
        Dictionary<string, long> counters = Enum.GetValues<Counter>().ToDictionary(counter => Words.Snake(counter.ToString()), counter => seats.Sum(seat => seat._usage.Counts[(int)counter]));
        counters["replications_lost"] = seats.Sum(seat => seat.Lost);
        return new WorkerUsage(seats.Key, seats.Max(seat => seat.Threads), TimeSpan.FromTicks(seats.Sum(seat => seat._usage.Busy.Ticks)), counters);
    }

    public void Send(Letter letter) => send(letter);

    /// <summary>Reports may overtake letters, and all these figures only grow.</summary>
    public void Note(Usage usage) => _usage = new Usage(usage.Busy > _usage.Busy ? usage.Busy : _usage.Busy, [.. usage.Counts.Zip(_usage.Counts, Math.Max)]);
}

/// <summary>A replication that the run has asked for.</summary>
internal sealed class Order(int point, int replication, IProgress<double> progress)
{
    public int Point => point;

    public int Replication => replication;

    public IProgress<double> Progress => progress;

    public TaskCompletionSource<(Finished Result, string Worker)> Answer { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public int Losses { get; set; }
}

/// <summary>One try at an order, by one worker or a team.</summary>
internal sealed class Attempt(long id, Order order, Seat[] team)
{
    public long Id => id;

    public Order Order => order;

    public Seat[] Team => team;

    /// <summary>Set when the leader has finished. The order is answered once all members have told their usage.</summary>
    public Finished? Result { get; set; }
}
