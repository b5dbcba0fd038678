using System.Runtime.InteropServices;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// Fits C = sum of g s s^H + noise I to a sample covariance R by coordinate descent on the cost ln det C + tr(C^-1 R).
/// Each member brings its sequence and the companions of its <see cref="ChipSpace"/>, every one with a power of its own.
/// The noise is fitted too, upwards from its floor, and so takes in whatever no member explains.
/// </summary>
internal sealed partial class CovarianceFit(ActivityProblem problem)
{
    private readonly List<int> _members = [];
    private readonly List<ComplexMatrix> _atoms = [];
    private readonly List<double> _powers = [];
    private readonly ComplexMatrix _model = new();
    private readonly ComplexMatrix _product = new();
    private readonly ComplexMatrix _rows = new();
    private readonly Cholesky _cholesky = new();

    public ActivityProblem Problem => problem;

    /// <summary>The candidates in the fit.</summary>
    public List<int> Members => _members;

    public double Noise { get; private set; }

    /// <summary>C^-1.</summary>
    public ComplexMatrix Inverse { get; } = new();

    private int[] Parents => problem.Dictionary.Space.Parents;

    /// <summary>Begins with no member, and all that was received put down to noise.</summary>
    public void Start()
    {
        _members.Clear();
        _powers.Clear();
        _interferers = 0;
        _rows.Reset(2, problem.Chips);
        Noise = Math.Max(problem.NoiseFloor, problem.SampleCovariance.Trace() / problem.Chips);
        Inverse.SetIdentity(problem.Chips, 1 / Noise);
    }

    /// <summary>Adds a candidate at the power that fits best, unless its SINR would be below the least.</summary>
    public bool TryAdd(int candidate, double leastSinr = double.NegativeInfinity)
    {
        ComplexSpan v = _rows.Row(0), w = _rows.Row(1);
        problem.Dictionary.CopyMatchedFilter(candidate, w);
        RowKernels.Combine(w, Inverse, v);
        double a = RowKernels.Dot(w, v).Real;
        RowKernels.Combine(v, problem.SampleCovariance, w);
        if (RowKernels.Dot(v, w).Real / a < 1 + leastSinr)
        {
            return false;
        }

        Append(candidate);
        Step(_members.Count - 1, 0);
        return true;
    }

    /// <summary>Steps every power once, and returns by how much the cost fell.</summary>
    public double Sweep()
    {
        double gain = 0;
        for (int member = 0; member < _members.Count; member++)
        {
            for (int atom = 0; atom < Parents.Length; atom++)
            {
                gain += Step(member, atom);
            }
        }

        return gain;
    }

    /// <summary>Sets one power to its best value given the others, and returns by how much the cost fell.</summary>
    public double Step(int member, int atom)
    {
        // A companion is no stronger than what it stems from, and of no account while that is within the noise.
        ref double power = ref CollectionsMarshal.AsSpan(_powers)[(member * Parents.Length) + atom];
        double most = atom == 0 ? double.PositiveInfinity : Math.Max(power, Power(member, Parents[atom]));
        if (power == 0 && most < 2 * Noise)
        {
            return 0;
        }

        // With v = C^-1 s, a = s^H v and b = v^H R v, a step d changes the cost by ln(1 + d a) - d b / (1 + d a).
        ComplexSpan v = _rows.Row(0), w = _rows.Row(1);
        double a = Filter(member, atom, v);
        RowKernels.Combine(v, problem.SampleCovariance, w);
        double b = RowKernels.Dot(v, w).Real, step = Math.Clamp((b - a) / (a * a), -power, most - power), factor = 1 + (step * a);
        if (step == 0 || !(a > 0 && factor > 1e-6))
        {
            return 0;
        }

        power += step;
        RowKernels.AddOuter(Inverse, (float)(-step / factor), v, v, conjugate: true);
        return (step * b / factor) - Math.Log(factor);
    }

    /// <summary>Drops the members whose SINR is below the least. <see cref="FitNoise"/> must follow.</summary>
    public int Prune(double leastSinr)
    {
        int before = _members.Count;
        for (int member = before - 1; member >= 0; member--)
        {
            if (Sinr(member) < leastSinr)
            {
                ComplexMatrix spare = _atoms[member];
                _atoms.RemoveAt(member);
                _atoms.Add(spare);
                _members.RemoveAt(member);
                _powers.RemoveRange(member * Parents.Length, Parents.Length);
            }
        }

        return before - _members.Count;
    }

    /// <summary>
    /// Scales the noise by tr(C^-1 R C^-1) / tr(C^-1), which never raises the cost, and works C^-1 out afresh, which
    /// clears the rounding errors of the steps. Returns the factor.
    /// </summary>
    public double FitNoise()
    {
        MatrixProducts.Multiply(Inverse, problem.SampleCovariance, _product);
        double trace = 0, before = Noise;
        for (int row = 0; row < problem.Chips; row++)
        {
            trace += RowKernels.Dot(Inverse.Row(row), _product.Row(row)).Real;
        }

        Noise = Math.Max(problem.NoiseFloor, Noise * trace / Inverse.Trace());
        Refresh();
        return Noise / before;
    }

    /// <summary>C without the sequences, though with the companions, of some members.</summary>
    public void Covariance(ComplexMatrix covariance, ReadOnlySpan<int> without)
    {
        covariance.SetIdentity(problem.Chips, Noise);
        for (int i = 0; i < _interferers; i++)
        {
            RowKernels.AddOuter(covariance, 1, _interference.Row(i), _interference.Row(i), conjugate: true);
        }

        for (int member = 0; member < _members.Count; member++)
        {
            for (int atom = without.Contains(member) ? 1 : 0; atom < Parents.Length; atom++)
            {
                if (Power(member, atom) is > 0 and double power)
                {
                    RowKernels.AddOuter(covariance, (float)power, _atoms[member].Row(atom), _atoms[member].Row(atom), conjugate: true);
                }
            }
        }
    }

    public double Power(int member, int atom = 0) => _powers[(member * Parents.Length) + atom];

    /// <summary>s^H of a member.</summary>
    public ComplexSpan MatchedFilter(int member) => _atoms[member].Row(0);

    /// <summary>Writes s^H C^-1 and returns s^H C^-1 s.</summary>
    public double Filter(int member, int atom, ComplexSpan filter)
    {
        RowKernels.Combine(_atoms[member].Row(atom), Inverse, filter);
        return RowKernels.Dot(_atoms[member].Row(atom), filter).Real;
    }

    /// <summary>At the output of the member's LMMSE filter.</summary>
    public double Sinr(int member)
    {
        double share = Power(member) * Filter(member, 0, _rows.Row(0));
        return share / Math.Max(1 - share, 1e-6);
    }

    private void Append(int candidate)
    {
        if (_atoms.Count == _members.Count)
        {
            _atoms.Add(new ComplexMatrix());
        }

        problem.Dictionary.CopyAtoms(candidate, _atoms[_members.Count]);
        _members.Add(candidate);
        for (int atom = 0; atom < Parents.Length; atom++)
        {
            _powers.Add(0);
        }
    }

    private void Refresh()
    {
        Covariance(_model, []);
        _cholesky.Factor(_model);
        _cholesky.Invert(Inverse);
    }
}
