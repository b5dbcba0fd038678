using NetSim.Scenarios.Traffic;

namespace CustomModels;

/// <summary>Packets in clumps with long silences between: the gaps follow a Pareto distribution that starts at zero.</summary>
internal static class ParetoTraffic
{
    public static readonly TrafficParameter[] Parameters =
    [
        new("mean_gap", "The mean time between two packets of a device, in seconds."),
        new("shape", "Above 1. The nearer to 1, the longer the silences.", 2.5),
    ];

    public static IEnumerable<double> Arrivals(TrafficRequest device)
    {
        double shape = device.Parameter("shape"), scale = device.Parameter("mean_gap") * (shape - 1);
        for (double time = 0; ;)
        {
            time += scale * (Math.Pow(1 - device.NextUniform(), -1 / shape) - 1);
            yield return time;
        }
    }
}
