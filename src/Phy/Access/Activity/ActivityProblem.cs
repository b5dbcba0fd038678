using System.Numerics;
using MathNet.Numerics.Distributions;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// One band in one slot, as Y = S D + N: Y has a row for each chip and a column for each snapshot, the columns of S are
/// the candidates' sequences, and the rows of D are zero but for the active ones. Frames already cancelled are gone from Y.
/// </summary>
public sealed class ActivityProblem
{
    // Single precision resolves nothing weaker than this share of the received power.
    private const double Resolution = 2e-5;

    // At the default thresholds, noise alone raises a false alarm on a band about once in a thousand slots.
    private const double FalseAlarmsPerSlot = 1e-3;

    private readonly ComplexMatrix _part = new();
    private readonly NoiseEstimator _noise = new();

    internal ActivityProblem(SpreadingDictionary dictionary, ComplexMatrix[] antennas) => (Dictionary, Antennas) = (dictionary, antennas);

    /// <summary>The rows of Y and S.</summary>
    public int Chips => Dictionary.Chips;

    /// <summary>The columns of S.</summary>
    public int Candidates => Dictionary.Count;

    /// <summary>The columns of Y: all symbols of the first antenna, then those of the next.</summary>
    public int Snapshots => Antennas.Length * Antennas[0].Columns;

    /// <summary>Of each element of N, as stated or as estimated. Interference from other cells comes on top.</summary>
    public double NoiseVariance { get; private set; }

    /// <summary>How many frames are left in Y, under <c>active_count: known</c>; otherwise null.</summary>
    public int? ActiveCount { get; internal set; }

    /// <summary>The scenario's <c>threshold</c> as a ratio of powers; null if it gives none.</summary>
    public double? Threshold { get; internal init; }

    internal SpreadingDictionary Dictionary { get; set; }

    /// <summary>Y, antenna by antenna.</summary>
    internal ComplexMatrix[] Antennas { get; }

    /// <summary>R = Y Y^H / snapshots.</summary>
    internal ComplexMatrix SampleCovariance { get; } = new();

    /// <summary>The least that the noise variance can be, for those that fit it themselves.</summary>
    internal double NoiseFloor { get; private set; }

    /// <summary>Candidates that are done with. Naming one has no effect.</summary>
    internal List<int> Settled { get; } = [];

    /// <summary>The candidates that sent, for the genie alone.</summary>
    internal List<int> Revealed { get; } = [];

    /// <summary>The excess of an energy detector's output over the noise, relative to it, that counts as a sender.</summary>
    internal double EnergyThreshold
    {
        get
        {
            // The Wilson-Hilferty quantile of the mean of n exponential variables.
            double z = -Normal.InvCDF(0, 1, FalseAlarmsPerSlot / Candidates), spread = 1.0 / (9 * Snapshots);
            return Threshold ?? (Math.Pow(1 - spread + (z * Math.Sqrt(spread)), 3) - 1);
        }
    }

    /// <summary>An element of S, whose columns have unit norm.</summary>
    public Complex Sequence(int chip, int candidate) => Dictionary[chip, candidate];

    /// <summary>An element of Y.</summary>
    public Complex Sample(int chip, int snapshot) => Antennas[snapshot / Antennas[0].Columns][chip, snapshot % Antennas[0].Columns];

    /// <summary>An element of Y Y^H / <see cref="Snapshots"/>.</summary>
    public Complex Covariance(int row, int column) => SampleCovariance[row, column];

    /// <summary>To be called whenever <see cref="Antennas"/> have changed.</summary>
    /// <param name="noiseVariance">Null to estimate it.</param>
    internal void Measure(double? noiseVariance)
    {
        MatrixProducts.Gram(Antennas[0], SampleCovariance, 1.0 / Snapshots);
        for (int antenna = 1; antenna < Antennas.Length; antenna++)
        {
            MatrixProducts.Gram(Antennas[antenna], _part, 1.0 / Snapshots);
            SampleCovariance.AddScaled(1, _part);
        }

        // An estimate is too high when senders fill all dimensions, so a fit may go well below it.
        double least = Math.Max(Resolution * SampleCovariance.Trace(), 1e-12);
        NoiseVariance = Math.Max(least, noiseVariance ?? _noise.Estimate(SampleCovariance, Snapshots));
        NoiseFloor = noiseVariance is null ? Math.Max(least, NoiseVariance / 100) : NoiseVariance;
    }
}
