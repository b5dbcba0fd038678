using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Modulation;

/// <summary>
/// Differential BPSK and Gray QPSK. A run of symbols opens with the reference, the point of label 0. Each label then
/// turns the phase as far as its point is from that one, so all symbols are points of the constellation.
/// </summary>
internal static class DifferentialPsk
{
    /// <summary>Writes the reference and, after it, one symbol for each label.</summary>
    public static void Encode(Constellation constellation, ReadOnlySpan<byte> bits, ComplexSpan symbols)
    {
        int width = constellation.BitsPerSymbol;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, 2);
        ArgumentOutOfRangeException.ThrowIfNotEqual(bits.Length, (symbols.Length - 1) * width);
        ReadOnlySpan<float> pointsRe = constellation.Re, pointsIm = constellation.Im;
        Span<float> re = symbols.Re, im = symbols.Im;
        (re[0], im[0]) = (pointsRe[0], pointsIm[0]);
        for (int i = 1, phase = 0; i < re.Length; i++)
        {
            // The labels go round the circle in Gray order, so their ranks add.
            phase += width == 1 ? bits[i - 1] : (3 * bits[(2 * i) - 2]) ^ bits[(2 * i) - 1];
            int rank = phase & (pointsRe.Length - 1), label = rank ^ (rank >> 1);
            re[i] = pointsRe[label];
            im[i] = pointsIm[label];
        }
    }

    /// <summary>
    /// Soft bits from the products d[i] conj(d[i-1]) of one run, reference included, behind any constant gain. Divided by
    /// the noise variance of d they are the high-SNR limit of the true ratios; a Viterbi decoder does not mind the scale.
    /// </summary>
    public static void Demap(Constellation constellation, ComplexSpan symbols, float noiseVariance, Span<float> llrs)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(constellation.BitsPerSymbol, 2);
        ArgumentOutOfRangeException.ThrowIfNotEqual(llrs.Length, (symbols.Length - 1) * constellation.BitsPerSymbol);
        float scale = 2 * constellation.Re[0] / noiseVariance, turnRe = constellation.Re[0] * scale, turnIm = constellation.Im[0] * scale;
        for (int start = 0; start < symbols.Length - 1; start += VectorMath.Lanes)
        {
            Vector512<float> lastRe = VectorLanes.Load(symbols.Re, start), lastIm = VectorLanes.Load(symbols.Im, start);
            Vector512<float> nextRe = VectorLanes.Load(symbols.Re, start + 1), nextIm = VectorLanes.Load(symbols.Im, start + 1);
            Vector512<float> re = (nextRe * lastRe) + (nextIm * lastIm), im = (nextIm * lastRe) - (nextRe * lastIm);
            Demapper.StoreAxes(constellation, (re * turnRe) - (im * turnIm), (re * turnIm) + (im * turnRe), start, llrs);
        }
    }
}
