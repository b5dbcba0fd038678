namespace NetSim.Results.Tallies;

/// <summary>A node group as the results see it.</summary>
internal sealed record TallyGroup(string Name, string Role, int Count);

/// <summary>What all replications of one sweep point have in common. Times are in ticks.</summary>
/// <param name="Groups">The node groups, indexed by <see cref="Scope.Group"/>.</param>
/// <param name="Hops">The names of the hops, such as <c>source->relay</c>, indexed by <see cref="Scope.Hop"/>.</param>
/// <param name="TicksPerSecond">The rate of the virtual clock.</param>
/// <param name="Duration">How long packets are created.</param>
/// <param name="Slot">A slot, or without slots the longest frame: the time within which errors may well come together.</param>
/// <param name="Bandwidth">The spectrum that the network occupies, in Hz. Zero gives no spectral efficiency.</param>
/// <param name="KeepPackets">Whether to keep a row per packet.</param>
internal sealed record TallyLayout(
    IReadOnlyList<TallyGroup> Groups,
    IReadOnlyList<string> Hops,
    double TicksPerSecond,
    long Duration,
    long Slot,
    double Bandwidth,
    bool KeepPackets = false)
{
    public const string AllName = "all";

    /// <summary>Scopes are numbered: <c>all</c>, then the groups, then the hops.</summary>
    public int ScopeCount => 1 + Groups.Count + Hops.Count;

    public int IndexOf(Scope scope) => scope.Code >= 0 ? scope.Code : Groups.Count - scope.Code;

    public string ScopeName(int index) => index == 0 ? AllName : index <= Groups.Count ? Groups[index - 1].Name : Hops[index - 1 - Groups.Count];
}

/// <summary>Whom a figure is about. What is added to a group also counts for <c>all</c>; what is added to a hop does not.</summary>
internal readonly record struct Scope
{
    private Scope(int code) => Code = code;

    /// <summary>The whole network, for what belongs to no group.</summary>
    public static Scope All => default;

    public int Code { get; }

    public bool IsGroup => Code > 0;

    public static Scope Group(int index) => new(1 + index);

    public static Scope Hop(int index) => new(-1 - index);
}
