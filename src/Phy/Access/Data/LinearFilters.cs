using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>Despreading filters for the detected senders, each scaled to pass its own sender with a gain of 1.</summary>
internal sealed class LinearFilters(ActivityProblem problem)
{
    private const int MostRounds = 10;

    private readonly ComplexMatrix _matched = new();
    private readonly ComplexMatrix _gram = new();
    private readonly ComplexMatrix _product = new();
    private readonly Cholesky _cholesky = new();
    private readonly List<double> _variances = [];
    private readonly List<double> _powers = [];

    /// <summary>A row for each sender.</summary>
    public ComplexMatrix Filters { get; } = new();

    /// <summary>Of noise and interference at each filter's output.</summary>
    public IReadOnlyList<double> Variances => _variances;

    public IReadOnlyList<double> Powers => _powers;

    /// <summary>The model behind the last <see cref="Lmmse"/>, whose members are the senders.</summary>
    public CovarianceFit Fit { get; } = new(problem);

    /// <summary>The pseudo-inverse of the senders' sequences. With more senders than chips it gives the solution of least norm.</summary>
    public void LeastSquares(List<int> active)
    {
        _matched.Reset(active.Count, problem.Chips);
        for (int i = 0; i < active.Count; i++)
        {
            problem.Dictionary.CopyMatchedFilter(active[i], _matched.Row(i));
        }

        bool separable = active.Count <= problem.Chips && FactorGram(_matched);
        if (separable)
        {
            Filters.CopyFrom(_matched);
            _cholesky.Solve(Filters);
        }
        else
        {
            _product.SetAdjoint(_matched);
            MatrixProducts.Gram(_product, _gram);
            _gram.AddToDiagonal(1e-5 * active.Count);
            _cholesky.Factor(_gram);
            _cholesky.Solve(_product);
            Filters.SetAdjoint(_product);
        }

        MeasureOutputs(separable);
    }

    /// <summary>s^H C^-1, with C fitted to what was received: the senders' powers, their companions' and the noise.</summary>
    /// <param name="interference">Where given, C also holds signals that are none of the candidates'.</param>
    public void Lmmse(List<int> active, CaponSpectrum? interference = null)
    {
        if (interference is null)
        {
            FitPowers(active);
        }
        else
        {
            Fit.FitAmidInterference(active, interference);
        }

        Filters.Reshape(active.Count, problem.Chips);
        _variances.Clear();
        _powers.Clear();
        for (int i = 0; i < active.Count; i++)
        {
            double output = 1 / Math.Max(Fit.Filter(i, 0, Filters.Row(i)), 1e-30);
            RowKernels.Scale(Filters.Row(i), output);
            Record(output, Math.Max(output - Fit.Power(i), Fit.Noise * RowKernels.Energy(Filters.Row(i))));
        }
    }

    private void FitPowers(List<int> active)
    {
        Fit.Start();
        foreach (int candidate in active)
        {
            Fit.TryAdd(candidate);
        }

        for (int round = 0; round < MostRounds && active.Count > 0; round++)
        {
            double gain = Fit.Sweep() * problem.Snapshots;
            if (Math.Abs(Fit.FitNoise() - 1) < 0.1 && gain < 3 + (0.5 * active.Count))
            {
                return;
            }
        }
    }

    private bool FactorGram(ComplexMatrix rows)
    {
        MatrixProducts.Gram(rows, _gram);
        return _cholesky.Factor(_gram);
    }

    private void MeasureOutputs(bool separable)
    {
        // What the senders' sequences do not span shows the noise, along with all that was not detected.
        int count = Filters.Rows;
        MatrixProducts.Multiply(Filters, problem.SampleCovariance, _product);
        double outside = problem.SampleCovariance.Trace();
        for (int i = 0; i < count; i++)
        {
            outside -= RowKernels.Dot(_matched.Row(i), _product.Row(i)).Real;
        }

        double noise = Math.Max(problem.NoiseVariance, count < problem.Chips ? outside / (problem.Chips - count) : 0);
        _variances.Clear();
        _powers.Clear();
        for (int i = 0; i < count; i++)
        {
            double passed = separable ? 1 : RowKernels.Dot(_matched.Row(i), Filters.Row(i)).Real;
            double output = RowKernels.Dot(Filters.Row(i), _product.Row(i)).Real / (passed * passed);
            RowKernels.Scale(Filters.Row(i), 1 / passed);
            Record(output, (noise * RowKernels.Energy(Filters.Row(i))) + (Math.Max(0, 1 - passed) * output));
        }
    }

    private void Record(double output, double variance)
    {
        _variances.Add(Math.Max(variance, 1e-15));
        _powers.Add(Math.Max(output - variance, 0.05 * _variances[^1]));
    }
}
