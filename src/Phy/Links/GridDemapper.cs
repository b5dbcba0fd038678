using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links;

/// <summary>Goes between the points of the grid and soft bits, in the order sent. It serves one thread.</summary>
internal sealed class GridDemapper
{
    private readonly int[] _points;
    private readonly Constellation _constellation;
    private readonly Demapper _demapper;

    // Whether two real points are demapped together, as the parts of an 8-PSK symbol must be.
    private readonly bool _paired;
    private readonly ComplexBuffer _values;
    private readonly float[] _weights;

    public GridDemapper(FrameLayout layout, Mapping mapping)
    {
        _points = layout.DataPoints;
        _paired = layout.PointConstellation is null;
        _constellation = layout.PointConstellation ?? mapping.Constellation;
        _demapper = new Demapper(_constellation, mapping.MaxLog);
        _values = new ComplexBuffer(_points.Length / (_paired ? 2 : 1));
        _weights = new float[_values.Length];
    }

    /// <summary>From the messages about the first target. With priors the ratios are extrinsic.</summary>
    public void Demap(GaussianMessages messages, Span<float> llrs, ReadOnlySpan<float> priors)
    {
        ReadOnlySpan<float> re = messages.Matched[0].Re, im = _paired ? re : messages.Matched[0].Im, gains = messages.Gain[0];
        ComplexSpan values = _values.Span;
        for (int i = 0; i < _weights.Length; i++)
        {
            (int first, int last) = PointsOf(i);
            (values.Re[i], values.Im[i], _weights[i]) = (re[first], im[last], (gains[first] + gains[last]) / 2);
        }

        _demapper.DemapMatched(values, _weights, llrs, priors);
    }

    /// <summary>Sets the mean and variance of a sender's data points.</summary>
    public void Remap(ReadOnlySpan<float> llrs, GridSender sender)
    {
        ComplexSpan values = _values.Span;
        SoftSymbols.FromLlrs(_constellation, llrs, values, _weights);
        Span<float> re = sender.Mean.Re, im = _paired ? re : sender.Mean.Im;
        for (int i = 0; i < _weights.Length; i++)
        {
            (int first, int last) = PointsOf(i);
            (re[first], im[last]) = (values.Re[i], values.Im[i]);
            sender.Variance[first] = sender.Variance[last] = _paired ? _weights[i] / 2 : _weights[i];
        }
    }

    private (int First, int Last) PointsOf(int index) => _paired ? (_points[2 * index], _points[(2 * index) + 1]) : (_points[index], _points[index]);
}
