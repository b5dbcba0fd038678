using NetSim.Phy.Links.Pilots;

namespace NetSim.Scenarios.Model;

internal sealed record PilotsSpec : Spec
{
    [Key("How many pilot symbols a frame has. If absent: none where no receiver estimates the channel, otherwise enough for its unknowns.", Shorthand = true, Min = 0, Max = 1_000_000)]
    public int? Count { get; init; }

    [Key("Where they lie. If absent: scattered, except that OQAM and a single carrier with echoes get a preamble, or both if the channel varies in time.")]
    public PilotPattern? Pattern { get; init; }

    /// <summary>The count that the scenario asks for; <c>none</c> asks for 0.</summary>
    public int? Wanted => Count ?? (Given(nameof(Count)) ? 0 : null);
}

internal sealed partial record PhySpec
{
    [Key("The pilots of a frame without spreading.")]
    public PilotsSpec Pilots { get; init; } = new();

    /// <summary>For spread frames.</summary>
    public void RefusePlainKeys(Checks checks)
    {
        checks.Refuse(this, "to spread frames", nameof(Pilots));
        checks.Refuse(Waveform, "to spread frames", nameof(Waveform.Symbols));
    }
}
