using NetSim.Phy.Numerics;

namespace NetSim.Scenarios.Traffic;

[Variant("on-off", "A two-state Markov source: Poisson packets while it is on, none while it is off.")]
internal sealed record OnOffTraffic : TrafficSpec
{
    [Key("The mean of the exponential time for which a device stays on.", Required = true, Above = 0)]
    public Duration MeanOn { get; init; } = Duration.Seconds(1);

    [Key("The mean of the exponential time for which it stays off.", Required = true, Above = 0)]
    public Duration MeanOff { get; init; } = Duration.Seconds(1);

    [Key("The mean time between packets while it is on.", Required = true, Above = 0)]
    public Duration MeanInterval { get; init; } = Duration.Seconds(1);

    public override double ExpectedPackets(TrafficContext context) =>
        (double)context.GroupSize * context.Duration * ShareOn(context.Time) / MeanInterval.InSamples(context.Time);

    public override Func<TrafficDevice, IEnumerable<double>> Prepare(TrafficContext context)
    {
        // From the on state, the time to the next packet is hyperexponential, so no switching needs to be followed. With the
        // rates l (packets), a (to off) and b (to on), its two rates solve m^2 - (l + a + b) m + l b = 0.
        double l = 1 / MeanInterval.InSamples(context.Time), a = 1 / MeanOn.InSamples(context.Time), b = 1 / MeanOff.InSamples(context.Time);
        double fast = (l + a + b + Math.Sqrt(((l - b) * (l - b)) + (a * (a + (2 * (l + b)))))) / 2, slow = l * b / fast;
        double shareFast = (l - slow) / (fast - slow), shareOn = ShareOn(context.Time);
        return Times;

        IEnumerable<double> Times(TrafficDevice device)
        {
            RandomStream random = StreamOf(context, device);
            for (double time = random.NextDouble() < shareOn ? 0 : random.NextExponential() / b; ;)
            {
                yield return time += random.NextExponential() / (random.NextDouble() < shareFast ? fast : slow);
            }
        }
    }

    private double ShareOn(TimeBase time) => MeanOn.InSamples(time) / (MeanOn.InSamples(time) + MeanOff.InSamples(time));
}
