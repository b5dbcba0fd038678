namespace NetSim.Phy.Waveforms.Pulses;

/// <summary>
/// The extended Gaussian function (EGF): a Gaussian G made orthogonal on the OQAM lattice, first in frequency and then in time.
/// g(t) = sum of d_q (G(t + q) + G(t - q)) / 2, times the sum of e_i cos(4 pi i t). With rho = 2 it is the IOTA pulse.
/// </summary>
internal sealed class ExtendedGaussian(double rho, int overlap) : Pulse(overlap)
{
    private const int Terms = 15;

    private readonly Gaussian _gaussian = new(rho);
    private readonly double[] _shifts = Series(rho / 2);
    private readonly double[] _ripple = Series(2 / rho);

    public override double At(double time)
    {
        double shifted = 0, ripple = 0;
        for (int q = 0; q < Terms; q++)
        {
            shifted += _shifts[q] * (_gaussian.At(time + q) + _gaussian.At(time - q)) / 2;
            ripple += _ripple[q] * double.CosPi(4 * q * time);
        }

        return shifted * ripple;
    }

    /// <summary>The cosine series of theta(u)^(-1/2), where theta(u) = sum over all n of exp(-pi decay n^2) cos(2 pi n u).</summary>
    private static double[] Series(double decay)
    {
        const int points = 128;
        var series = new double[Terms];
        for (int i = 0; i < points; i++)
        {
            double u = (double)i / points, theta = 1 + (2 * Enumerable.Range(1, 12).Sum(n => Math.Exp(-Math.PI * decay * n * n) * double.CosPi(2 * n * u)));
            for (int q = 0; q < Terms; q++)
            {
                series[q] += (q == 0 ? 1 : 2) * double.CosPi(2 * q * u) / Math.Sqrt(theta) / points;
            }
        }

        return series;
    }
}
