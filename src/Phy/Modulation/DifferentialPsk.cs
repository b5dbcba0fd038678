using System.Buffers.Binary;
using System.Runtime.CompilerServices;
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
        ArgumentOutOfRangeException.ThrowIfGreaterThan(constellation.BitsPerSymbol, 2);
        using var labels = new Scratch<byte>(symbols.Length);
        labels.Span[0] = 0;
        constellation.Label(bits, labels.Span[1..]);
        Accumulate(constellation, labels.Span, symbols.Length);
        constellation.Place(labels.Span, symbols);
    }

    /// <summary>Turns the labels of the turns into those of the symbols, in runs of one length that each open with label 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Accumulate(Constellation constellation, Span<byte> labels, int run)
    {
        // The labels go round the circle in Gray order, so their ranks add. A product sums four bytes cumulatively.
        const ulong EachByte = 0x0101010101010101;
        ulong mask = (ulong)(constellation.Size - 1) * EachByte;
        for (int start = 0; start < labels.Length; start += run)
        {
            Span<byte> rest = labels.Slice(start, run);
            ulong phase = 0;
            for (; rest.Length >= sizeof(uint); rest = rest[sizeof(uint)..])
            {
                ulong ranks = ((Gray(BinaryPrimitives.ReadUInt32LittleEndian(rest)) + phase) * EachByte) & mask;
                BinaryPrimitives.WriteUInt32LittleEndian(rest, (uint)Gray(ranks));
                phase = ranks >> 56;
            }

            foreach (ref byte label in rest)
            {
                phase = (phase + Gray(label)) & mask;
                label = (byte)Gray(phase);
            }
        }

        // From rank to label and back, for two bits in each byte.
        static ulong Gray(ulong bytes) => bytes ^ ((bytes >> 1) & EachByte);
    }

    /// <summary>
    /// Soft bits from the products d[i] conj(d[i-1]) of one run, reference included, behind any constant gain. Divided by
    /// the noise variance of d they are the high-SNR limit of the true ratios; a Viterbi decoder does not mind the scale.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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
