using System.Runtime.Intrinsics;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Relaying;

/// <summary>
/// Goes between the decoder's logarithms for each pair of symbols and the equalizer's for each pair of points. The two
/// differ only on a real grid, where a symbol's first bits lie in one point and its last bits in the next.
/// </summary>
internal sealed class PairGrid
{
    private readonly int[] _dataPoints;
    private readonly Constellation _alphabet;
    private readonly int _states;
    private readonly float[] _weights;

    // For each pair of symbols, the pairs in its first and in its second point; empty if a symbol is one point.
    private readonly (int First, int Second)[] _parts;

    public PairGrid(FrameLayout layout)
    {
        (_dataPoints, _alphabet) = (layout.DataPoints, layout.PointConstellation!);
        int size = _alphabet.Size;
        _states = size * size;
        _weights = new float[VectorMath.Padded(PointValues)];
        _parts = layout.PointsPerSymbol == 1 ? [] : [.. Enumerable.Range(0, _states * _states).Select(pair => (A: pair / _states, B: pair % _states))
            .Select(labels => ((labels.A / size * size) + (labels.B / size), (labels.A % size * size) + (labels.B % size)))];
    }

    public int PointValues => _dataPoints.Length * _states;

    public int SymbolValues => _parts.Length == 0 ? PointValues : _dataPoints.Length / 2 * _parts.Length;

    public void ToSymbols(ReadOnlySpan<float> ofPoints, Span<float> ofSymbols)
    {
        if (_parts.Length == 0)
        {
            ofPoints.CopyTo(ofSymbols);
            return;
        }

        for (int start = 0, index = 0; start < ofPoints.Length; start += 2 * _states)
        {
            foreach ((int first, int second) in _parts)
            {
                ofSymbols[index++] = ofPoints[start + first] + ofPoints[start + _states + second];
            }
        }
    }

    /// <summary>A decoder's output is a product over bit positions, so maximising over the other point marginalises it exactly.</summary>
    public void ToPoints(ReadOnlySpan<float> ofSymbols, Span<float> ofPoints)
    {
        if (_parts.Length == 0)
        {
            ofSymbols.CopyTo(ofPoints);
            return;
        }

        ofPoints.Fill(float.NegativeInfinity);
        for (int start = 0, index = 0; start < ofPoints.Length; start += 2 * _states)
        {
            foreach ((int first, int second) in _parts)
            {
                ofPoints[start + first] = Math.Max(ofPoints[start + first], ofSymbols[index]);
                ofPoints[start + _states + second] = Math.Max(ofPoints[start + _states + second], ofSymbols[index++]);
            }
        }
    }

    /// <summary>Sets both terminals' means and variances from the pairs' priors and, unless that is empty, their likelihoods.</summary>
    public void Soften(ReadOnlySpan<float> priors, ReadOnlySpan<float> likelihoods, GridSender first, GridSender second)
    {
        Weigh(priors, likelihoods);
        Soften(first, _alphabet.Size, 1);
        Soften(second, 1, _alphabet.Size);
    }

    private void Weigh(ReadOnlySpan<float> priors, ReadOnlySpan<float> likelihoods)
    {
        for (int start = 0; start < priors.Length; start += _states)
        {
            Span<float> weights = _weights.AsSpan(start, _states);
            float greatest = float.NegativeInfinity;
            for (int state = 0; state < weights.Length; state++)
            {
                weights[state] = priors[start + state] + (likelihoods.IsEmpty ? 0 : likelihoods[start + state]);
                greatest = Math.Max(greatest, weights[state]);
            }

            foreach (ref float weight in weights)
            {
                weight = Math.Max(weight - greatest, -40);
            }
        }

        foreach (ref Vector512<float> weights in Lanes.Of(_weights))
        {
            weights = VectorMath.Exp(weights);
        }
    }

    private void Soften(GridSender terminal, int ownStep, int otherStep)
    {
        ReadOnlySpan<float> re = _alphabet.Re, im = _alphabet.Im;
        ComplexSpan means = terminal.Mean.Span;
        for (int index = 0; index < _dataPoints.Length; index++)
        {
            float total = 0, meanRe = 0, meanIm = 0, energy = 0;
            for (int own = 0; own < re.Length; own++)
            {
                float weight = 0;
                for (int other = 0; other < re.Length; other++)
                {
                    weight += _weights[(index * _states) + (own * ownStep) + (other * otherStep)];
                }

                (total, meanRe, meanIm) = (total + weight, meanRe + (weight * re[own]), meanIm + (weight * im[own]));
                energy += weight * ((re[own] * re[own]) + (im[own] * im[own]));
            }

            int point = _dataPoints[index];
            (meanRe, meanIm) = (means.Re[point], means.Im[point]) = (meanRe / total, meanIm / total);
            terminal.Variance[point] = Math.Max(0, (energy / total) - (meanRe * meanRe) - (meanIm * meanIm));
        }
    }
}
