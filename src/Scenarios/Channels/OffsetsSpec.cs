using NetSim.Phy.Channels;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Waveforms;

namespace NetSim.Scenarios.Channels;

internal enum OffsetKind
{
    Timing,
    Frequency,
    Phase,
}

internal sealed record OffsetsSpec : Spec
{
    [Key("How late a frame is; negative for early. A symbol is one over the spacing, without the prefix.")]
    public Drawn<Duration>? Timing { get; init; }

    [Key("The carrier frequency offset.")]
    public Drawn<FrequencyShift>? Frequency { get; init; }

    [Key("The carrier's phase at the nominal start of each frame.")]
    public Drawn<Angle>? Phase { get; init; }

    [Key("The offsets that are drawn anew for every frame. The others are drawn once for each device and replication.")]
    public ValueList<OffsetKind> PerFrame { get; init; } = [];

    [Check]
    public void CheckOffsets(Checks checks)
    {
        if (Timing is { } timing && new[] { timing.Value, timing.Min, timing.Max, timing.Mean, timing.Std }.Any(time => time?.Unit == TimeUnits.Slots))
        {
            checks.Error(this, nameof(Timing), "A timing offset cannot be given in slots.", "Use seconds, symbols or samples.");
        }

        foreach (OffsetKind kind in PerFrame)
        {
            if (kind switch { OffsetKind.Timing => Timing is null, OffsetKind.Frequency => Frequency is null, _ => Phase is null })
            {
                checks.Error(this, nameof(PerFrame), $"There is no {Words.Of(kind)} offset to draw.", $"Give '{Words.Of(kind)}', or take it off the list.");
            }
        }
    }

    /// <summary>The offsets at a waveform's sample rate, or null after an error.</summary>
    public OffsetModel? Model(WaveformDesign waveform, Checks checks)
    {
        int errors = checks.ErrorCount;
        var model = new OffsetModel(
            Resolve(Timing, OffsetKind.Timing, time => WaveformSpec.InSamples(time, waveform), checks),
            Resolve(Frequency, OffsetKind.Frequency, shift => FadingSpec.CyclesPerSample(shift, waveform), checks),
            Resolve(Phase, OffsetKind.Phase, angle => angle.Radians, checks));
        if (model.Timing.Reach > FadingSpec.GreatestDelay)
        {
            checks.Error(this, nameof(Timing), $"The timing offset reaches {model.Timing.Reach:G4} samples.", $"Keep it within {FadingSpec.GreatestDelay} samples; check its unit.");
        }

        if (model.Frequency.Reach > 0.5)
        {
            checks.Error(this, nameof(Frequency), "The frequency offset reaches beyond half the sample rate.", $"Keep it within {new Frequency(waveform.SampleRate / 2)}.");
        }

        return checks.ErrorCount == errors ? model : null;
    }

    private OffsetDistribution Resolve<T>(Drawn<T>? offset, OffsetKind kind, Func<T, double> resolve, Checks checks)
        where T : struct, IQuantity<T>
    {
        bool perFrame = PerFrame.Contains(kind);
        switch (offset)
        {
            case { Min: { } min, Max: { } max }:
                if (resolve(min) > resolve(max))
                {
                    checks.Error(offset, nameof(offset.Max), $"{max} is less than the minimum, {min}.", "Swap the two.");
                }

                return new OffsetDistribution(resolve(min), resolve(max), Gaussian: false, perFrame);
            case { Std: { } std }:
                return OffsetDistribution.Normal(offset.Mean is { } mean ? resolve(mean) : 0, resolve(std), perFrame);
            default:
                double value = offset?.Value is { } given ? resolve(given) : 0;
                return new OffsetDistribution(value, value);
        }
    }
}
