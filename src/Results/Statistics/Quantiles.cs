using MathNet.Numerics;

namespace NetSim.Results.Statistics;

/// <summary>
/// The quantiles that 95 % intervals need. They are found by bisection on a logarithmic scale, since a limit of
/// 1e-12 needs as many digits as one of 0.1.
/// </summary>
internal static class Quantiles
{
    public const double Lower = 0.025;
    public const double Upper = 0.975;
    public const double Normal = 1.959963984540054;

    private const double LargeShape = 1e4;
    private const double Tiny = 1e-300;

    /// <summary>The upper quantile of Student's t.</summary>
    public static double Student(long degreesOfFreedom)
    {
        double freedom = degreesOfFreedom;
        const double Z = Normal;
        return freedom > 1000
            ? Z + (((Z * Z * Z) + Z) / (4 * freedom))
            : Bisect(t => 1 - (SpecialFunctions.BetaRegularized(freedom / 2, 0.5, freedom / (freedom + (t * t))) / 2), Upper, 1, 20);
    }

    /// <summary>The <see cref="Lower"/> or <see cref="Upper"/> quantile of a gamma distribution of scale 1.</summary>
    public static double Gamma(double shape, double level)
    {
        if (shape > LargeShape)
        {
            // Wilson and Hilferty: the cube root is all but normal.
            double root = 1 - (1 / (9 * shape)) + (NormalAt(level) / (3 * Math.Sqrt(shape)));
            return shape * root * root * root;
        }

        return Bisect(x => SpecialFunctions.GammaLowerRegularized(shape, x), level, Tiny, (2 * shape) + 20);
    }

    /// <summary>The <see cref="Lower"/> or <see cref="Upper"/> quantile of a beta distribution.</summary>
    public static double Beta(double a, double b, double level)
    {
        if (Math.Min(a, b) > LargeShape)
        {
            // Cornish and Fisher's expansion, up to the skewness.
            double sum = a + b, z = NormalAt(level);
            double deviation = Math.Sqrt(a * b / (sum + 1)) / sum;
            double skewness = 2 * (b - a) * Math.Sqrt(sum + 1) / ((sum + 2) * Math.Sqrt(a * b));
            return (a / sum) + (deviation * (z + (skewness * ((z * z) - 1) / 6)));
        }

        if (b > LargeShape * Math.Max(a, 1000))
        {
            // The incomplete beta function loses its digits here, where the Poisson limit has them all.
            double gamma = Gamma(a, level);
            return gamma / (gamma + b);
        }

        return Bisect(x => SpecialFunctions.BetaRegularized(a, b, x), level, Tiny, 1);
    }

    private static double NormalAt(double level) => level > 0.5 ? Normal : -Normal;

    private static double Bisect(Func<double, double> distribution, double level, double low, double high)
    {
        while (high > low * (1 + 1e-10))
        {
            double middle = Math.Sqrt(low) * Math.Sqrt(high);
            (low, high) = distribution(middle) < level ? (middle, high) : (low, middle);
        }

        return low == Tiny ? 0 : high;
    }
}
