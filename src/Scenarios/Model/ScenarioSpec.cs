using NetSim.Scenarios.Geometry;

namespace NetSim.Scenarios.Model;

/// <summary>One point of a scenario: the file with the swept keys set, and without its <c>sweep</c> section.</summary>
internal sealed partial record ScenarioSpec : Spec
{
    public const int CurrentVersion = 1;

    [Key("The version of the scenario format.", Min = 1, Max = CurrentVersion)]
    public int Version { get; init; } = CurrentVersion;

    [Key("The title of the report; the file's name if absent.")]
    public string? Name { get; init; }

    [Key("What the scenario is about, for the report.")]
    public string? Description { get; init; }

    [Key("Every random draw follows from this number.", Min = 0)]
    public long Seed { get; init; } = 1;

    [Key("The groups of nodes, each under a name of your choice.", Required = true)]
    public NameMap<NodeSpec> Nodes { get; init; } = new();

    [Key("How frames are built.")]
    public PhySpec Phy { get; init; } = new();

    [Key("What happens to frames on the air.")]
    public ChannelSpec Channel { get; init; } = new();

    [Key("How long and how often to simulate.", Required = true)]
    public RunSpec Run { get; init; } = new();

    [Check]
    public void CheckGroups(Checks checks)
    {
        long devices = Nodes.Values.Sum(group => (long)group.Count);
        if (devices is 0 or > Limits.Devices)
        {
            checks.Error(this, nameof(Nodes), $"There are {devices:N0} nodes.", $"A scenario has at least one, and the limit is {Limits.Devices:N0}.");
        }

        if (Nodes.IndexOf("all") is >= 0 and var reserved)
        {
            checks.Error(Nodes.Values[reserved], null, "In the results, 'all' stands for the whole network.", "Give the group another name.");
        }

        Placement.Check(Nodes, checks);
        foreach (NodeSpec group in Nodes.Values)
        {
            group.Traffic?.CheckDuration(Run.Duration.Unit == TimeUnits.Seconds ? Run.Duration.Value : double.PositiveInfinity, checks);
        }
    }
}

/// <summary>A group of like nodes.</summary>
internal sealed partial record NodeSpec : Spec;

/// <summary>The physical layer. A node group's own is the top-level one with the group's keys laid over it.</summary>
internal sealed partial record PhySpec : Spec;

internal sealed partial record ChannelSpec : Spec;

internal sealed partial record ReceiverSpec : Spec;
