namespace NetSim.Actors.Cluster.Coordinating;

/// <summary>The level at which work is spread over the workers. Results do not depend on it.</summary>
internal enum Split
{
    /// <summary>Whole replications while there are enough of them, and otherwise the cheapest split that pays.</summary>
    Auto,

    /// <summary>Whole replications, even if that leaves workers idle.</summary>
    Replications,

    /// <summary>Each replication's devices live on all workers.</summary>
    Partitions,

    /// <summary>Each replication's devices live on one worker, and all detect.</summary>
    Detection,

    /// <summary>Partitions and detection together.</summary>
    Both,
}
