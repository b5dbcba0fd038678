using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>Finds the noise variance as the mean of those eigenvalues of a sample covariance that noise alone explains.</summary>
internal sealed class NoiseEstimator
{
    private readonly HermitianEigen _eigen = new();

    /// <summary>
    /// What the largest eigenvalue of the sample covariance of white noise of variance 1 exceeds about once in a
    /// thousand times: the Marchenko-Pastur edge plus the 99.9 % point of the Tracy-Widom law.
    /// </summary>
    public static double LargestEigenvalue(int chips, int snapshots)
    {
        const double TracyWidom = 1.31;
        double sum = Math.Sqrt(chips) + Math.Sqrt(snapshots);
        return sum * (sum + (TracyWidom * Math.Cbrt((1 / Math.Sqrt(chips)) + (1 / Math.Sqrt(snapshots))))) / snapshots;
    }

    public double Estimate(ComplexMatrix covariance, int snapshots)
    {
        _eigen.Decompose(covariance);
        ReadOnlySpan<double> values = _eigen.Values[..Math.Min(covariance.Rows, snapshots)];
        double rest = covariance.Trace();
        for (int signals = 0; ; rest -= values[signals++])
        {
            // Each signal takes up one chip and one snapshot.
            int chips = covariance.Rows - signals, free = snapshots - signals;
            double scale = (double)free / snapshots, variance = rest / chips / scale;
            if (signals == values.Length - 1 || values[signals] <= variance * scale * LargestEigenvalue(chips, free))
            {
                return variance;
            }
        }
    }
}
