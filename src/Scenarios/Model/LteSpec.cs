namespace NetSim.Scenarios.Model;

internal sealed partial record ReceiverSpec
{
    [Key("The parameters of model lte-random-access.")]
    public LteSpec Lte { get; init; } = new();
}

/// <summary>
/// The defaults are the set-up of 3GPP TR 37.868, as listed in Wei, Bianchi and Cheng, "Modeling and Analysis of Random
/// Access Channels With Bursty Arrivals in OFDMA Wireless Networks".
/// </summary>
internal sealed record LteSpec : Spec
{
    [Key("Subframes, of 1 ms, from one random-access slot to the next.", Min = 1, Max = 1000)]
    public int PeriodSubframes { get; init; } = 5;

    [Key("The preambles that a device picks from.", Min = 1, Max = 10_000)]
    public int Preambles { get; init; } = 54;

    [Key("The preambles that a device sends before it gives up.", Min = 1, Max = 1000)]
    public int MaxTransmissions { get; init; } = 10;

    [Key("The length of the window for responses.", Min = 1, Max = 1000)]
    public int ResponseSubframes { get; init; } = 5;

    [Key("The devices granted in each subframe of that window.", Min = 1, Max = 10_000)]
    public int GrantsPerResponse { get; init; } = 3;

    [Key("The back-off is uniform from zero to this.", Min = 0, Max = 1_000_000)]
    public int BackoffSubframes { get; init; } = 20;

    [Key("The probability that a transmission of message 3 or 4 must be repeated.", Min = 0, Max = 1)]
    public Ratio HarqFailure { get; init; } = new(0.1);
}
