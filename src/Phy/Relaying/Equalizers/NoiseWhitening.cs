using NetSim.Phy.Channels;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Relaying.Equalizers;

/// <summary>
/// The factor graph takes its observations for independent, which behind pulses that overlap they are not. The filter
/// (covariance + e)^(-1/2) makes them nearly so, and the small e keeps it short. Immutable.
/// </summary>
internal sealed class NoiseWhitening
{
    private const double Regularization = 0.05;
    private const int Degree = 24;

    /// <param name="covariance">Of the noise, for a variance of 1; null if it is white.</param>
    public NoiseWhitening(int points, GridMatrix? covariance, bool pulsesOverlap, bool realGrid)
    {
        Variances = new float[VectorMath.Padded(points)];
        if (covariance is null || !pulsesOverlap)
        {
            // Whitening a zero-padded receiver's noise would undo the orthogonality of its signal.
            for (int point = 0; point < points; point++)
            {
                Variances[point] = (float)(covariance?[point, point].Real ?? 1);
            }

            return;
        }

        // A real grid is observed twice over. Its covariance is nearly a projection, which no filter whitens.
        if (!realGrid)
        {
            Filter = InverseRoot(covariance);
            GridMatrix half = new(points), filtered = new(points);
            half.AddProduct(Filter, covariance);
            filtered.AddProduct(half, Filter);
            covariance = filtered;
        }

        // Noise that is still shared with other observations would be counted as new in each, so it weighs more.
        covariance.AddPower([.. Enumerable.Repeat(1f, points)], Variances);
        for (int point = 0; point < points; point++)
        {
            Variances[point] /= (float)covariance[point, point].Real;
        }
    }

    /// <summary>Null where the observations are used as they are.</summary>
    public GridMatrix? Filter { get; }

    /// <summary>To assume in each observation behind the filter, for noise of variance 1. Padded.</summary>
    public float[] Variances { get; }

    public static NoiseWhitening For(IWaveform waveform, GridMatrix? covariance)
    {
        bool overlap = !GridMatrix.From(waveform.EffectiveMatrix(LinkChannel.Ideal, 1e-3)).IsDiagonal;
        return new NoiseWhitening(waveform.Subcarriers * waveform.Symbols, covariance, overlap, waveform.IsRealValued);
    }

    /// <summary>A Chebyshev series in the matrix, by Clenshaw's recurrence, so that time and memory stay linear in its size.</summary>
    private static GridMatrix InverseRoot(GridMatrix matrix)
    {
        double top = GershgorinBound(matrix);
        GridMatrix next = new(matrix.Size), afterNext = new(matrix.Size);
        for (int order = Degree; order >= 0; order--)
        {
            // b_k = c_k + 2 X b_(k+1) - b_(k+2) with X = 2 A / top - 1. The last step takes half of c_0 and of 2 X.
            float weight = order == 0 ? 1 : 2;
            var current = new GridMatrix(matrix.Size);
            current.Diagonal(0).Re[..matrix.Size].Fill((float)(Coefficient(order, top) * weight / 2));
            current.AddProduct(matrix, next, (float)(2 * weight / top));
            current.AddScaled(next, -weight);
            current.AddScaled(afterNext, -1);
            current.Prune(order == 0 ? 3e-5 : 1e-9);
            (next, afterNext) = (current, next);
        }

        return next;
    }

    private static double Coefficient(int order, double top)
    {
        const int Nodes = 4 * Degree;
        return 2.0 / Nodes * Enumerable.Range(0, Nodes).Select(node => Math.PI * (node + 0.5) / Nodes)
            .Sum(angle => Math.Cos(order * angle) / Math.Sqrt((top * (1 + Math.Cos(angle)) / 2) + Regularization));
    }

    private static double GershgorinBound(GridMatrix matrix)
    {
        int[] offsets = matrix.Offsets.ToArray();
        return Enumerable.Range(0, matrix.Size).Max(row => offsets.Sum(offset => matrix[row, row + offset].Magnitude));
    }
}
