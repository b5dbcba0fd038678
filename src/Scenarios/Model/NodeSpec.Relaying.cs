namespace NetSim.Scenarios.Model;

internal enum RelayScheme
{
    DecodeAndForward,
    Xor,
    Plnc,
    AmplifyAndForward,
    ComputeAndForward,
}

internal enum ParallelRelays
{
    None,
    Selection,
    Combining,
}

internal enum Amplification
{
    Variable,
    Fixed,
}

internal sealed partial record NodeSpec
{
    public const string FoundRoutes = "auto";

    [Key("The groups of relays that packets pass, in order; each stands for one of its members. 'none' is the direct link. 'auto' finds routes by link budget, and is the direct link without channel.path_loss.")]
    public ValueList<string> Via { get; init; } = [FoundRoutes];

    [Key("What a relay does. A two-way exchange takes four phases under decode-and-forward, three under xor, and two under plnc or amplify-and-forward.")]
    public RelayScheme Scheme { get; init; } = RelayScheme.DecodeAndForward;

    [Key("Makes all relays of the group serve a route side by side: the one with the best channels forwards, or each does in its own phase and the next node combines them.")]
    public ParallelRelays Parallel { get; init; } = ParallelRelays.None;

    [Key("Whether the node after this relay also listens to those before it, and combines what it hears from both.")]
    public bool DirectLink { get; init; }

    [Key("Whether an amplifying relay scales each frame by the power that it measures, or by the mean power of its link.")]
    public Amplification Amplification { get; init; } = Amplification.Variable;

    [Key("The size of the packets that a terminal or base station creates. A frame carries as many as fit its payload. If absent: that payload.", Min = 1, Max = 1_000_000)]
    public DataSize? PacketSize { get; init; }

    /// <summary>Whether it passes on signals or whole frames at once, where other relays queue packets.</summary>
    public bool Repeats => Role == Role.Relay && (Scheme is RelayScheme.AmplifyAndForward or RelayScheme.ComputeAndForward || Cooperates);

    /// <summary>Whether the next node may hear more than this one relay.</summary>
    public bool Cooperates => Parallel != ParallelRelays.None || DirectLink || Scheme == RelayScheme.ComputeAndForward;
}

internal sealed partial record ScenarioSpec
{
    [Key("How routes are found, and how relays and terminals share time.")]
    public RoutingSpec Routing { get; init; } = new();
}

internal sealed record RoutingSpec : Spec
{
    [Key("The mean Es/N0 that a link from a relay or terminal needs to be part of a route found by link budget.", Name = "min_esn0", Min = -100, Max = 100)]
    public Decibels MinEsN0 { get; init; } = new(10);

    [Key("Whether hops that do not disturb each other share a phase of the schedule.")]
    public bool SpatialReuse { get; init; }

    [Key("Under spatial reuse, how far every hop's mean power must stay above the sum of the others in its phase.", Min = -100, Max = 200)]
    public Decibels MinSir { get; init; } = new(20);
}
