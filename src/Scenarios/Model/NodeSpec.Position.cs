using NetSim.Scenarios.Geometry;

namespace NetSim.Scenarios.Model;

internal sealed partial record NodeSpec
{
    [Key("Where the nodes are. Random layouts are drawn anew in each replication.")]
    public PositionSpec? Position { get; init; }

    [Check]
    public void CheckTraffic(Checks checks) => Traffic?.CheckGroup(this, checks);
}
