using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// The exact marginals of the senders' bits in y = sum of s h x + n, for given gains h, sixteen symbols at a time. All
/// chips of a symbol form one factor, so the graph has no loop, and the work is exponential in the senders.
/// </summary>
internal sealed class SumProduct(Constellation constellation, int symbols)
{
    /// <summary>The most bits in one symbol of all senders together.</summary>
    public const int MostBits = 8;

    private readonly int _width = constellation.BitsPerSymbol;
    private readonly Vector512<float>[] _metrics = new Vector512<float>[1 << MostBits];
    private readonly Vector512<float>[] _priors = new Vector512<float>[MostBits];
    private readonly Vector512<float>[] _ratios = new Vector512<float>[MostBits];
    private readonly ComplexLanes[] _gram = new ComplexLanes[MostBits * MostBits];
    private readonly ComplexLanes[] _matched = new ComplexLanes[MostBits * (MostBits + 1)];

    /// <summary>Writes extrinsic ratios. Like the priors they run by sender, symbol and bit.</summary>
    /// <param name="gram">S^H N^-1 S, with N the covariance of n.</param>
    /// <param name="matched">S^H N^-1 y at each antenna.</param>
    /// <param name="gains">Their errors count as further noise.</param>
    public void Marginalize(ComplexMatrix gram, ComplexMatrix[] matched, SymbolBeliefs gains, ReadOnlySpan<float> priors, Span<float> llrs)
    {
        int count = gram.Rows, frame = symbols * _width;
        for (int start = 0; start < symbols; start += VectorMath.Lanes)
        {
            Load(gram, matched, gains, start);
            for (int u = 0; u < count; u++)
            {
                BitPlanes.Load(priors.Slice(u * frame, frame)[(start * _width)..], _priors.AsSpan(u * _width, _width));
            }

            foreach (ref Vector512<float> prior in _priors.AsSpan())
            {
                prior = VectorLanes.Limit(prior, 25);
            }

            Enumerate(count, 0, 0, default);
            Sum(count * _width);
            for (int u = 0; u < count; u++)
            {
                BitPlanes.Store(_ratios.AsSpan(u * _width, _width), llrs.Slice(u * frame, frame)[(start * _width)..]);
            }
        }
    }

    /// <summary>The G and m of ln p(y | x) = 2 Re(x^H m) - x^H G x.</summary>
    private void Load(ComplexMatrix gram, ComplexMatrix[] matched, SymbolBeliefs gains, int start)
    {
        int count = gram.Rows;
        Vector512<float> noise = Vector512<float>.One;
        for (int u = 0; u < count; u++)
        {
            noise += Vector512.Create<float>(gains.Variances(u)[start..]) * (gram.Row(u).Re[u] / count);
        }

        for (int u = 0; u < count; u++)
        {
            _matched[u] = default;
            _gram.AsSpan(u * MostBits, count).Clear();
            for (int antenna = 0; antenna < matched.Length; antenna++)
            {
                ComplexLanes gain = ComplexLanes.Load(gains.Means[antenna].Row(u), start) * (Vector512<float>.One / noise);
                _matched[u] = _matched[u].AddConjugateProduct(gain, ComplexLanes.Load(matched[antenna].Row(u), start));
                for (int v = 0; v <= u; v++)
                {
                    ComplexLanes other = ComplexLanes.Load(gains.Means[antenna].Row(v), start) * ComplexLanes.Broadcast(gram.Row(u).Re[v], gram.Row(u).Im[v]);
                    _gram[(u * MostBits) + v] = _gram[(u * MostBits) + v].AddConjugateProduct(gain, other);
                }
            }
        }
    }

    /// <summary>Tries each point for one sender, cancels it from the m of the later ones, and goes on to those.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Enumerate(int count, int sender, int labels, Vector512<float> metric)
    {
        ComplexLanes own = _matched[(sender * MostBits) + sender];
        for (int label = 0; label < constellation.Size; label++)
        {
            float re = constellation.Re[label], im = constellation.Im[label];
            Vector512<float> sum = metric + (own.Re * (2 * re)) + (own.Im * (2 * im)) - (_gram[(sender * MostBits) + sender].Re * ((re * re) + (im * im)));
            for (int bit = 0; bit < _width; bit++)
            {
                sum -= _priors[(sender * _width) + bit] * (float)((label >> (_width - 1 - bit)) & 1);
            }

            if (sender == count - 1)
            {
                _metrics[(labels << _width) | label] = sum;
                continue;
            }

            for (int later = sender + 1; later < count; later++)
            {
                _matched[((sender + 1) * MostBits) + later] = _matched[(sender * MostBits) + later].AddProduct(_gram[(later * MostBits) + sender], ComplexLanes.Broadcast(-re, -im));
            }

            Enumerate(count, sender + 1, (labels << _width) | label, sum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sum(int bits)
    {
        Span<Vector512<float>> terms = _metrics.AsSpan(0, 1 << bits);
        Vector512<float> peak = terms[0];
        foreach (Vector512<float> term in terms)
        {
            peak = Vector512.Max(peak, term);
        }

        foreach (ref Vector512<float> term in terms)
        {
            term = VectorMath.Exp(term - peak);
        }

        // Summing out the first bit halves the table for the next.
        for (int bit = 0; bit < bits; bit++)
        {
            int half = 1 << (bits - 1 - bit);
            Vector512<float> zeros = default, ones = default;
            for (int i = 0; i < half; i++)
            {
                (zeros, ones) = (zeros + terms[i], ones + terms[half + i]);
                terms[i] += terms[half + i];
            }

            _ratios[bit] = VectorMath.Log(zeros) - VectorMath.Log(ones) - _priors[bit];
        }
    }
}
