using System.Numerics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Analysis;
using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Phy.Tests.Waveforms;

/// <param name="Timing">In symbols.</param>
/// <param name="Frequency">In spacings.</param>
internal sealed record InterferenceCase(double Timing, double Frequency, Interference CpOfdm, Interference Phydyas, Interference Gaussian);

/// <summary>Values from independent scripts for the continuous-time waveforms, and the set-ups that they belong to.</summary>
internal static class WaveformReference
{
    private static readonly Numerology Oversampled = new(41, 64, 1);

    public static WaveformDesign CpOfdm { get; } = new CpOfdm(new Numerology(64, 64, 1), 16);

    public static WaveformDesign Phydyas { get; } = new Fbmc(Oversampled, new Phydyas(4), offsetQam: true);

    public static WaveformDesign Gaussian { get; } = new Fbmc(Oversampled, new Gaussian(1), offsetQam: false);

    public static (WaveformDesign Design, int Origin, Complex[] Values)[] SingleCoefficients { get; } =
    [
        (Gaussian, 128, [new(0.469344, -0.838074), new(0.017142, -0.144835), new(0.057692, -0.290036), new(-0.036002, 0.013282)]),
        (Phydyas, 128, [new(-0.112076, -0.946926), new(0.144313, -0.080819), new(-0.698967, 0.197129), new(-0.219319, -0.101107)]),
        (CpOfdm, 16, [new(0.874223, -0.450858), new(0.023014, -0.086454), 0, 0]),
    ];

    /// <summary>With the shares in per cent.</summary>
    public static InterferenceCase[] Table { get; } =
    [
        new(0, 0, new(double.PositiveInfinity, 100, 100), new(65.20, 96.06, 99.18), new(7.44, 99.999, 100)),
        new(0.125, 0, new(double.PositiveInfinity, 100, 100), new(11.62, 95.25, 99.10), new(6.76, 99.998, 100)),
        new(-0.125, 0, new(5.14, 84.07, 89.15), new(11.62, 95.25, 99.10), new(6.76, 99.998, 100)),
        new(0.375, 0, new(5.14, 84.07, 89.15), new(0.65, 86.74, 98.58), new(2.32, 99.973, 100)),
        new(0, 0.05, new(20.83, 99.68, 99.81), new(21.27, 96.08, 99.20), new(7.33, 99.999, 100)),
        new(0, 0.1, new(14.74, 98.75, 99.24), new(15.21, 96.14, 99.25), new(7.00, 99.998, 100)),
        new(0, 0.2, new(8.46, 95.42, 97.23), new(9.04, 96.34, 99.43), new(5.77, 99.996, 100)),
        new(0, 0.5, new(-1.66, 85.59, 91.73), new(-0.08, 96.86, 99.91), new(-0.71, 99.906, 100)),
        new(0.125, 0.1, new(14.74, 98.75, 99.24), new(10.01, 95.27, 99.17), new(6.37, 99.997, 100)),
        new(0.25, 0.2, new(8.46, 95.42, 97.23), new(3.50, 92.07, 99.23), new(3.80, 99.990, 100)),
        new(0.5, 0.5, new(-2.77, 85.59, 91.73), new(-5.09, 74.72, 98.44), new(-4.79, 99.814, 100)),
    ];

    /// <summary>NPR1 on 300 of 512 sub-carriers. The references come from random data, and so scatter by a few tenths of a decibel.</summary>
    public static (int WindowFactor, int Truncation, int Delay, double Sir)[] OverlapSave { get; } =
    [
        (1, 1, 0, 19.9), (1, 2, 0, 37.7), (1, 3, 0, 55.6), (1, 3, 41, 30.7), (1, 3, 51, 26.2),
        (2, 3, 0, 45.2), (4, 3, 0, 45.5), (4, 10, 0, 65.6), (2, 3, 251, 45.35),
    ];

    /// <summary>The SIR in decibels of 300 of 512 sub-carriers behind the overlap-save receiver, from what one point leaves on all others.</summary>
    /// <param name="delay">In samples; the receiver knows it.</param>
    public static double OverlapSaveSir(Pulse pulse, int windowFactor, int truncation, int delay)
    {
        const int used = 300, symbols = 21, point = (symbols / 2 * used) + (used / 2);
        var modem = (OverlapSaveModem)new OverlapSaveFbmc(new Numerology(used, 512, 1), pulse, windowFactor, truncation).Create(symbols);
        ComplexBuffer grid = new(used * symbols), samples = new(modem.Samples + delay);
        grid.Re[point] = 1;
        var channel = new LinkChannel([new ChannelPath(Complex.One, delay, 0)]);
        TimeDomainChannel.Add(new ModulatedGrid(modem, grid), channel, 0, samples.Span);
        float[] estimates = new float[grid.Length], variances = new float[grid.Length];
        modem.Equalize([samples], 0, [channel], 0, estimates, variances);
        return -10 * Math.Log10(estimates.Where((_, other) => other != point).Sum(value => Math.Pow(value / estimates[point], 2)));
    }

    /// <summary>The coefficients into (3, 2) from (3, 2), (4, 2), (3, 1) and (2, 3), behind a path that is off by 0.125 symbols and 0.1 spacings.</summary>
    /// <param name="origin">The sample from which the reference counts time.</param>
    public static Complex[] Coefficients(WaveformDesign design, int origin)
    {
        int used = design.Subcarriers, row = (2 * used) + 3;
        SparseMatrix matrix = design.Create(5).EffectiveMatrix(new LinkChannel([new ChannelPath(Phasors.Of(-0.1 * origin / 64), 8, 0.1 / 64)]), 0);
        return [.. new[] { row, row + 1, row - used, row + used - 1 }
            .Select(column => Array.IndexOf(matrix.ColumnIndices, column, matrix.RowStarts[row], matrix.RowStarts[row + 1] - matrix.RowStarts[row]))
            .Select(entry => entry < 0 ? 0 : matrix.Values.Span[entry])];
    }
}
