using MathNet.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Pilots;

/// <summary>
/// The generalised likelihood ratio test for one sender: the energy that falls into the subspace of its pilots,
/// at the frequency offset where that is greatest.
/// </summary>
internal sealed class PilotSearch
{
    /// <summary>The chance that noise alone passes for any of the candidates in a slot.</summary>
    public const double FalseAlarmRate = 1e-4;

    private readonly PilotModel _model;
    private readonly double[] _offsets;
    private readonly double[] _energies;
    private readonly ComplexMatrix _turned = new();
    private readonly ComplexMatrix _projections = new();
    private int _antennas;

    public PilotSearch(PilotModel model, int antennas, int candidates)
    {
        _model = model;

        // Four hypotheses to the width of the peak.
        double range = model.Statistics.FrequencyOffset;
        int steps = (int)Math.Ceiling(4 * range * (model.Times[^1] - model.Times[0]));
        _offsets = [.. Enumerable.Range(-steps, (2 * steps) + 1).Select(step => steps == 0 ? 0 : range * step / steps)];
        _energies = new double[_offsets.Length];
        Threshold = NoiseQuantile(model.SearchedModes * antennas, FalseAlarmRate / candidates / _offsets.Length) * model.NoiseExcess;
    }

    /// <summary>For the energy, in units of the noise variance.</summary>
    public double Threshold { get; }

    /// <summary>Whether there is a frequency offset to look for.</summary>
    public bool FindsOffsets => _offsets.Length > 1;

    /// <summary>The energy that <paramref name="dimensions"/> values of unit noise exceed with the given chance.</summary>
    public static double NoiseQuantile(int dimensions, double chance) => SpecialFunctions.GammaLowerRegularizedInv(dimensions, 1 - chance);

    /// <summary>Takes the observed points, a row for each antenna, and undoes each offset in turn.</summary>
    public void Load(ComplexMatrix observed)
    {
        _antennas = observed.Rows;
        _turned.Reshape(_offsets.Length * _antennas, observed.Columns);
        for (int row = 0; row < _turned.Rows; row++)
        {
            _model.Turn(observed.Row(row % _antennas), -_offsets[row / _antennas], _turned.Row(row));
        }
    }

    public (double Energy, double Offset) Peak(int sender)
    {
        MatrixProducts.Correlate(_turned, _model.Subspace(sender), _projections);
        Array.Clear(_energies);
        int best = 0;
        for (int row = 0; row < _projections.Rows; row++)
        {
            _energies[row / _antennas] += RowKernels.Energy(_projections.Row(row));
            best = _energies[row / _antennas] > _energies[best] ? row / _antennas : best;
        }

        if (best == 0 || best == _offsets.Length - 1)
        {
            return (_energies[best], _offsets[best]);
        }

        // The vertex of the parabola through the peak and its neighbours.
        double before = _energies[best] - _energies[best - 1], after = _energies[best] - _energies[best + 1];
        return (_energies[best], _offsets[best] + ((_offsets[1] - _offsets[0]) * (before - after) / (2 * (before + after))));
    }
}
