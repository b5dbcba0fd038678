namespace NetSim.Actors.Runs;

/// <summary>A step of virtual time. Devices act at all ticks before <paramref name="End"/>, then hear what is complete by it.</summary>
/// <param name="Index">Counts a replication's windows from 0.</param>
internal readonly record struct Window(long Index, long End);
