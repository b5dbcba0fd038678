using System.Numerics;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Group orthogonal matching pursuit: takes the sequence with the largest sum over snapshots of |s^H r|, projects Y off
/// all those taken, and repeats. It stops at the known count, or when the next would remove no more than noise.
/// </summary>
internal sealed class GroupOmp : IActivityDetector
{
    private readonly ComplexMatrix _projector = new();
    private readonly ComplexMatrix _residual = new();
    private readonly ComplexMatrix _rows = new();
    private readonly ComplexMatrix _outputs = new();
    private readonly List<int> _taken = [];
    private float[] _energies = [];

    public void Detect(ActivityProblem problem, ICollection<int> active)
    {
        int limit = Math.Min(problem.ActiveCount ?? int.MaxValue, Math.Min(problem.Chips, problem.Candidates - problem.Settled.Count));
        double least = problem.ActiveCount is null ? problem.NoiseVariance * (1 + problem.EnergyThreshold) : double.NegativeInfinity;
        _projector.SetIdentity(problem.Chips);
        _residual.CopyFrom(problem.SampleCovariance);
        _rows.Reset(3, problem.Chips);
        _outputs.Reshape(1, problem.Antennas[0].Columns);
        _taken.Clear();
        _taken.AddRange(problem.Settled);
        for (int count = 0; count < limit; count++)
        {
            int best = Strongest(problem);
            if (!ProjectOff(Project(problem, best), least))
            {
                return;
            }

            _taken.Add(best);
            active.Add(best);
        }
    }

    /// <summary>A mean magnitude is at most the root of the mean energy, which the Gram matrix gives, so few need be summed.</summary>
    private int Strongest(ActivityProblem problem)
    {
        Span<float> energies = problem.Dictionary.QuadraticForms(_residual, ref _energies);
        foreach (int candidate in _taken)
        {
            energies[candidate] = float.NegativeInfinity;
        }

        int first = 0;
        for (int candidate = 1; candidate < energies.Length; candidate++)
        {
            first = energies[candidate] > energies[first] ? candidate : first;
        }

        (int best, float most) = (first, MeanMagnitude(problem, first));
        for (int candidate = 0; candidate < energies.Length; candidate++)
        {
            if (energies[candidate] > most * most && candidate != first && MeanMagnitude(problem, candidate) is float mean && mean > most)
            {
                (best, most) = (candidate, mean);
            }
        }

        return best;
    }

    private float MeanMagnitude(ActivityProblem problem, int candidate)
    {
        ComplexSpan filter = Project(problem, candidate), outputs = _outputs.Row(0);
        Vector512<float> sum = default;
        foreach (ComplexMatrix chips in problem.Antennas)
        {
            RowKernels.Combine(filter, chips, outputs);
            for (int start = 0; start < outputs.Length; start += VectorMath.Lanes)
            {
                sum += Vector512.Sqrt(ComplexLanes.Load(outputs, start).Power());
            }
        }

        return VectorMath.Sum(sum) / problem.Snapshots;
    }

    /// <summary>s^H P, with P the projector off the sequences taken.</summary>
    private ComplexSpan Project(ActivityProblem problem, int candidate)
    {
        problem.Dictionary.CopyMatchedFilter(candidate, _rows.Row(0));
        RowKernels.Combine(_rows.Row(0), _projector, _rows.Row(1));
        return _rows.Row(1);
    }

    /// <summary>Takes the direction q out of the projector and of the residual's covariance, if that removes more than the least power.</summary>
    private bool ProjectOff(ComplexSpan q, double least)
    {
        float energy = RowKernels.Energy(q);
        if (energy < 1e-6f)
        {
            return false;
        }

        RowKernels.Scale(q, 1 / Math.Sqrt(energy));
        ComplexSpan w = _rows.Row(2);
        RowKernels.Combine(q, _residual, w);
        double removed = RowKernels.Dot(q, w).Real;
        if (removed <= least)
        {
            return false;
        }

        // (I - q q^H) R (I - q q^H) = R - q w^H - w q^H with w = R q - (q^H R q / 2) q.
        RowKernels.AddScaled(w, new Complex(-removed / 2, 0), q);
        RowKernels.AddOuter(_residual, -1, q, w, conjugate: true);
        RowKernels.AddOuter(_residual, -1, w, q, conjugate: true);
        RowKernels.AddOuter(_projector, -1, q, q, conjugate: true);
        return true;
    }
}
