using NetSim.Actors.Detection;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Runs;

/// <summary>What the actors of one process share of one replication. Any process can build it anew from the scenario.</summary>
/// <param name="Point">The index of the sweep point.</param>
internal sealed record Replication(int Point, Drop Drop)
{
    public ReceiverStock Receivers { get; } = new(Drop);
}
