namespace NetSim.Scenarios.Traffic;

[Variant("saturated", "Always has a packet to send.")]
internal sealed record SaturatedTraffic : TrafficSpec
{
    public override bool Saturated => true;

    public override double ExpectedPackets(TrafficContext context) => (double)context.GroupSize * context.Duration / context.ChancePeriod;

    public override Func<TrafficDevice, IEnumerable<double>> Prepare(TrafficContext context) => _ => [];
}
