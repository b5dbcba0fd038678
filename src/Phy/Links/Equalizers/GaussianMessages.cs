using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>
/// What a linear equalizer learns about each grid point of one sender, or of two jointly, leaving out what was known
/// before: ln p(y | d) = the sum over t of 2 Re(conj(d_t) z_t) - g_t |d_t|^2, less 2 Re(conj(d_0) c d_1), plus a constant.
/// For one sender, z / g is the unbiased MMSE estimate and 1 / g the variance of the noise and interference in it.
/// </summary>
internal sealed class GaussianMessages(int points)
{
    public const int MaxTargets = 2;

    /// <summary>z, for each target.</summary>
    public ComplexBuffer[] Matched { get; } = [new(VectorMath.Padded(points)), new(VectorMath.Padded(points))];

    /// <summary>g, for each target.</summary>
    public float[][] Gain { get; } = [new float[VectorMath.Padded(points)], new float[VectorMath.Padded(points)]];

    /// <summary>c.</summary>
    public ComplexBuffer Cross { get; } = new(VectorMath.Padded(points));
}
