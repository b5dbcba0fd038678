using NetSim.Phy.Numerics;
using NetSim.Scenarios.Geometry;

namespace NetSim.Scenarios.Traffic;

/// <summary>What a traffic model may know of one node group in one replication. Times are in ticks.</summary>
/// <param name="Key">The replication's key.</param>
/// <param name="FirstNode">The id of the group's first node, which names the draws that its members share.</param>
/// <param name="ChancePeriod">The time from one of a device's chances to send to the next.</param>
/// <param name="Duration">Packets arrive before this time.</param>
internal sealed record TrafficContext(RandomKey Key, int FirstNode, int GroupSize, TimeBase Time, long ChancePeriod, long Duration);

/// <param name="Index">Its place in the group, from 0.</param>
/// <param name="FirstChance">The tick of its first chance to send.</param>
internal readonly record struct TrafficDevice(int Node, int Index, Position Position = default, long FirstChance = 0);

/// <summary>The packet arrivals of one node group in one replication. It keeps nothing per device and is safe on any thread.</summary>
/// <param name="times">A device's arrival times in ticks, ascending and perhaps endless.</param>
internal sealed class TrafficSource(TrafficContext context, Func<TrafficDevice, IEnumerable<double>> times)
{
    /// <summary>The first arrival of a device that has none.</summary>
    public const long Never = long.MaxValue;

    /// <summary>The ticks from 0 to before the duration in which packets arrive, ascending. Several may share a tick.</summary>
    public IEnumerable<long> Arrivals(TrafficDevice device)
    {
        foreach (double time in times(device))
        {
            if (!(time < context.Duration))
            {
                yield break;
            }

            if (time >= 0)
            {
                yield return (long)time;
            }
        }
    }

    /// <summary>The first of <see cref="Arrivals"/>, or <see cref="Never"/>.</summary>
    public long First(TrafficDevice device) => Arrivals(device).FirstOrDefault(Never);
}
