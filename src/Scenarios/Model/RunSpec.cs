namespace NetSim.Scenarios.Model;

internal sealed partial record RunSpec : Spec
{
    [Key("For how long packets are created in each replication. Those still under way are then followed to their end.", Required = true, Above = 0)]
    public Duration Duration { get; init; } = Duration.Slots(1);

    [Key("The number of independent drops at each sweep point.", Min = 1, Max = Limits.Replications)]
    public int Replications { get; init; } = 1;

    [Key("Adds replications until a metric is precise enough, in place of a fixed number.")]
    public UntilSpec? Until { get; init; }

    [Check]
    public void CheckStopRule(Checks checks)
    {
        if (Until is not null)
        {
            checks.Refuse(this, "together with 'until'", nameof(Replications));
        }
    }
}

internal sealed partial record UntilSpec : Spec
{
    [Key("The metric to watch, by its name in results.csv.")]
    public string Metric { get; init; } = "frame_error_rate";

    [Key("Stop when half the width of the 95 % interval is at most this share of the value.", Above = 0, Max = 1)]
    public Ratio Precision { get; init; } = new(0.1);

    [Key("Stop here even if the precision has not been reached.", Min = 1, Max = Limits.Replications)]
    public int MaxReplications { get; init; } = 10_000;
}
