namespace NetSim.Phy.Access;

/// <summary>Is told who sent, as a bound on what any detector can do.</summary>
internal sealed class GenieDetector : IActivityDetector
{
    public void Detect(ActivityProblem problem, ICollection<int> active)
    {
        foreach (int candidate in problem.Revealed)
        {
            active.Add(candidate);
        }
    }
}
