using MathNet.Numerics;

namespace NetSim.Validation.Tests.Relaying;

/// <summary>Closed forms for relays with uncoded BPSK. Signal-to-noise ratios are not in decibels.</summary>
internal static class RelayTheory
{
    public static double Q(double x) => SpecialFunctions.Erfc(x / Math.Sqrt(2)) / 2;

    public static double BitErrors(double snr) => Q(Math.Sqrt(2 * snr));

    /// <summary>The threshold t at which an outage is as likely as a frame error in slow fading: the integral of the frame error rate over the SNR.</summary>
    public static double Waterfall(int bits) => Integral(snr => FrameErrors(snr, bits), 30);

    /// <summary>The probability that some hop of a chain fades below the threshold.</summary>
    public static double ChainOutage(double threshold, params double[] means) => 1 - Math.Exp(-threshold * means.Sum(mean => 1 / mean));

    /// <summary>A bit is wrong if an odd number of Rayleigh hops flip it.</summary>
    public static double ChainBitErrors(params double[] means) => (1 - means.Aggregate(1.0, (product, mean) => product * Math.Sqrt(mean / (1 + mean)))) / 2;

    public static double AmplifiedSnr(params double[] hops) => 1 / (hops.Aggregate(1.0, (product, snr) => product * (1 + (1 / snr))) - 1);

    /// <param name="own">The receiver's own link.</param>
    public static double TwoWaySnr(double own, double other) => own * other / ((2 * own) + other + 1);

    /// <summary>Of the SNR X Y / (a X + b Y + c), with X and Y exponential.</summary>
    public static double AmplifiedOutage(double threshold, double meanX, double meanY, double a, double b, double c)
    {
        double z = 2 * Math.Sqrt(threshold * ((a * b * threshold) + c) / (meanX * meanY));
        return 1 - (z * SpecialFunctions.BesselK1(z) * Math.Exp(-threshold * ((b / meanX) + (a / meanY))));
    }

    /// <summary>The mean of Q(sqrt(2 SNR)), by parts: the integral of F(u^2) exp(-u^2) / sqrt(pi).</summary>
    public static double BitErrorsUnder(Func<double, double> outage) => Integral(u => outage(u * u) * Math.Exp(-u * u), 6) / Math.Sqrt(Math.PI);

    /// <summary>Of the XOR of two equally strong senders in phase.</summary>
    public static double XorErrors(double snr)
    {
        double s = Math.Sqrt(1 / (2 * snr)), h = 1 + (s * s / 2 * Math.Log(1 + Math.Sqrt(1 - Math.Exp(-4 / (s * s)))));
        return Q(h / s) + (Q((2 - h) / s) / 2) - (Q((2 + h) / s) / 2);
    }

    /// <summary>The weaker hop of the best relay is the greatest of n exponentials of mean g / 2, and its other hop exceeds that by one of mean g.</summary>
    public static double SelectionFrameErrors(int relays, double mean, int bits) => Integral(
        weaker =>
        {
            double tail = Math.Exp(-2 * weaker / mean), first = FrameErrors(weaker, bits);
            double second = Integral(excess => FrameErrors(weaker + excess, bits) * Math.Exp(-excess / mean) / mean, 20, steps: 100);
            return relays * Math.Pow(1 - tail, relays - 1) * 2 / mean * tail * (first + second - (first * second));
        },
        20,
        steps: 100);

    private static double FrameErrors(double snr, int bits) => 1 - Math.Pow(1 - BitErrors(snr), bits);

    private static double Integral(Func<double, double> function, double end, int steps = 2000) => Enumerable.Range(0, steps).Sum(step => function((step + 0.5) * end / steps)) * end / steps;
}
