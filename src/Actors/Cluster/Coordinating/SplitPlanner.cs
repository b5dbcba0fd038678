using NetSim.Actors.Cluster.Messaging;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Cluster.Coordinating;

/// <summary>What decides whether splitting a replication pays.</summary>
/// <param name="Cells">Its base stations.</param>
/// <param name="HasFeedback">Whether devices wait for detection, so that only one short window is ever in flight.</param>
/// <param name="SampleBytes">Of all its observations, as a measure of its work.</param>
internal readonly record struct Workload(int Cells, bool HasFeedback, double SampleBytes)
{
    public static Workload Of(NetworkPlan plan) => new(
        plan.Groups.Where(group => group.Spec.Role == Role.BaseStation).Sum(group => group.Count),
        plan.ReactionPeriod > 0,
        (double)plan.SampleBytesPerSlot * plan.Duration / plan.SlotTicks);
}

/// <summary>Lays one replication out over workers that would otherwise be idle.</summary>
internal static class SplitPlanner
{
    /// <summary>A replication with fewer samples is over before a team has got going.</summary>
    private const double LeastSampleBytes = 16 << 20;

    /// <summary>The layout for all these workers or the first few; null if the first should compute the whole replication.</summary>
    /// <param name="threads">Of each worker, the largest first.</param>
    public static TeamLayout? Plan(Workload load, int[] threads, Split split)
    {
        // Cells exchange frames, which are far smaller than the samples that a detector elsewhere would need.
        (int hosts, bool sharesDetection) = split switch
        {
            Split.Partitions => (threads.Length, false),
            Split.Detection => (1, true),
            Split.Both => (threads.Length, true),
            Split.Auto when load.SampleBytes >= LeastSampleBytes => (Math.Clamp(load.Cells, 1, threads.Length), load.Cells < threads.Length && !load.HasFeedback),
            _ => (1, false),
        };
        int[] team = sharesDetection ? threads : threads[..hosts];
        return team.Length < 2 ? null
            : new TeamLayout(team, Apportion(threads[..hosts], Math.Clamp(load.Cells, hosts, threads[..hosts].Sum())), sharesDetection, EvensOut: split == Split.Auto && load.HasFeedback);
    }

    /// <summary>One partition for each host, and the rest in proportion to their threads. The leader, which also scores, comes last.</summary>
    private static int[] Apportion(int[] threads, int partitions)
    {
        int[] shares = new int[threads.Length], hosts = new int[partitions];
        for (int partition = 0; partition < partitions; partition++)
        {
            hosts[partition] = partition < threads.Length ? threads.Length - 1 - partition : Enumerable.Range(0, threads.Length).Reverse().MaxBy(host => threads[host] / (shares[host] + 1.0));
            shares[hosts[partition]]++;
        }

        return hosts;
    }
}
