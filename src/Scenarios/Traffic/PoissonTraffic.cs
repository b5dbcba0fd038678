using NetSim.Phy.Numerics;

namespace NetSim.Scenarios.Traffic;

[Variant("poisson", "Packets arrive independently at a constant rate.")]
internal sealed record PoissonTraffic : TrafficSpec
{
    [Key("The mean time between a device's packets.", Required = true, Above = 0)]
    public Duration MeanInterval { get; init; } = Duration.Seconds(1);

    public override double ExpectedPackets(TrafficContext context) => (double)context.GroupSize * context.Duration / MeanInterval.InSamples(context.Time);

    public override Func<TrafficDevice, IEnumerable<double>> Prepare(TrafficContext context)
    {
        double mean = MeanInterval.InSamples(context.Time);
        return Times;

        IEnumerable<double> Times(TrafficDevice device)
        {
            RandomStream random = StreamOf(context, device);
            for (double time = 0; ;)
            {
                yield return time += mean * random.NextExponential();
            }
        }
    }
}
