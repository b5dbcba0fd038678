using MathNet.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Capon's 1 / (s^H R^-1 s): the most power that a candidate can have, whatever else is on the air. Unlike a fit of the
/// covariance it needs no model of the rest, so it still finds senders among strong signals from other cells.
/// </summary>
internal sealed class CaponSpectrum(ActivityProblem problem)
{
    // Slopes that go with their sequences, and chance, let a good model exceed R by less than this.
    private const double MostOverreach = 1.7;

    // Candidates are tried from an SINR of about -2 dB on, though few of those weakest are real.
    private const double MostLeakage = 0.6;
    private const double FalseAlarmsPerSlot = 0.02;

    private readonly ComplexMatrix _inverse = new();
    private readonly ComplexMatrix _model = new();
    private readonly ComplexMatrix _product = new();
    private readonly Cholesky _cholesky = new();
    private readonly Ranking _ranking = new();
    private float[] _forms = [];
    private float[] _scores = [];
    private double _silent;
    private double _freedom;

    /// <summary>The share of its true value that the spectrum of a sample covariance reaches.</summary>
    private double Bias => 1 - ((double)problem.Chips / problem.Snapshots);

    /// <summary>
    /// Whether a fit puts power where none was received: tr(R^-1 C) is then well above the number of chips. That is what
    /// becomes of a few strong signals that are none of the candidates'.
    /// </summary>
    public bool Contradicts(CovarianceFit fit)
    {
        if (Bias < 0.5 || problem.SampleCovariance.Trace() < 1.3 * problem.Chips * problem.NoiseFloor)
        {
            return false;
        }

        _model.CopyFrom(problem.SampleCovariance);
        _model.AddToDiagonal(0.1 * problem.NoiseFloor);
        _cholesky.Factor(_model);
        _cholesky.Invert(_inverse);
        fit.Covariance(_model, []);
        double overreach = 0, squares = 0;
        for (int row = 0; row < problem.Chips; row++)
        {
            overreach += RowKernels.Dot(_inverse.Row(row), _model.Row(row)).Real;
            squares += RowKernels.Energy(_inverse.Row(row));
        }

        // A silent candidate's form is about Gamma distributed, with as many degrees as R has weak directions.
        (_silent, _freedom) = (_inverse.Trace() / problem.Chips, _inverse.Trace() * _inverse.Trace() / squares);
        return overreach * Bias > MostOverreach * problem.Chips;
    }

    /// <summary>After a contradiction, the candidates worth trying to decode, in rising order.</summary>
    public void Select(List<int> active)
    {
        problem.Dictionary.QuadraticForms(_inverse, ref _forms);
        if (_scores.Length < problem.Candidates)
        {
            _scores = new float[problem.Candidates];
        }

        for (int candidate = 0; candidate < problem.Candidates; candidate++)
        {
            _scores[candidate] = -_forms[candidate];
        }

        // No more senders fit beside the interference than R has strong directions.
        _ranking.Start(problem.ActiveCount ?? (int)Math.Ceiling(problem.Chips - _freedom), problem.ActiveCount is null ? (float)(-MostLeakage * _silent) : float.MinValue);
        _ranking.OfferAll(problem, _scores);
        active.Clear();
        _ranking.FinishInto(active);
        active.Sort();
    }

    /// <summary>
    /// After a contradiction, the most power that each of a sender's atoms can have, less what noise gives a silent one:
    /// the diagonal of (A^H R^-1 A)^-1. Taken one at a time, atoms that carry the same symbols would cancel each other.
    /// </summary>
    public void Powers(ComplexMatrix atoms, Span<double> powers)
    {
        MatrixProducts.Multiply(atoms, _inverse, _product);
        MatrixProducts.Correlate(_product, atoms, _model);
        _cholesky.Factor(_model);
        _cholesky.Invert(_model);
        for (int atom = 0; atom < atoms.Rows; atom++)
        {
            powers[atom] = Math.Max(0, (_model[atom, atom].Real / Bias) - (1 / _silent));
        }
    }

    /// <summary>After <see cref="Select"/>, whether a candidate is to be declared active even though it does not decode.</summary>
    public bool StandsOut(int candidate)
    {
        double leakage = Math.Max(0, _forms[candidate] / _silent);
        return problem.ActiveCount is not null || (problem.Threshold is double threshold
            ? leakage * (1 + threshold) < 1
            : SpecialFunctions.GammaLowerRegularized(_freedom, _freedom * leakage) * problem.Candidates < FalseAlarmsPerSlot);
    }
}
