using System.Runtime.Intrinsics;
using NetSim.Phy.Coding;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Relaying;

/// <summary>Which bits of a pair of symbols are meant.</summary>
[Flags]
internal enum PairBits
{
    A = 1,
    B = 2,
    Xor = A | B,
}

/// <summary>Converts between values for pairs of symbols, laid out as for <see cref="IPairDecoder"/>, and ratios of single bits.</summary>
internal sealed class PairDemapper(Mapping mapping)
{
    private readonly int _width = mapping.BitsPerSymbol;

    // For sixteen symbols, a vector for each pair.
    private readonly Vector512<float>[] _posteriors = new Vector512<float>[mapping.Constellation.Size * mapping.Constellation.Size];
    private readonly Vector512<float>[] _priors = new Vector512<float>[mapping.Constellation.Size * mapping.Constellation.Size];
    private readonly Vector512<float>[] _ratios = new Vector512<float>[mapping.BitsPerSymbol];

    /// <summary>Sums over all pairs with each value of a bit. The bit's own prior is left out of its ratio.</summary>
    public void Demap(ReadOnlySpan<float> likelihoods, ReadOnlySpan<float> priors, PairBits bits, Span<float> llrs)
    {
        int pairs = _posteriors.Length, symbols = llrs.Length / _width;
        ArgumentOutOfRangeException.ThrowIfNotEqual(likelihoods.Length, symbols * pairs);
        for (int start = 0; start < symbols; start += VectorMath.Lanes)
        {
            BitPlanes.Load(likelihoods[(start * pairs)..], _posteriors);
            if (!priors.IsEmpty)
            {
                BitPlanes.Load(priors[(start * pairs)..], _priors);
                for (int pair = 0; pair < pairs; pair++)
                {
                    _posteriors[pair] += _priors[pair];
                }
            }

            for (int bit = 0; bit < _width; bit++)
            {
                _ratios[bit] = Ratio(_posteriors, bits, bit) - (priors.IsEmpty ? default : Ratio(_priors, bits, bit));
            }

            BitPlanes.Store(_ratios, llrs[(start * _width)..]);
        }
    }

    /// <summary>Adds the logarithm of each pair's probability, given the ratios of independent bits.</summary>
    public void AddPriors(ReadOnlySpan<float> llrs, PairBits bits, Span<float> priors)
    {
        int pairs = _posteriors.Length;
        for (int i = 0; i < llrs.Length; i++)
        {
            (int symbol, int bit) = Math.DivRem(i, _width);
            Span<float> values = priors.Slice(symbol * pairs, pairs);
            int likelier = llrs[i] < 0 ? 1 : 0;
            for (int pair = 0; pair < pairs; pair++)
            {
                values[pair] -= (BitOf(pair, bits, bit) ^ likelier) * Math.Abs(llrs[i]);
            }
        }
    }

    private int BitOf(int pair, PairBits bits, int bit) =>
        ((((bits & PairBits.A) != 0 ? pair >> _width : 0) ^ ((bits & PairBits.B) != 0 ? pair : 0)) >> (_width - 1 - bit)) & 1;

    private Vector512<float> Ratio(Vector512<float>[] values, PairBits bits, int bit) =>
        mapping.MaxLog ? Ratio<MaxLogSum>(values, bits, bit) : Ratio<ExactLogSum>(values, bits, bit);

    private Vector512<float> Ratio<TSum>(Vector512<float>[] values, PairBits bits, int bit)
        where TSum : struct, ILogSum
    {
        // Flipping this bit of the pair's index turns each pair with a 0 into one with a 1.
        int flip = 1 << (_width - 1 - bit + (bits == PairBits.A ? _width : 0));
        Vector512<float> zeros = values[0], ones = values[flip];
        for (int pair = 1; pair < values.Length; pair++)
        {
            if (BitOf(pair, bits, bit) == 0)
            {
                zeros = TSum.Add(zeros, values[pair]);
                ones = TSum.Add(ones, values[pair ^ flip]);
            }
        }

        return zeros - ones;
    }
}
