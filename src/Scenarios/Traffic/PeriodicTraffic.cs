using NetSim.Phy.Numerics;

namespace NetSim.Scenarios.Traffic;

internal enum PeriodPhase
{
    Random,
    Aligned,
}

[Variant("periodic", "A packet every period, each delayed by a jitter of its own.")]
internal sealed record PeriodicTraffic : TrafficSpec
{
    [Key("The time between a device's packets.", Required = true, Above = 0)]
    public Duration Period { get; init; } = Duration.Seconds(1);

    [Key("Each packet is late by up to this, uniformly. The delays do not add up.", Min = 0)]
    public Duration Jitter { get; init; } = Duration.Zero;

    [Key("Whether each device's periods begin at a time of its own, or all together.")]
    public PeriodPhase Phase { get; init; } = PeriodPhase.Random;

    [Key("When the first period begins.", Min = 0)]
    public Duration Start { get; init; } = Duration.Zero;

    [Check]
    public void CheckJitter(Checks checks)
    {
        if (Jitter.Value > 0 && Jitter.Unit != Period.Unit)
        {
            checks.Error(this, nameof(Jitter), $"The jitter, {Jitter}, cannot be compared with the period, {Period}.", "Give both in the same kind of unit.");
        }
        else if (Jitter.Value > Period.Value)
        {
            checks.Error(this, nameof(Jitter), $"The jitter is longer than the period, {Period}.", "Shorten it, or use the model poisson.");
        }
    }

    public override double ExpectedPackets(TrafficContext context)
    {
        double periods = Math.Max(0, context.Duration - Start.InSamples(context.Time)) / Period.InSamples(context.Time);
        return context.GroupSize * (Phase == PeriodPhase.Aligned ? Math.Ceiling(periods) : periods);
    }

    public override Func<TrafficDevice, IEnumerable<double>> Prepare(TrafficContext context)
    {
        double period = Period.InSamples(context.Time), jitter = Jitter.InSamples(context.Time), start = Start.InSamples(context.Time);
        return Times;

        IEnumerable<double> Times(TrafficDevice device)
        {
            RandomStream random = StreamOf(context, device);

            // With a random phase, a late packet of the period before the start may fall after it: the rate is flat from there on.
            double phase = Phase == PeriodPhase.Random ? -period * random.NextDouble() : 0;
            for (double count = 0; ; count++)
            {
                double time = phase + (count * period) + (jitter * random.NextDouble());
                if (!(time < 0))
                {
                    yield return Nudged(start + time);
                }
            }
        }
    }
}
