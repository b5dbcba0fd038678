using System.Runtime.InteropServices;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

internal sealed partial class CovarianceFit
{
    // A slope goes with its sequence. Were it taken for interference, the filter would use it to cancel its own sender.
    private const double CompanionMargin = 4;

    private readonly ComplexMatrix _interference = new();
    private readonly ComplexMatrix _whitened = new();
    private readonly HermitianEigen _eigen = new();
    private readonly NoiseEstimator _noise = new();
    private int _interferers;

    /// <summary>
    /// Fits the given members together with signals of any direction. Those would as gladly explain a member that is
    /// too weak, but cannot make up for one that is too strong, so the powers start from their upper bounds.
    /// </summary>
    public void FitAmidInterference(List<int> members, CaponSpectrum spectrum)
    {
        Start();
        Noise = Math.Max(problem.NoiseFloor, _noise.Estimate(problem.SampleCovariance, problem.Snapshots));
        foreach (int candidate in members)
        {
            Append(candidate);
            Span<double> powers = CollectionsMarshal.AsSpan(_powers)[^Parents.Length..];
            spectrum.Powers(_atoms[_members.Count - 1], powers);
            for (int atom = 1; atom < powers.Length; atom++)
            {
                powers[atom] = Math.Min(CompanionMargin * powers[atom], powers[Parents[atom]] / 2);
            }
        }

        for (int round = 0; round < 2; round++)
        {
            FitInterference();
            Refresh();
            for (int member = 0; member < _members.Count; member++)
            {
                Step(member, 0);
            }
        }

        Refresh();
    }

    /// <summary>The likeliest interference given the rest, U^H U: the eigenvectors of U^-H R U^-1 that stand out of the noise.</summary>
    private void FitInterference()
    {
        _interferers = 0;
        Covariance(_model, []);
        _cholesky.Factor(_model);
        _product.CopyFrom(problem.SampleCovariance);
        _cholesky.Whiten(_product);
        _whitened.SetAdjoint(_product);
        _cholesky.Whiten(_whitened);
        _eigen.Decompose(_whitened);
        MatrixProducts.Multiply(_eigen.Vectors, _cholesky.Upper, _interference);
        double edge = NoiseEstimator.LargestEigenvalue(problem.Chips, problem.Snapshots);
        for (; _interferers < problem.Chips && _eigen.Values[_interferers] > edge; _interferers++)
        {
            RowKernels.Scale(_interference.Row(_interferers), Math.Sqrt(_eigen.Values[_interferers] - 1));
        }
    }
}
