using NetSim.Phy.Channels;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Waveforms;

namespace NetSim.Scenarios.Channels;

[Variants("type", Default = "none")]
internal abstract record FadingSpec : Spec
{
    /// <summary>The greatest delay or timing offset, in samples.</summary>
    public const double GreatestDelay = 1 << 20;

    protected const int GreatestPaths = 1000;

    /// <summary>The fading at a waveform's sample rate, or null after an error.</summary>
    public FadingModel? Model(WaveformDesign waveform, Checks checks)
    {
        int errors = checks.ErrorCount;
        FadingModel? model = Build(waveform, checks);
        if (model?.GreatestDelay > GreatestDelay)
        {
            checks.Error(this, null, $"The longest path is delayed by {model.GreatestDelay:G4} samples.", $"Keep delays within {GreatestDelay} samples; check their unit.");
        }

        if (model?.GreatestDoppler > 0.5)
        {
            checks.Error(this, null, "The Doppler shift is more than half the sample rate.", $"Keep it within {new Frequency(waveform.SampleRate / 2)}.");
        }

        if (model is { RedrawsEverySymbol: true } && !waveform.HasSeparateSymbols)
        {
            checks.Error(this, "Redraw", $"The symbols of {waveform.Name} overlap in time, so fading cannot be redrawn for each.", "Use 'redraw: frame', or a Doppler spread.");
        }

        return checks.ErrorCount == errors ? model : null;
    }

    public static double CyclesPerSample(FrequencyShift shift, WaveformDesign waveform) => shift.InHertz(waveform.Spacing) / waveform.SampleRate;

    protected abstract FadingModel? Build(WaveformDesign waveform, Checks checks);
}

[Variant("none", "One path of gain 1.")]
internal sealed record NoFadingSpec : FadingSpec
{
    protected override FadingModel Build(WaveformDesign waveform, Checks checks) => FadingModel.None;
}

[Variant("delay-doppler", "Rayleigh paths of equal mean power, with uniformly drawn delays and Doppler shifts.")]
internal sealed record DelayDopplerSpec : FadingSpec
{
    [Key("The number of paths.", Min = 1, Max = GreatestPaths)]
    public int Paths { get; init; } = 50;

    [Key("Delays are uniform from zero to this.", Min = 0, Units = WaveformSpec.DelayUnits)]
    public Duration MaxDelay { get; init; } = Duration.Symbols(0.1);

    [Key("Doppler shifts are uniform between minus and plus this.", Min = 0)]
    public FrequencyShift MaxDoppler { get; init; }

    [Key("When the paths are drawn anew; with 'symbol', only their gains are, and the rest for each frame.")]
    public Redraw Redraw { get; init; } = Redraw.Frame;

    protected override FadingModel Build(WaveformDesign waveform, Checks checks) =>
        new DelayDopplerPaths(Paths, WaveformSpec.InSamples(MaxDelay, waveform), CyclesPerSample(MaxDoppler, waveform), Redraw, waveform.SampleRate);
}
