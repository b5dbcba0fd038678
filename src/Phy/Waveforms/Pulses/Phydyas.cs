namespace NetSim.Phy.Waveforms.Pulses;

/// <summary>The PHYDYAS pulse of Mirabbasi and Martin: (1 + 2 sum of a_q cos(2 pi q t / overlap)) / overlap.</summary>
internal sealed class Phydyas(int overlap) : Pulse(overlap)
{
    public const int LeastOverlap = 3, GreatestOverlap = 8;

    private static readonly double[][] Coefficients =
    [
        [0.91143783, 0.41143783],
        [0.97195983, 0.70710678, 0.23514695],
        [0.99184131, 0.86541624, 0.50105361, 0.12747868],
        [0.99818572, 0.94838678, 0.70710678, 0.31711593, 0.06021021],
        [0.99938080, 0.97838560, 0.84390076, 0.53649931, 0.20678881, 0.03518546],
        [0.99932588, 0.98203168, 0.89425129, 0.70710678, 0.44756522, 0.18871614, 0.03671221],
    ];

    public override double At(double time)
    {
        double sum = 1;
        for (int q = 1; q < Overlap; q++)
        {
            sum += 2 * Coefficients[Overlap - LeastOverlap][q - 1] * double.CosPi(2 * q * time / Overlap);
        }

        return sum / Overlap;
    }
}
