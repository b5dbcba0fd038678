using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Multiple signal classification: the K sequences with the least energy in the noise subspace of Y Y^H. An unknown K
/// is the number of eigenvalues that stand out of the noise. One dimension is always left to the noise.
/// </summary>
internal sealed class Music : IActivityDetector
{
    private readonly HermitianEigen _eigen = new();
    private readonly ComplexMatrix _projector = new();
    private readonly Ranking _ranking = new();
    private float[] _scores = [];

    public void Detect(ActivityProblem problem, ICollection<int> active)
    {
        if (problem.ActiveCount == 0)
        {
            return;
        }

        ChipSpace space = problem.Dictionary.Space;
        int most = Math.Max(1, problem.Chips - 1), window = 1 + (2 * space.SideSymbols);
        int? known = space.Echoes == 0 ? problem.ActiveCount : null;
        _eigen.Decompose(problem.SampleCovariance, leading: known is null ? problem.Chips : Math.Min(known.Value, Math.Min(most, problem.Snapshots)));
        int signals = known ?? CountSignals(problem);
        int count = Math.Min(problem.ActiveCount ?? ((signals + window - 1) / window), most);
        if (count == 0)
        {
            return;
        }

        // Where pulses overlap in time, a sender's echoes take up dimensions too.
        int dimensions = Math.Min(Math.Clamp(signals, count, count * (1 + space.Echoes)), most);
        _projector.Reset(problem.Chips, problem.Chips);
        for (int i = Math.Min(dimensions, problem.Snapshots); i < problem.Chips; i++)
        {
            RowKernels.AddOuter(_projector, -1, _eigen.Vectors.Row(i), _eigen.Vectors.Row(i), conjugate: true);
        }

        _ranking.Start(count);
        _ranking.OfferAll(problem, problem.Dictionary.QuadraticForms(_projector, ref _scores));
        _ranking.FinishInto(active);
    }

    private int CountSignals(ActivityProblem problem)
    {
        double level = problem.NoiseVariance * ((1 + problem.Threshold) ?? NoiseEstimator.LargestEigenvalue(problem.Chips, problem.Snapshots));
        int count = 0;
        foreach (double value in _eigen.Values)
        {
            count += value > level ? 1 : 0;
        }

        return count;
    }
}
