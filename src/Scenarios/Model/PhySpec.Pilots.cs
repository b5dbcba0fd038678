using System.Globalization;
using NetSim.Phy.Links.Pilots;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Model;

/// <summary>A number of pilots, <c>none</c>, or <c>auto</c>, which is null.</summary>
internal readonly record struct PilotCount(int? Value) : IScalar<PilotCount>
{
    private const int Most = 1_000_000;

    public static string Kind => "number, none or auto";

    public static PilotCount Parse(string text) => Words.Fold(text) switch
    {
        "auto" => new(null),
        "none" => new(0),
        _ => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) && count <= Most
            ? new PilotCount(count)
            : throw new InputException($"{Words.Quote(text)} is not a number of pilots.", $"Write a whole number up to {Most}, none or auto."),
    };

    public override string ToString() => Value?.ToString(CultureInfo.InvariantCulture) ?? "auto";
}

internal sealed record PilotsSpec : Spec
{
    [Key("How many pilot symbols a frame has. With auto: none where no receiver estimates the channel, otherwise enough for its unknowns.", Shorthand = true)]
    public PilotCount Count { get; init; }

    [Key("Where they lie. If absent: scattered, except that OQAM and a single carrier with echoes get a preamble, or some of each where the channel varies in time.")]
    public PilotPattern? Pattern { get; init; }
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
