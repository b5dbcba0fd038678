using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using NetSim.Phy.Channels;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Links.Pilots;

/// <summary>
/// The Karhunen-Loeve expansion of a channel along delay or along Doppler: mixtures of paths whose responses are
/// orthogonal over the frame and whose coefficients are uncorrelated, each with the channel's mean power as variance.
/// </summary>
/// <param name="Nodes">The paths' delays in samples, or their shifts in cycles per sample.</param>
/// <param name="Gains">For each mode, the gain of each path.</param>
/// <param name="Energies">For each mode, the mean power of its response; falling.</param>
internal sealed record ChannelModes(double[] Nodes, Complex[][] Gains, double[] Energies)
{
    /// <summary>Modes with a smaller share of the power are left out.</summary>
    private const double LeastShare = 1e-5;

    private const int MostExactTaps = 32;
    private static readonly Purpose Probe = new("probe of the delay modes");

    public static ChannelModes Constant { get; } = new([0], [[1]], [1]);

    public int Count => Gains.Length;

    /// <summary>From the waveform's own responses, so that delays beyond a prefix are right too.</summary>
    public static ChannelModes AlongDelay(IWaveform waveform, ChannelStatistics statistics)
    {
        (double[] delays, double[] powers) = DelayProfile(statistics, (double)waveform.Subcarriers / waveform.CoreSamples);
        int points = waveform.Subcarriers * waveform.Symbols;
        ComplexSpan probe = new ComplexBuffer(points).Span;
        GaussianNoise.Fill(default(RandomKey).For(Probe), 0, 1, probe);
        for (int point = 0; point < points; point++)
        {
            probe[point] /= probe[point].Magnitude;
        }

        ComplexMatrix responses = new(delays.Length, points), products = new();
        var matrix = new GridMatrix(points);
        for (int node = 0; node < delays.Length; node++)
        {
            matrix.Load(waveform.EffectiveMatrix(new LinkChannel([new ChannelPath(1, delays[node], 0)]), 1e-7));
            matrix.MultiplyAdd(probe, 1, responses.Row(node));
        }

        MatrixProducts.Gram(responses, products, 1.0 / points);
        return Expand(delays, powers, (first, second) => products[second, first]);
    }

    /// <summary>For a flat spectrum, the safe guess where only the greatest shift is known.</summary>
    public static ChannelModes AlongDoppler(double greatestShift, int symbols, int symbolSamples, double firstSymbolTime)
    {
        if (greatestShift == 0)
        {
            return Constant;
        }

        double[] shifts = Spread(-greatestShift, greatestShift, (double)symbols * symbolSamples);
        return Expand(shifts, [.. shifts.Select(_ => 1.0 / shifts.Length)], (first, second) =>
        {
            // The mean of exp(j w t) over the symbols' times, a geometric series.
            double turn = 2 * Math.PI * (shifts[second] - shifts[first]), half = turn * symbolSamples / 2;
            double magnitude = Math.Abs(Math.Sin(half)) < 1e-9 ? Math.Cos(symbols * half) / Math.Cos(half) : Math.Sin(symbols * half) / (symbols * Math.Sin(half));
            return magnitude * Complex.FromPolarCoordinates(1, (turn * firstSymbolTime) + ((symbols - 1) * half));
        });
    }

    /// <summary>Twice as many nodes as can be resolved, and a few more, let any path between them be interpolated.</summary>
    private static double[] Spread(double from, double to, double resolution)
    {
        int steps = (int)Math.Ceiling(2 * (to - from) * resolution) + 3;
        return [.. Enumerable.Range(0, steps + 1).Select(step => from + ((to - from) * step / steps))];
    }

    private static (double[] Delays, double[] Powers) DelayProfile(ChannelStatistics statistics, double bandwidth)
    {
        (double least, double greatest) = (statistics.LeastDelay, statistics.GreatestDelay);
        double[] delays = Spread(least, greatest, bandwidth);
        if (least == greatest || (statistics.Earliest == statistics.Latest && statistics.Profile.Count <= Math.Max(delays.Length, MostExactTaps)))
        {
            return ([.. statistics.Profile.Select(tap => tap.Delay + statistics.Earliest)], [.. statistics.Profile.Select(tap => tap.Power)]);
        }

        // Each tap is smeared evenly over the timing offsets and shared between the two nearest nodes.
        double[] powers = new double[delays.Length];
        int offsets = 2 * delays.Length;
        foreach ((double delay, double power) in statistics.Profile)
        {
            for (int i = 0; i < offsets; i++)
            {
                double late = delay + statistics.Earliest + ((statistics.Latest - statistics.Earliest) * (i + 0.5) / offsets);
                double position = (late - least) / (greatest - least) * (delays.Length - 1);
                int below = Math.Clamp((int)position, 0, delays.Length - 2);
                double share = Math.Clamp(position - below, 0, 1);
                powers[below] += (1 - share) * power / offsets;
                powers[below + 1] += share * power / offsets;
            }
        }

        return (delays, powers);
    }

    /// <param name="product">The mean of conj(response of the first node) times the response of the second.</param>
    private static ChannelModes Expand(double[] nodes, double[] powers, Func<int, int, Complex> product)
    {
        Matrix<Complex> gram = Matrix<Complex>.Build.Dense(nodes.Length, nodes.Length, (i, j) => Math.Sqrt(powers[i] * powers[j]) * product(i, j));
        Evd<Complex> evd = ((gram + gram.ConjugateTranspose()) / 2).Evd(Symmetricity.Hermitian);
        double least = LeastShare * gram.Trace().Real;
        int[] kept = [.. Enumerable.Range(0, nodes.Length).Where(mode => evd.EigenValues[mode].Real >= least).OrderByDescending(mode => evd.EigenValues[mode].Real)];
        return new ChannelModes(
            nodes,
            [.. kept.Select(mode => powers.Select((power, node) => Math.Sqrt(power) * evd.EigenVectors[node, mode]).ToArray())],
            [.. kept.Select(mode => evd.EigenValues[mode].Real)]);
    }
}
