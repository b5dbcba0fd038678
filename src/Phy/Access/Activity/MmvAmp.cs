using System.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Approximate message passing for multiple measurement vectors, with the denoiser for rows that are zero or Gaussian:
/// X becomes eta(X + S^H Z), and Z becomes Y - S X + (sum of eta' / chips) Z. The share of active rows and their power
/// are learnt as it goes. It works on the conjugate transposes, so that candidates lie along the vectors.
/// </summary>
internal sealed class MmvAmp : IActivityDetector
{
    private const int MostIterations = 30;

    private readonly List<ComplexMatrix> _estimates = [];
    private readonly ComplexMatrix _observed = new();
    private readonly ComplexMatrix _residual = new();
    private readonly ComplexMatrix _next = new();
    private readonly ComplexMatrix _product = new();
    private readonly ComplexMatrix _factors = new();
    private readonly Cholesky _cholesky = new();
    private readonly Ranking _ranking = new();
    private float[] _energies = [];
    private float[] _best = [];

    /// <summary>The variance tau^2 of the noise in X + S^H Z at each iteration of the last call, which state evolution predicts.</summary>
    public List<double> NoiseVariances { get; } = [];

    public void Detect(ActivityProblem problem, ICollection<int> active)
    {
        Start(problem);
        double power = problem.SampleCovariance.Trace() - (problem.Chips * problem.NoiseVariance);
        if (problem.ActiveCount == 0 || power <= 0)
        {
            return;
        }

        double senders = problem.ActiveCount ?? GuessSenders(problem, power);
        var prior = new RowPrior(Math.Min(senders / problem.Candidates, 0.99), power / senders);
        double least = double.PositiveInfinity, boundary = 0;
        for (int iteration = 0, stalled = 0; iteration < MostIterations && stalled < 3; iteration++)
        {
            var denoiser = new Denoiser(prior, ResidualVariance(), IndependentSnapshots(problem));
            NoiseVariances.Add(denoiser.Noise);
            prior = Iterate(problem, denoiser);

            // With few chips the iteration can turn round and diverge, so the best one counts.
            stalled = denoiser.Noise < 0.995 * least ? 0 : stalled + 1;
            if (denoiser.Noise < 1.02 * least)
            {
                least = Math.Min(least, denoiser.Noise);
                boundary = (denoiser.Noise * (1 + problem.Threshold)) ?? denoiser.Boundary;
                _energies.CopyTo(_best, 0);
            }
        }

        _ranking.Start(problem.ActiveCount ?? int.MaxValue, problem.ActiveCount is null ? (float)boundary : 0);
        _ranking.OfferAll(problem, _best);
        _ranking.FinishInto(active);
    }

    /// <summary>K senders of equal power P / K make tr R^2 exceed what a white R would give by P^2 / K.</summary>
    private static double GuessSenders(ActivityProblem problem, double power)
    {
        double trace = problem.SampleCovariance.Trace(), excess = Energy(problem.SampleCovariance) - (trace * trace * ((1.0 / problem.Chips) + (1.0 / problem.Snapshots)));
        return Math.Min(Math.Max(1, power * power / Math.Max(excess, 1e-30)), problem.Candidates / 4.0);
    }

    private void Start(ActivityProblem problem)
    {
        // Only the rows' energies matter, so any matrix with the same Gram matrix stands for Y. Z Z^H is in units of R.
        if (problem.Snapshots > problem.Chips)
        {
            _cholesky.Factor(problem.SampleCovariance);
            _observed.CopyFrom(_cholesky.Upper);
        }
        else
        {
            _observed.Reset(problem.Snapshots, problem.Chips);
            for (int i = 0; i < problem.Snapshots * problem.Chips; i++)
            {
                (int snapshot, int chip) = Math.DivRem(i, problem.Chips);
                _observed[snapshot, chip] = Complex.Conjugate(problem.Sample(chip, snapshot)) / Math.Sqrt(problem.Snapshots);
            }
        }

        _residual.CopyFrom(_observed);
        NoiseVariances.Clear();
        ComplexMatrix[] pages = problem.Dictionary.Pages;
        for (int page = 0; page < pages.Length; page++)
        {
            if (page == _estimates.Count)
            {
                _estimates.Add(new ComplexMatrix());
            }

            _estimates[page].Reset(_observed.Rows, pages[page].Columns);
        }

        if (_energies.Length < VectorMath.Padded(problem.Candidates))
        {
            (_energies, _best) = (new float[VectorMath.Padded(problem.Candidates)], new float[VectorMath.Padded(problem.Candidates)]);
        }
    }

    private double ResidualVariance() => Math.Max(Energy(_residual) / _residual.Columns, 1e-20);

    /// <summary>
    /// The degrees of freedom of a silent row's energy. They equal the snapshots while Z is white; where a few senders
    /// make up most of it, they are fewer, and a denoiser that counted snapshots would be far too sure of itself.
    /// </summary>
    private double IndependentSnapshots(ActivityProblem problem)
    {
        MatrixProducts.Gram(_residual, _product, 1 / ResidualVariance());
        double spread = ((Energy(_product) / problem.Chips) - 1) / (problem.Chips + 1);
        return spread * problem.Snapshots > 1 ? 1 / spread : problem.Snapshots;
    }

    private RowPrior Iterate(ActivityProblem problem, Denoiser denoiser)
    {
        double divergence = 0, senders = 0, power = 0;
        _next.CopyFrom(_observed);
        ComplexMatrix[] pages = problem.Dictionary.Pages;
        for (int page = 0; page < pages.Length; page++)
        {
            ComplexMatrix estimate = _estimates[page];
            MatrixProducts.Multiply(_residual, pages[page], _product);
            estimate.AddScaled(1, _product);
            Span<float> energies = _energies.AsSpan(page * SpreadingDictionary.PageSize);
            MatrixProducts.ColumnEnergies(estimate, energies);
            _factors.Reset(1, estimate.Columns);
            for (int i = 0; i < estimate.Columns; i++)
            {
                double probability = denoiser.Probability(energies[i]), shrink = denoiser.Shrink;
                _factors[0, i] = probability < 1e-9 ? 0 : probability * shrink;
                divergence += probability * shrink * (1 + ((1 - probability) * shrink * energies[i] / denoiser.Noise));
                senders += probability;
                power += probability * shrink * ((shrink * energies[i]) + denoiser.Noise);
            }

            for (int row = 0; row < estimate.Rows; row++)
            {
                RowKernels.Multiply(_factors.Row(0), estimate.Row(row), estimate.Row(row));
            }

            MatrixProducts.Correlate(estimate, pages[page], _product);
            _next.AddScaled(-1, _product);
        }

        _next.AddScaled(divergence / problem.Chips, _residual);
        _residual.CopyFrom(_next);
        double share = Math.Clamp((problem.ActiveCount ?? senders) / problem.Candidates, 0.1 / problem.Candidates, 0.99);
        return new RowPrior(share, senders > 1e-6 ? power / senders : denoiser.Prior.Power);
    }

    private static double Energy(ComplexMatrix matrix)
    {
        double sum = 0;
        for (int row = 0; row < matrix.Rows; row++)
        {
            sum += RowKernels.Energy(matrix.Row(row));
        }

        return sum;
    }

    private readonly record struct RowPrior(double Share, double Power);

    private readonly record struct Denoiser(RowPrior Prior, double Noise, double Snapshots)
    {
        /// <summary>The Wiener factor of an active row.</summary>
        public double Shrink { get; } = Prior.Power / (Prior.Power + Noise);

        /// <summary>The mean energy at which a row is as likely active as not.</summary>
        public double Boundary { get; } =
            (Math.Log(1 + (Prior.Power / Noise)) + (Math.Log((1 - Prior.Share) / Prior.Share) / Snapshots)) * Noise * (1 + (Noise / Prior.Power));

        public double Probability(double energy) => 1 / (1 + Math.Exp(Snapshots * Shrink * (Boundary - energy) / Noise));
    }
}
