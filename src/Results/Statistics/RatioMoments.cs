using System.Numerics;

namespace NetSim.Results.Statistics;

/// <summary>
/// Exact sums over independent units (y, x), for the ratio estimator R = sum y / sum x and its variance
/// (Cochran, "Sampling Techniques"). Units where both are zero say nothing about R and are not counted.
/// </summary>
internal readonly record struct RatioMoments(long Units, BigInteger Y, BigInteger X, BigInteger YY, BigInteger XY, BigInteger XX)
{
    public double Ratio => (double)Y / (double)X;

    /// <summary>The variance of sum y given sum x: n / (n - 1) * sum (y - R x)^2. Needs two units.</summary>
    public double TotalVariance => (double)((YY * X * X) - (2 * XY * X * Y) + (XX * Y * Y)) / (double)(X * X) * Units / (Units - 1);

    /// <summary>Whether at least two units have an x, without which their spread cannot be judged.</summary>
    public bool HasSpread => XX < X * X;

    public RatioMoments With(BigInteger y, BigInteger x) =>
        y.IsZero && x.IsZero ? this : new(Units + 1, Y + y, X + x, YY + (y * y), XY + (x * y), XX + (x * x));
}
