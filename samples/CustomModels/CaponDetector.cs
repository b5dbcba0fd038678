using MathNet.Numerics.LinearAlgebra;
using NetSim.Phy.Access;
using Complex = System.Numerics.Complex;

namespace CustomModels;

/// <summary>
/// Capon's minimum-variance spectrum as an activity detector. Sequence s carries the power 1 / (s^H R^-1 s), which is
/// what remains of it after the best suppression of all the others.
/// </summary>
internal sealed class CaponDetector : IActivityDetector
{
    private const double DefaultThreshold = 3;

    public void Detect(ActivityProblem problem, ICollection<int> active)
    {
        // Adding the noise once more keeps R invertible when there are few snapshots.
        double noise = problem.NoiseVariance;
        Matrix<Complex> inverse = Matrix<Complex>.Build
            .Dense(problem.Chips, problem.Chips, (row, column) => problem.Covariance(row, column) + (row == column ? noise : 0))
            .Inverse();
        double[] powers = [.. Enumerable.Range(0, problem.Candidates).Select(candidate =>
        {
            var sequence = Vector<Complex>.Build.Dense(problem.Chips, chip => problem.Sequence(chip, candidate));
            return (1 / sequence.ConjugateDotProduct(inverse * sequence).Real) - (2 * noise);
        })];

        int count = problem.ActiveCount ?? powers.Count(power => power > (problem.Threshold ?? DefaultThreshold) * noise);
        foreach (int candidate in Enumerable.Range(0, powers.Length).OrderByDescending(candidate => powers[candidate]).Take(count))
        {
            active.Add(candidate);
        }
    }
}
