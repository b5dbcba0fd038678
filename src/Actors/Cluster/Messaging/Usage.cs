using MemoryPack;

namespace NetSim.Actors.Cluster.Messaging;

/// <summary>What run.json counts for each worker, under these names in snake case.</summary>
internal enum Counter
{
    /// <summary>Computed from beginning to end.</summary>
    Replications,

    /// <summary>Split ones in which it had a part.</summary>
    SplitReplications,

    /// <summary>In its partitions of split replications.</summary>
    DevicesHosted,

    /// <summary>To partitions on other workers.</summary>
    FramesSent,

    FramesReceived,

    /// <summary>For listeners on other workers.</summary>
    ObservationsDetected,

    /// <summary>Of the split replications that it led. Each is a barrier.</summary>
    Windows,

    BytesSent,

    ParcelsResent,
}

/// <summary>What a worker has done for a run so far.</summary>
/// <param name="Counts">By <see cref="Counter"/>.</param>
[MemoryPackable]
internal sealed partial record Usage(TimeSpan Busy, long[] Counts);

/// <summary>Adds up a process's <see cref="Usage"/>, from any thread.</summary>
internal sealed class UsageMeter
{
    private readonly long[] _counts = new long[Enum.GetValues<Counter>().Length];
    private TimeSpan _busyBefore;

    public void StartClock() => _busyBefore = Environment.CpuUsage.TotalTime;

    public void Add(Counter counter, long count = 1) => Interlocked.Add(ref _counts[(int)counter], count);

    public Usage Read() => new(Environment.CpuUsage.TotalTime - _busyBefore, [.. _counts]);
}
