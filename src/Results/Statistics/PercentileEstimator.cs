using System.Numerics;
using System.Runtime.InteropServices;
using NetSim.Results.Tallies;

namespace NetSim.Results.Statistics;

/// <summary>
/// Percentiles over independent units. The interval holds every value whose share of the distribution, judged as a
/// clustered proportion, could be the level asked for (test inversion, after Francisco and Fuller).
/// </summary>
internal sealed class PercentileEstimator
{
    // With C a unit's count up to a bin and n its total, what each bin adds to sum C^2 and to sum C n.
    private readonly Dictionary<int, (Int128 Squares, Int128 Products)> _steps = [];
    private RatioMoments _totals;

    public LatencyHistogram Pooled { get; } = new();

    public void Add(LatencyHistogram unit)
    {
        Int128 below = 0;
        foreach (LatencyHistogram.Bin bin in unit.Bins())
        {
            ref (Int128 Squares, Int128 Products) step = ref CollectionsMarshal.GetValueRefOrAddDefault(_steps, LatencyHistogram.IndexOf(bin.Least), out _);
            step.Squares += ((2 * below) + bin.Count) * bin.Count;
            step.Products += (Int128)bin.Count * unit.Count;
            below += bin.Count;
        }

        Pooled.Add(unit);
        _totals = _totals.With(0, unit.Count);
    }

    /// <param name="level">The share of values at or below the percentile.</param>
    /// <param name="slots">The number of different slots that the values came from.</param>
    public Estimate Estimate(double level, long slots)
    {
        LatencyHistogram.Bin[] bins = Pooled.Bins();
        var upTo = new RatioMoments[bins.Length];
        RatioMoments running = _totals;
        for (int index = 0; index < bins.Length; index++)
        {
            (Int128 squares, Int128 products) = _steps[LatencyHistogram.IndexOf(bins[index].Least)];
            upTo[index] = running = running with { Y = running.Y + bins[index].Count, YY = running.YY + (BigInteger)squares, XY = running.XY + (BigInteger)products };
        }

        // The middle of the distribution shows how alike a unit's values are. A tail with few values may hide that.
        RatioMoments middle = upTo.MinBy(share => Math.Abs(share.Ratio - 0.5));
        if (middle.HasSpread && middle.TotalVariance > 0)
        {
            slots = (long)Math.Min(slots, Math.Ceiling((double)(middle.Y * (middle.X - middle.Y)) / middle.TotalVariance));
        }

        double value = Pooled.ValueAt(Math.Max(1, (long)Math.Ceiling((decimal)level * Pooled.Count)));
        int low = First(upTo, share => Intervals.Proportion(share, slots).High >= level);
        int high = First(upTo, share => Intervals.Proportion(share, slots).Low >= level);
        return new Estimate(
            value,
            Intervals.Proportion(_totals, slots).High >= level ? 0 : Math.Min(value, bins[low].Least),
            high == bins.Length ? double.NaN : Math.Max(value, bins[high].Greatest));
    }

    private static int First(RatioMoments[] shares, Func<RatioMoments, bool> holds)
    {
        int low = 0, high = shares.Length;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = holds(shares[middle]) ? (low, middle) : (middle + 1, high);
        }

        return low;
    }
}
