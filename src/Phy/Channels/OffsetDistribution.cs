using NetSim.Phy.Numerics;

namespace NetSim.Phy.Channels;

/// <summary>An offset that is uniform between two bounds, or Gaussian about their middle and cut off at them.</summary>
/// <param name="PerFrame">Whether it is drawn for every frame rather than once for each device.</param>
internal readonly record struct OffsetDistribution(double Least, double Greatest, bool Gaussian = false, bool PerFrame = false)
{
    // Windows and guard times need a bound. This one leaves out 6e-7 of the draws.
    private const double Deviations = 5;

    /// <summary>The greatest magnitude.</summary>
    public double Reach => Math.Max(Math.Abs(Least), Math.Abs(Greatest));

    public static OffsetDistribution Normal(double mean, double deviation, bool perFrame) =>
        new(mean - (Deviations * deviation), mean + (Deviations * deviation), Gaussian: true, perFrame);

    public double Draw(RandomKey key, Purpose purpose, int node, long frameStart)
    {
        if (Least == Greatest)
        {
            return Least;
        }

        RandomStream random = key.For(purpose, node, PerFrame ? frameStart : 0).Stream();
        double share = Gaussian ? Math.Clamp(0.5 + (random.NextGaussian() / (2 * Deviations)), 0, 1) : random.NextDouble();
        return Least + (share * (Greatest - Least));
    }
}
