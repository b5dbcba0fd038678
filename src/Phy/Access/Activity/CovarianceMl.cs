using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Covariance maximum likelihood: the candidates whose fitted power gives an SINR above the threshold. The fit grows by
/// those that would lower its cost most and sheds those that fade, so it stays small however many candidates there are.
/// They are sought on a shortlist, first of the highest 1 / (s^H R^-1 s), later of the steepest slope of the cost.
/// </summary>
internal sealed class CovarianceMl : IActivityDetector
{
    private const int MostRounds = 24;
    private const int MostShortlists = 4;

    private readonly ComplexMatrix _matrix = new();
    private readonly ComplexMatrix _excess = new();
    private readonly ComplexMatrix _shortlisted = new();
    private readonly Cholesky _cholesky = new();
    private readonly Ranking _ranking = new();
    private readonly List<int> _shortlist = [];
    private CovarianceFit? _fit;
    private CaponSpectrum? _spectrum;
    private float[] _scores = [];
    private float[] _gains = [];

    public void Detect(ActivityProblem problem, ICollection<int> active)
    {
        if (problem.ActiveCount == 0)
        {
            return;
        }

        if (_fit?.Problem != problem)
        {
            (_fit, _spectrum) = (new CovarianceFit(problem), new CaponSpectrum(problem));
        }

        CovarianceFit fit = _fit;
        double threshold = problem.EnergyThreshold / (problem.ActiveCount is null ? 1 : 8);
        Grow(fit, 0.6 * threshold);
        _ranking.Start(problem.ActiveCount ?? int.MaxValue, problem.ActiveCount is null ? (float)threshold : 0);
        for (int member = 0; member < fit.Members.Count; member++)
        {
            _ranking.Offer(fit.Members[member], (float)fit.Sinr(member));
        }

        _ranking.FinishInto(active);
    }

    private void Grow(CovarianceFit fit, double leastSinr)
    {
        ActivityProblem problem = fit.Problem;
        fit.Start();
        _matrix.CopyFrom(problem.SampleCovariance);
        _matrix.AddToDiagonal(problem.NoiseFloor / 2);
        _cholesky.Factor(_matrix);
        _excess.SetIdentity(problem.Chips, -1);
        _cholesky.Solve(_excess);
        Shortlist(problem);
        for (int i = 0; i < Math.Min(_shortlist.Count, problem.Chips); i++)
        {
            fit.TryAdd(_shortlist[i], leastSinr);
        }

        int shortlists = _shortlist.Count + problem.Settled.Count < problem.Candidates ? 1 : MostShortlists;
        for (int round = 0; round < MostRounds; round++)
        {
            // The cost times the snapshots is a log-likelihood, so a gain of a few is within chance.
            double gain = (fit.Sweep() + fit.Sweep()) * problem.Snapshots;
            int dropped = fit.Prune(leastSinr / 2);
            bool settled = Math.Abs(fit.FitNoise() - 1) < 0.05 && dropped == 0 && gain < 3 + (0.1 * fit.Members.Count);
            if (round >= 3 && fit.Members.Count > problem.Chips && _spectrum!.Contradicts(fit))
            {
                // Ever more members would go to explain a signal that is none of theirs.
                return;
            }

            Slope(fit);
            if (Admit(fit, leastSinr) > 0 || !settled)
            {
                continue;
            }

            if (shortlists++ >= MostShortlists || fit.Members.Count == 0)
            {
                return;
            }

            Shortlist(problem);
            if (Admit(fit, leastSinr) == 0)
            {
                return;
            }
        }
    }

    /// <summary>C^-1 R C^-1 - C^-1, whose quadratic form is how fast the cost falls with a candidate's power.</summary>
    private void Slope(CovarianceFit fit)
    {
        MatrixProducts.Multiply(fit.Inverse, fit.Problem.SampleCovariance, _matrix);
        _matrix.AddToDiagonal(-1);
        MatrixProducts.Multiply(_matrix, fit.Inverse, _excess);
    }

    private void Shortlist(ActivityProblem problem)
    {
        _ranking.Start(Math.Max(64, 3 * problem.Chips));
        _ranking.OfferAll(problem, problem.Dictionary.QuadraticForms(_excess, ref _scores));
        _shortlist.Clear();
        _shortlist.AddRange(_ranking.Finish());
        problem.Dictionary.CopyColumns(_shortlist, _shortlisted);
        if (_gains.Length < _shortlisted.Stride)
        {
            _gains = new float[_shortlisted.Stride];
        }
    }

    /// <summary>Tries the shortlisted candidates in the order of the SINR that each would have if it alone were added.</summary>
    private int Admit(CovarianceFit fit, double leastSinr)
    {
        MatrixProducts.QuadraticForms(_excess, _shortlisted, _scores);
        MatrixProducts.QuadraticForms(fit.Inverse, _shortlisted, _gains);
        _ranking.Start(fit.Problem.Chips, (float)leastSinr);
        for (int i = 0; i < _shortlist.Count; i++)
        {
            if (_scores[i] > leastSinr * _gains[i] && !fit.Members.Contains(_shortlist[i]))
            {
                _ranking.Offer(_shortlist[i], _scores[i] / _gains[i]);
            }
        }

        int added = 0;
        foreach (int candidate in _ranking.Finish())
        {
            added += fit.TryAdd(candidate, leastSinr) ? 1 : 0;
        }

        return added;
    }
}
