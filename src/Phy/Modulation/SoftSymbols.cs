using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Modulation;

/// <summary>The mean and variance of symbols whose bits are independent, as soft cancellation needs them.</summary>
internal static class SoftSymbols
{
    public static void FromLlrs(Constellation constellation, ReadOnlySpan<float> llrs, ComplexSpan means, Span<float> variances)
    {
        int width = constellation.BitsPerSymbol;
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, means.Length * width);
        ArgumentOutOfRangeException.ThrowIfNotEqual(variances.Length, means.Length);
        Span<Vector512<float>> ones = stackalloc Vector512<float>[width];
        for (int start = 0; start < means.Length; start += VectorMath.Lanes)
        {
            BitPlanes.Load(llrs[(start * width)..], ones);
            foreach (ref Vector512<float> one in ones)
            {
                // The limit keeps products of three probabilities clear of denormals.
                one = Vector512<float>.One / (Vector512<float>.One + VectorMath.Exp(VectorLanes.Limit(one, 25)));
            }

            Vector512<float> re, im, energy;
            if (constellation.Axis is { } axis)
            {
                (re, _, energy) = Moments(axis, ones[..(width / 2)]);
                (im, _, Vector512<float> quadrature) = Moments(axis, ones[(width / 2)..]);
                energy += quadrature;
            }
            else
            {
                (re, im, energy) = Moments(constellation, ones);
            }

            VectorLanes.Store(re, means.Re, start);
            VectorLanes.Store(im, means.Im, start);
            VectorLanes.Store(Vector512.Max(energy - (re * re) - (im * im), Vector512<float>.Zero), variances, start);
        }
    }

    private static (Vector512<float> Re, Vector512<float> Im, Vector512<float> Energy) Moments(Constellation points, ReadOnlySpan<Vector512<float>> ones)
    {
        Vector512<float> re = default, im = default, energy = default;
        for (int label = 0; label < points.Size; label++)
        {
            Vector512<float> probability = Vector512<float>.One;
            for (int bit = 0; bit < ones.Length; bit++)
            {
                probability *= ((label >> (ones.Length - 1 - bit)) & 1) == 1 ? ones[bit] : Vector512<float>.One - ones[bit];
            }

            float x = points.Re[label], y = points.Im[label];
            re += probability * x;
            im += probability * y;
            energy += probability * ((x * x) + (y * y));
        }

        return (re, im, energy);
    }
}
