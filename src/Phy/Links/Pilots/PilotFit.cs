using System.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Pilots;

internal enum Estimator
{
    Mmse,

    /// <summary>Uses the range of delays and shifts, but not how power is spread over them.</summary>
    LeastSquares,
}

/// <summary>
/// Fits the channels of all senders to the observed pilots at once: c = y W A^H (A W A^H + 1 / power)^-1, where W holds
/// the reciprocal of the noise and leaked data in each point. Least squares leaves out the term 1 / power.
/// </summary>
internal sealed class PilotFit
{
    // Least squares pays the same noise for every mode, so it leaves out those that hold next to nothing.
    private const double LeastSquaresShare = 1e-3;

    private readonly PilotModel _model;
    private readonly Estimator _estimator;
    private readonly double _totalEnergy;
    private readonly double _droppedEnergy;
    private readonly double[] _variances;
    private readonly ComplexMatrix _scales;
    private readonly ComplexMatrix _design = new();
    private readonly ComplexMatrix _weighted = new();
    private readonly ComplexMatrix _gram = new();
    private readonly ComplexMatrix _inverse = new();
    private readonly ComplexMatrix _matched = new();
    private readonly ComplexMatrix _solution = new();
    private readonly Cholesky _cholesky = new();

    public PilotFit(PilotModel model, Estimator estimator, int antennas)
    {
        (_model, _estimator) = (model, estimator);
        Modes = estimator == Estimator.Mmse ? model.Energies.Length : model.Energies.Count(energy => energy >= LeastSquaresShare * model.Energies[0]);
        (_totalEnergy, _droppedEnergy) = (model.Energies.Sum(), model.Energies.Skip(Modes).Sum());
        _variances = new double[model.Rows.Length];
        _scales = new ComplexMatrix(1, model.Rows.Length);
        Observed = new ComplexMatrix(antennas, model.Rows.Length);
    }

    /// <summary>The unknowns of one sender at one antenna.</summary>
    public int Modes { get; }

    /// <summary>A row for each antenna.</summary>
    public ComplexMatrix Observed { get; }

    /// <summary>What the last fit left of <see cref="Observed"/>.</summary>
    public ComplexMatrix Residual { get; } = new();

    /// <summary>The mean variance of what the last fit took for noise.</summary>
    public double MeanVariance { get; private set; }

    /// <summary>The part of <see cref="MeanVariance"/> that is leaked data.</summary>
    public double MeanLeak { get; private set; }

    /// <summary>Sets each sender's coefficients, fitted signal and error, and updates its power (one step of expectation maximisation).</summary>
    public void Fit(List<SenderEstimate> senders, double noiseVariance)
    {
        Weigh(senders, noiseVariance);
        Residual.CopyFrom(Observed);
        if (senders.Count == 0)
        {
            return;
        }

        _design.Reshape(senders.Count * Modes, Observed.Columns);
        for (int row = 0; row < _design.Rows; row++)
        {
            RowKernels.Multiply(senders[row / Modes].Responses.Row(row % Modes), _scales.Row(0), _design.Row(row));
            RowKernels.Scale(_design.Row(row), Math.Sqrt(senders[row / Modes].Power));
        }

        MatrixProducts.Gram(_design, _gram);
        _gram.AddToDiagonal(_estimator == Estimator.Mmse ? 1 : 0);
        _cholesky.Factor(_gram);
        _cholesky.Invert(_inverse);
        MatrixProducts.Correlate(Weighted(Observed), _design, _matched);
        MatrixProducts.Multiply(_matched, _inverse, _solution);
        for (int index = 0; index < senders.Count; index++)
        {
            Extract(senders[index], index * Modes, noiseVariance);
        }
    }

    /// <summary>The energy of observed points in units of their variances.</summary>
    public double WeightedEnergy(ComplexMatrix values)
    {
        ComplexMatrix weighted = Weighted(values);
        double energy = 0;
        for (int antenna = 0; antenna < weighted.Rows; antenna++)
        {
            energy += RowKernels.Energy(weighted.Row(antenna));
        }

        return energy;
    }

    /// <summary>A Gauss-Newton step for the frequency offset, from the slope of the residual's phase over time.</summary>
    public void RefineOffset(SenderEstimate sender)
    {
        double weight = 0, first = 0, second = 0, lead = 0, slope = 0;
        for (int antenna = 0; antenna < Observed.Rows; antenna++)
        {
            ComplexSpan fitted = sender.Fitted.Row(antenna), residual = Residual.Row(antenna);
            for (int row = 0; row < _variances.Length; row++)
            {
                Complex matched = Complex.Conjugate(fitted[row]) / _variances[row];
                double time = _model.Times[row], power = (matched * fitted[row]).Real, quadrature = (matched * residual[row]).Imaginary;
                (weight, first, second) = (weight + power, first + (power * time), second + (power * time * time));
                (lead, slope) = (lead + quadrature, slope + (quadrature * time));
            }
        }

        // The range itself bounds the variance: 3 / range^2 is the information in a uniform prior.
        double range = _model.Statistics.FrequencyOffset, centre = weight > 0 ? first / weight : 0;
        sender.OffsetVariance = 1 / ((8 * Math.PI * Math.PI * Math.Max(0, second - (centre * first))) + (3 / (range * range)));
        sender.Offset = Math.Clamp(sender.Offset + (4 * Math.PI * (slope - (centre * lead)) * sender.OffsetVariance), -range, range);
    }

    private void Weigh(List<SenderEstimate> senders, double noiseVariance)
    {
        for (int row = 0; row < _variances.Length; row++)
        {
            _variances[row] = noiseVariance * _model.NoiseGains[row];
        }

        MeanLeak = 0;
        foreach (SenderEstimate sender in senders)
        {
            float[] leak = _model.Response(sender.Offset).Leak;
            for (int row = 0; row < _variances.Length; row++)
            {
                _variances[row] += sender.Power * ((sender.Uncancelled * leak[row]) + _model.Mismatch + _droppedEnergy);
                MeanLeak += sender.Power * sender.Uncancelled * leak[row] / _variances.Length;
            }
        }

        MeanVariance = 0;
        Span<float> scales = _scales.Row(0).Re;
        for (int row = 0; row < _variances.Length; row++)
        {
            scales[row] = (float)(1 / Math.Sqrt(_variances[row]));
            MeanVariance += _variances[row] / _variances.Length;
        }
    }

    private ComplexMatrix Weighted(ComplexMatrix values)
    {
        _weighted.Reshape(values.Rows, values.Columns);
        for (int antenna = 0; antenna < values.Rows; antenna++)
        {
            RowKernels.Multiply(values.Row(antenna), _scales.Row(0), _weighted.Row(antenna));
        }

        return _weighted;
    }

    private void Extract(SenderEstimate sender, int firstColumn, double noiseVariance)
    {
        sender.Coefficients.Reset(Observed.Rows, Modes);
        double error = _droppedEnergy, energy = 0;
        for (int mode = 0, column = firstColumn; mode < Modes; mode++, column++)
        {
            error += _model.Energies[mode] * _inverse[column, column].Real;
            for (int antenna = 0; antenna < Observed.Rows; antenna++)
            {
                Complex value = _solution[antenna, column];
                sender.Coefficients[antenna, mode] = value * Math.Sqrt(sender.Power);
                energy += _model.Energies[mode] * (value * Complex.Conjugate(value)).Real / Observed.Rows;
            }
        }

        sender.Error = sender.Power * error;
        sender.Power = Math.Max(sender.Power * (energy + (_estimator == Estimator.Mmse ? error : 0)) / _totalEnergy, 1e-6 * noiseVariance);
        MatrixProducts.Multiply(sender.Coefficients, sender.Responses, sender.Fitted);
        for (int antenna = 0; antenna < Observed.Rows; antenna++)
        {
            RowKernels.AddScaled(Residual.Row(antenna), -1, sender.Fitted.Row(antenna));
        }
    }
}
