using NetSim.Phy.Numerics;

namespace NetSim.Scenarios.Traffic;

/// <summary>Each device gets one packet, at a random time within a window.</summary>
internal abstract record WindowTraffic : TrafficSpec
{
    [Key("The time over which the devices wake.", Required = true, Above = 0)]
    public Duration Window { get; init; } = Duration.Seconds(1);

    [Key("When the window opens.", Min = 0)]
    public Duration Start { get; init; } = Duration.Zero;

    public override void CheckDuration(double seconds, Checks checks)
    {
        if (Window.Unit == TimeUnits.Seconds && Start.Unit == TimeUnits.Seconds && Start.Value + Window.Value > seconds * (1 + 1e-12))
        {
            checks.Warn(this, nameof(Window), "The run ends before this window does, so some devices never send.", "Lengthen run.duration if they all should.");
        }
    }

    public override double ExpectedPackets(TrafficContext context) =>
        context.GroupSize * Distribution(Math.Clamp((context.Duration - Start.InSamples(context.Time)) / Window.InSamples(context.Time), 0, 1));

    public override Func<TrafficDevice, IEnumerable<double>> Prepare(TrafficContext context)
    {
        double start = Start.InSamples(context.Time), window = Window.InSamples(context.Time);
        return device =>
        {
            RandomStream random = StreamOf(context, device);

            // Rounding must not carry an arrival to the window's end, which is often the run's.
            return [Math.Min(start + (window * Draw(ref random)), Math.BitDecrement(start + window))];
        };
    }

    /// <summary>The share of the devices that have woken when a share of the window has passed.</summary>
    protected abstract double Distribution(double share);

    /// <summary>A device's time as a share of the window.</summary>
    protected abstract double Draw(ref RandomStream random);
}

[Variant("uniform", "Each device gets one packet, uniformly over a window (3GPP TR 37.868, traffic model 1).")]
internal sealed record UniformTraffic : WindowTraffic
{
    protected override double Distribution(double share) => share;

    protected override double Draw(ref RandomStream random) => random.NextDouble();
}

[Variant("burst", "Each device gets one packet, at a Beta-distributed time within a window (3GPP TR 37.868, traffic model 2).")]
internal sealed record BurstTraffic : WindowTraffic
{
    [Key("The first shape parameter of the Beta distribution.", Min = 0.01, Max = 1000)]
    public double Alpha { get; init; } = 3;

    [Key("The second shape parameter of the Beta distribution.", Min = 0.01, Max = 1000)]
    public double Beta { get; init; } = 4;

    protected override double Distribution(double share) => MathNet.Numerics.SpecialFunctions.BetaRegularized(Alpha, Beta, share);

    /// <summary>X / (X + Y) for independent Gamma(alpha) and Gamma(beta) draws, from their logarithms since small shapes underflow.</summary>
    protected override double Draw(ref RandomStream random) => 1 / (1 + Math.Exp(LogGamma(ref random, Beta) - LogGamma(ref random, Alpha)));

    /// <summary>The logarithm of a Gamma draw, after Marsaglia and Tsang, "A Simple Method for Generating Gamma Variables".</summary>
    private static double LogGamma(ref RandomStream random, double shape)
    {
        if (shape < 1)
        {
            return LogGamma(ref random, shape + 1) - (random.NextExponential() / shape);
        }

        // d v with v = (1 + x / sqrt(9 d))^3 and x Gaussian, accepted if ln u < x^2 / 2 + d (1 - v + ln v).
        double d = shape - (1.0 / 3);
        while (true)
        {
            double x = random.NextGaussian(), root = 1 + (x / Math.Sqrt(9 * d)), v = root * root * root;
            if (v > 0 && -random.NextExponential() < (x * x / 2) + (d * (1 - v + Math.Log(v))))
            {
                return Math.Log(d * v);
            }
        }
    }
}
