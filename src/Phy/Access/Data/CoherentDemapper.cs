using System.Numerics;
using System.Runtime.Intrinsics;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// One sender's despread symbols z = h x + n under coherent PSK or QAM, with h constant over a hop. Ratios are given
/// for all symbols of the frame; pilots are symbols whose priors are certain.
/// </summary>
internal sealed class CoherentDemapper(McsmLayout layout, Mapping mapping)
{
    private readonly ComplexMatrix _rows = new(2, layout.Symbols);
    private readonly float[] _spread = new float[VectorMath.Padded(layout.Symbols)];
    private readonly float[] _weights = new float[VectorMath.Padded(layout.Symbols)];

    /// <summary>
    /// The LMMSE estimate of h for each symbol from the other symbols of its hop, each counting as far as the priors
    /// know it. With no more than the pilots known, that is the pilots' least-squares estimate, shrunk.
    /// </summary>
    public void EstimateGains(SymbolBeliefs heard, int sender, ReadOnlySpan<float> priors, double power, SymbolBeliefs gains)
    {
        ComplexSpan known = SoftSymbolsOf(priors), terms = _rows.Row(1);
        Span<float> noise = heard.Variances(sender), errors = gains.Variances(sender);
        for (int start = 0; start < known.Length; start += VectorMath.Lanes)
        {
            Vector512<float> weight = Vector512<float>.One / (Vector512.Create<float>(noise[start..]) + (Vector512.Create(_spread, start) * (float)power));
            var symbols = ComplexLanes.Load(known, start);
            (symbols.Power() * weight).CopyTo(_weights, start);
            (symbols * weight).Store(known, start);
        }

        for (int start = 0; start < layout.Symbols; start += layout.HopSymbols)
        {
            double precision = 0;
            foreach (float weight in _weights.AsSpan(start, layout.HopSymbols))
            {
                precision += weight;
            }

            for (int i = start; i < start + layout.HopSymbols; i++)
            {
                errors[i] = (float)(1 / ((1 / power) + precision - _weights[i]));
            }
        }

        for (int antenna = 0; antenna < heard.Means.Length; antenna++)
        {
            RowKernels.Multiply(known, heard.Means[antenna].Row(sender), terms, conjugate: true);
            ComplexSpan estimates = gains.Means[antenna].Row(sender);
            for (int start = 0; start < layout.Symbols; start += layout.HopSymbols)
            {
                Complex sum = Complex.Zero;
                for (int i = start; i < start + layout.HopSymbols; i++)
                {
                    sum += terms[i];
                }

                for (int i = start; i < start + layout.HopSymbols; i++)
                {
                    estimates[i] = (sum - terms[i]) * errors[i];
                }
            }
        }
    }

    /// <summary>Extrinsic ratios after maximum-ratio combining, with the gains' errors counted as noise.</summary>
    public void Demap(SymbolBeliefs heard, SymbolBeliefs gains, int sender, ReadOnlySpan<float> priors, Span<float> llrs)
    {
        ComplexSpan matched = _rows.Row(1);
        for (int start = 0; start < matched.Length; start += VectorMath.Lanes)
        {
            (ComplexLanes sum, Vector512<float> energy) = (default, default);
            for (int antenna = 0; antenna < heard.Means.Length; antenna++)
            {
                var gain = ComplexLanes.Load(gains.Means[antenna].Row(sender), start);
                sum = sum.AddConjugateProduct(gain, ComplexLanes.Load(heard.Means[antenna].Row(sender), start));
                energy += gain.Power();
            }

            Vector512<float> precision = Vector512<float>.One / (Vector512.Create<float>(heard.Variances(sender)[start..]) + Vector512.Create<float>(gains.Variances(sender)[start..]));
            (sum * precision).Store(matched, start);
            (energy * precision).CopyTo(_weights, start);
        }

        mapping.Demapper.DemapMatched(matched.Slice(0, layout.Symbols), _weights.AsSpan(0, layout.Symbols), llrs, priors);
    }

    /// <summary>The mean and variance of h x, given the posterior ratios of the bits.</summary>
    public void Moments(SymbolBeliefs heard, SymbolBeliefs gains, int sender, ReadOnlySpan<float> posteriors, SymbolBeliefs moments)
    {
        ComplexSpan symbols = SoftSymbolsOf(posteriors);
        for (int start = 0; start < symbols.Length; start += VectorMath.Lanes)
        {
            // As far as the gain is uncertain, the estimate follows what was heard.
            Vector512<float> noise = Vector512.Create<float>(heard.Variances(sender)[start..]), error = Vector512.Create<float>(gains.Variances(sender)[start..]);
            Vector512<float> follow = error / (error + noise), keep = Vector512<float>.One - follow, energy = default;
            for (int antenna = 0; antenna < heard.Means.Length; antenna++)
            {
                var gain = ComplexLanes.Load(gains.Means[antenna].Row(sender), start);
                ((gain * ComplexLanes.Load(symbols, start) * keep) + (ComplexLanes.Load(heard.Means[antenna].Row(sender), start) * follow)).Store(moments.Means[antenna].Row(sender), start);
                energy += gain.Power();
            }

            ((keep * keep * energy * Vector512.Create(_spread, start) / heard.Means.Length) + (follow * noise)).CopyTo(moments.Variances(sender)[start..]);
        }
    }

    private ComplexSpan SoftSymbolsOf(ReadOnlySpan<float> llrs)
    {
        SoftSymbols.FromLlrs(mapping.Constellation, llrs, _rows.Row(0).Slice(0, layout.Symbols), _spread.AsSpan(0, layout.Symbols));
        return _rows.Row(0);
    }
}
