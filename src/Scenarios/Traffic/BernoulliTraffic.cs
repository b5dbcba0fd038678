using NetSim.Phy.Numerics;

namespace NetSim.Scenarios.Traffic;

[Variant("bernoulli", "A packet arrives at the start of each chance to send with a fixed probability.")]
internal sealed record BernoulliTraffic : TrafficSpec
{
    [Key("The probability of a packet at each chance to send.", Required = true, Min = 0, Max = 1)]
    public Ratio Probability { get; init; }

    public override double ExpectedPackets(TrafficContext context) => Probability.Value * context.GroupSize * context.Duration / context.ChancePeriod;

    public override Func<TrafficDevice, IEnumerable<double>> Prepare(TrafficContext context)
    {
        // The chances passed over are geometric: floor(E / -ln(1 - p)) with E exponential.
        double rate = -MathNet.Numerics.SpecialFunctions.Log1p(-Probability.Value);
        return Probability.Value > 0 ? Times : _ => [];

        IEnumerable<double> Times(TrafficDevice device)
        {
            RandomStream random = StreamOf(context, device);
            for (double chance = 0; ; chance++)
            {
                chance += Probability.Value < 1 ? Math.Floor(random.NextExponential() / rate) : 0;
                yield return device.FirstChance + (chance * context.ChancePeriod);
            }
        }
    }
}
