using MemoryPack;

namespace NetSim.Actors.Cluster.Messaging;

/// <summary>Goes from the coordinator to all workers several times a second. Its form must stay as it is in every version.</summary>
[MemoryPackable]
internal sealed partial record Poll(string Build);

/// <summary>Answers a <see cref="Poll"/> until the worker has a job. Its form must stay as it is in every version.</summary>
[MemoryPackable]
internal sealed partial record Hello(string Build, string Name);

/// <summary>Answers a <see cref="Poll"/> from then on.</summary>
/// <param name="Progress">The fraction done of each attempt that the worker leads.</param>
[MemoryPackable]
internal sealed partial record Report(Usage Usage, Dictionary<long, double> Progress);

// The messages below travel in letters, which arrive once and in order.

/// <param name="Scenario">A scenario's source with all its files.</param>
/// <param name="Threads">The most that a worker may use.</param>
/// <param name="Replications">About how many each worker will get.</param>
[MemoryPackable]
internal sealed partial record Job(byte[] Scenario, int Threads, long Replications);

/// <param name="Capacity">How many replications it runs side by side.</param>
[MemoryPackable]
internal sealed partial record Ready(int Threads, int Capacity);

/// <summary>The worker cannot serve this run, though others may.</summary>
[MemoryPackable]
internal sealed partial record Unable(string Reason);

/// <summary>Starts an attempt at a replication. The leader of a team gets it from the coordinator, and passes it on.</summary>
/// <param name="Members">The paths of the team's post offices, the leader's first.</param>
/// <param name="Rank">The receiver's index among them.</param>
/// <param name="Team">Null if the receiver computes the whole replication.</param>
[MemoryPackable]
internal sealed partial record Assign(int Point, int Replication, string[] Members, int Rank, TeamLayout? Team);

/// <summary>How one replication is spread over several workers.</summary>
/// <param name="Threads">Of each member.</param>
/// <param name="Hosts">For each partition, the member that it lives on.</param>
/// <param name="SharesDetection">Whether observations may be detected on another member than their listener's.</param>
/// <param name="EvensOut">Whether, short of that, a member that has finished a window takes over some of another's.</param>
[MemoryPackable]
internal sealed partial record TeamLayout(int[] Threads, int[] Hosts, bool SharesDetection, bool EvensOut = false);

[MemoryPackable]
internal sealed partial record Finished(byte[] Tally, TimeSpan Elapsed, Usage Usage);

/// <summary>The model threw, as it would on any worker.</summary>
[MemoryPackable]
internal sealed partial record Failed(string Error);

/// <summary>Ends a worker's part in an attempt, finished or not.</summary>
[MemoryPackable]
internal sealed partial record Release;

[MemoryPackable]
internal sealed partial record Released(Usage Usage);

/// <summary>Asks another member of a team for the words in some observations.</summary>
[MemoryPackable]
internal sealed partial record DetectForPeer(long Ticket, Detection.DetectionJob[] Jobs);

/// <summary>A member has no more observations waiting, and offers to take observations that start no later than its last.</summary>
[MemoryPackable]
internal sealed partial record Spare(long Start);
