namespace NetSim.Phy.Access;

/// <summary>
/// Decides which of a band's sequences are present in a slot. An instance serves one thread and may keep scratch
/// space, but its answer must depend on the problem alone, or results will vary with the number of threads.
/// </summary>
public interface IActivityDetector
{
    /// <summary>Adds the candidates that it takes to be active to an empty collection.</summary>
    /// <param name="problem">Valid during this call only.</param>
    /// <param name="active">Takes numbers from 0 to <see cref="ActivityProblem.Candidates"/> - 1.</param>
    void Detect(ActivityProblem problem, ICollection<int> active);
}
