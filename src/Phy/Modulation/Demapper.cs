using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Coding;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Modulation;

/// <summary>
/// Turns symbols in circular Gaussian noise into ratios ln(P(0) / P(1)), sixteen symbols at a time. Priors are optional
/// ratios for the same bits; with them the result is extrinsic: each bit's own prior is left out.
/// </summary>
internal readonly struct Demapper(Constellation constellation, bool maxLog)
{
    /// <summary>For y = x + n, with one noise variance.</summary>
    public void Demap(ComplexSpan symbols, float noiseVariance, Span<float> llrs, ReadOnlySpan<float> priors = default)
    {
        CheckLengths(symbols, llrs, priors);
        Vector512<float> weight = Vector512.Create(1 / noiseVariance);
        for (int start = 0; start < symbols.Length; start += VectorMath.Lanes)
        {
            Block(VectorLanes.Load(symbols.Re, start) * weight, VectorLanes.Load(symbols.Im, start) * weight, weight, start, llrs, priors);
        }
    }

    /// <summary>For y = x + n, with 1 / (noise variance) given for each symbol; 0 erases it.</summary>
    public void Demap(ComplexSpan symbols, ReadOnlySpan<float> precisions, Span<float> llrs, ReadOnlySpan<float> priors = default)
    {
        CheckLengths(symbols, llrs, priors);
        ArgumentOutOfRangeException.ThrowIfNotEqual(precisions.Length, symbols.Length);
        for (int start = 0; start < symbols.Length; start += VectorMath.Lanes)
        {
            Vector512<float> weight = VectorLanes.Load(precisions, start);
            Block(VectorLanes.Load(symbols.Re, start) * weight, VectorLanes.Load(symbols.Im, start) * weight, weight, start, llrs, priors);
        }
    }

    /// <summary>For y = g x + n, with a gain for each symbol.</summary>
    public void Demap(ComplexSpan received, ComplexSpan gains, float noiseVariance, Span<float> llrs, ReadOnlySpan<float> priors = default)
    {
        CheckLengths(received, llrs, priors);
        ArgumentOutOfRangeException.ThrowIfNotEqual(gains.Length, received.Length);
        float precision = 1 / noiseVariance;
        for (int start = 0; start < received.Length; start += VectorMath.Lanes)
        {
            Vector512<float> yr = VectorLanes.Load(received.Re, start), yi = VectorLanes.Load(received.Im, start);
            Vector512<float> gr = VectorLanes.Load(gains.Re, start), gi = VectorLanes.Load(gains.Im, start);
            Block(((gr * yr) + (gi * yi)) * precision, ((gr * yi) - (gi * yr)) * precision, ((gr * gr) + (gi * gi)) * precision, start, llrs, priors);
        }
    }

    /// <summary>From a matched filter's u = sum of conj(g) y / v and w = sum of |g|^2 / v: ln p(x) = 2 Re(u conj(x)) - w |x|^2.</summary>
    public void DemapMatched(ComplexSpan matched, ReadOnlySpan<float> weights, Span<float> llrs, ReadOnlySpan<float> priors = default)
    {
        CheckLengths(matched, llrs, priors);
        ArgumentOutOfRangeException.ThrowIfNotEqual(weights.Length, matched.Length);
        for (int start = 0; start < matched.Length; start += VectorMath.Lanes)
        {
            Block(VectorLanes.Load(matched.Re, start), VectorLanes.Load(matched.Im, start), VectorLanes.Load(weights, start), start, llrs, priors);
        }
    }

    /// <summary>Replaces the prior of each of the points' bits with its extrinsic ratio.</summary>
    private static void Marginalise<TSum>(Constellation points, Vector512<float> re, Vector512<float> im, Vector512<float> weight, Span<Vector512<float>> ratios)
        where TSum : struct, ILogSum
    {
        Span<Vector512<float>> metrics = stackalloc Vector512<float>[points.Size];
        for (int label = 0; label < metrics.Length; label++)
        {
            float x = points.Re[label], y = points.Im[label];
            metrics[label] = (re * (2 * x)) + (im * (2 * y)) - (weight * ((x * x) + (y * y)));
            for (int bit = 0; bit < ratios.Length; bit++)
            {
                if (((label >> (ratios.Length - 1 - bit)) & 1) == 1)
                {
                    metrics[label] -= ratios[bit];
                }
            }
        }

        for (int bit = 0; bit < ratios.Length; bit++)
        {
            int mask = metrics.Length >> (bit + 1);
            Vector512<float> zeros = metrics[0], ones = metrics[mask];
            for (int label = 1; label < metrics.Length; label++)
            {
                if ((label & mask) == 0)
                {
                    zeros = TSum.Add(zeros, metrics[label]);
                    ones = TSum.Add(ones, metrics[label | mask]);
                }
            }

            ratios[bit] = zeros - ones - ratios[bit];
        }
    }

    private void CheckLengths(ComplexSpan symbols, Span<float> llrs, ReadOnlySpan<float> priors)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, symbols.Length * constellation.BitsPerSymbol);
        ArgumentOutOfRangeException.ThrowIfNotEqual(priors.IsEmpty ? llrs.Length : priors.Length, llrs.Length);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Block(Vector512<float> re, Vector512<float> im, Vector512<float> weight, int start, Span<float> llrs, ReadOnlySpan<float> priors)
    {
        if ((constellation.Axis ?? constellation).BitsPerSymbol == 1)
        {
            StoreAxes(constellation, re * (4 * constellation.Re[0]), im * (4 * constellation.Re[0]), start, llrs);
        }
        else
        {
            MultilevelBlock(re, im, weight, start * constellation.BitsPerSymbol, llrs, priors);
        }
    }

    /// <summary>In BPSK and QPSK each axis is the ratio of one bit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static void StoreAxes(Constellation points, Vector512<float> re, Vector512<float> im, int start, Span<float> llrs)
    {
        if (points.BitsPerSymbol == 1)
        {
            VectorLanes.Store(re, llrs, start);
            return;
        }

        Vector512<int> inTurn = Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
        VectorLanes.Store(VectorLanes.Permute(re, im, inTurn), llrs, 2 * start);
        if ((2 * start) + VectorMath.Lanes < llrs.Length)
        {
            VectorLanes.Store(VectorLanes.Permute(re, im, inTurn + Vector512.Create(8)), llrs, (2 * start) + VectorMath.Lanes);
        }
    }

    private void MultilevelBlock(Vector512<float> re, Vector512<float> im, Vector512<float> weight, int firstBit, Span<float> llrs, ReadOnlySpan<float> priors)
    {
        int width = constellation.BitsPerSymbol;
        Span<Vector512<float>> ratios = stackalloc Vector512<float>[width];
        BitPlanes.Load(priors.IsEmpty ? [] : priors[firstBit..], ratios);
        if (constellation.Axis is { } axis)
        {
            Marginalise(axis, re, default, weight, ratios[..(width / 2)]);
            Marginalise(axis, im, default, weight, ratios[(width / 2)..]);
        }
        else
        {
            Marginalise(constellation, re, im, weight, ratios);
        }

        BitPlanes.Store(ratios, llrs[firstBit..]);
    }

    private void Marginalise(Constellation points, Vector512<float> re, Vector512<float> im, Vector512<float> weight, Span<Vector512<float>> ratios)
    {
        if (maxLog)
        {
            Marginalise<MaxLogSum>(points, re, im, weight, ratios);
        }
        else
        {
            Marginalise<ExactLogSum>(points, re, im, weight, ratios);
        }
    }
}
