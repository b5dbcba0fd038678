using NetSim.Phy.Channels;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Waveforms;

namespace NetSim.Scenarios.Channels;

/// <summary>Fading with taps at given delays.</summary>
internal abstract record TappedFadingSpec : FadingSpec
{
    private readonly Redraw? _redraw;

    [Key("When the taps are drawn anew. With a Doppler spread the default is 'never': they evolve from frame to frame.")]
    public Redraw Redraw
    {
        get => _redraw ?? (Doppler.Value > 0 ? Redraw.Never : Redraw.Frame);
        init => _redraw = value;
    }

    [Key("The greatest Doppler shift of a Jakes spectrum: the speed over the wavelength.", Min = 0)]
    public FrequencyShift Doppler { get; init; }

    private bool Contradicts => Redraw == Redraw.Symbol && Doppler.Value > 0;

    [Check]
    public void CheckDoppler(Checks checks)
    {
        if (Contradicts)
        {
            checks.Error(this, nameof(Doppler), "Fading that is redrawn for every symbol cannot have a Jakes spectrum.", "Remove 'doppler' or 'redraw'.");
        }
    }

    protected sealed override FadingModel? Build(WaveformDesign waveform, Checks checks)
    {
        CheckDoppler(checks);
        Tap[] taps = [.. TapsFor(waveform)];
        double total = taps.Sum(tap => tap.Power);
        return Contradicts || taps.Length == 0
            ? null
            : new TappedDelayLine(taps.Select(tap => tap with { Power = tap.Power / total }), Redraw, CyclesPerSample(Doppler, waveform), waveform.SampleRate);
    }

    /// <summary>With powers on any scale.</summary>
    protected abstract IEnumerable<Tap> TapsFor(WaveformDesign waveform);
}

/// <summary>Rayleigh taps at equal distances.</summary>
internal abstract record EvenTapsSpec : TappedFadingSpec
{
    [Key("The number of taps.", Min = 1, Max = GreatestPaths)]
    public int Taps { get; init; } = 1;

    [Key("The delay from one tap to the next.", Above = 0, Units = WaveformSpec.DelayUnits)]
    public Duration TapSpacing { get; init; } = Duration.Samples(1);

    [Key("By how much each tap is weaker than the one before.", Min = 0, Max = 100)]
    public Decibels Decay { get; init; }

    protected override IEnumerable<Tap> TapsFor(WaveformDesign waveform) =>
        Enumerable.Range(0, Taps).Select(tap => new Tap(tap * WaveformSpec.InSamples(TapSpacing, waveform), Math.Pow(Decay.Linear, -tap)));
}

[Variant("rayleigh", "Rayleigh taps at equal distances.")]
internal sealed record RayleighSpec : EvenTapsSpec;

[Variant("rice", "Rayleigh taps at equal distances, and a line of sight with the first.")]
internal sealed record RiceSpec : EvenTapsSpec
{
    [Key("The power of the line of sight over that of all the Rayleigh taps.", Name = "k_factor", Min = -100, Max = 100)]
    public Decibels KFactor { get; init; } = new(10);

    protected override IEnumerable<Tap> TapsFor(WaveformDesign waveform) =>
        base.TapsFor(waveform).Prepend(new Tap(0, KFactor.Linear * base.TapsFor(waveform).Sum(tap => tap.Power), TapKind.LineOfSight));
}

internal abstract record TdlSpec : TappedFadingSpec
{
    [Key("The RMS delay spread, by which the table's delays are scaled.", Min = 0, Units = WaveformSpec.DelayUnits)]
    public Duration DelaySpread { get; init; } = Duration.Seconds(100e-9);

    protected abstract TdlProfile Profile { get; }

    protected override IEnumerable<Tap> TapsFor(WaveformDesign waveform) => Profile.Taps(WaveformSpec.InSamples(DelaySpread, waveform));
}

[Variant("tdl-a", "TDL-A of 3GPP TR 38.901, without a line of sight.")]
internal sealed record TdlASpec : TdlSpec
{
    protected override TdlProfile Profile => TdlProfile.A;
}

[Variant("tdl-b", "TDL-B of 3GPP TR 38.901, without a line of sight.")]
internal sealed record TdlBSpec : TdlSpec
{
    protected override TdlProfile Profile => TdlProfile.B;
}

[Variant("tdl-c", "TDL-C of 3GPP TR 38.901, without a line of sight.")]
internal sealed record TdlCSpec : TdlSpec
{
    protected override TdlProfile Profile => TdlProfile.C;
}

[Variant("tdl-d", "TDL-D of 3GPP TR 38.901, with a line of sight.")]
internal sealed record TdlDSpec : TdlSpec
{
    protected override TdlProfile Profile => TdlProfile.D;
}

[Variant("tdl-e", "TDL-E of 3GPP TR 38.901, with a line of sight.")]
internal sealed record TdlESpec : TdlSpec
{
    protected override TdlProfile Profile => TdlProfile.E;
}

[Variant("custom", "The taps of a list.")]
internal sealed record CustomFadingSpec : TappedFadingSpec
{
    [Key("The taps. Their powers are scaled to add up to 1.", Required = true)]
    public ValueList<TapSpec> Taps { get; init; } = [];

    [Check]
    public void CheckTaps(Checks checks)
    {
        if (Taps.Count is 0 or > GreatestPaths)
        {
            checks.Error(this, nameof(Taps), $"The list has {Taps.Count} taps.", $"Give from 1 to {GreatestPaths}, as in [{{ delay: 0 us }}, {{ delay: 1 us, power: -3 dB }}].");
        }
    }

    protected override IEnumerable<Tap> TapsFor(WaveformDesign waveform) => Taps.Select(tap =>
        new Tap(WaveformSpec.InSamples(tap.Delay, waveform), tap.Power.Linear, tap.Kind, tap.Phase.Radians, CyclesPerSample(tap.Shift, waveform)));
}

internal sealed record TapSpec : Spec
{
    [Key("The tap's delay.", Min = 0, Units = WaveformSpec.DelayUnits)]
    public Duration Delay { get; init; } = Duration.Zero;

    [Key("Its mean power, relative to the other taps.", Min = -200, Max = 200)]
    public Decibels Power { get; init; }

    [Key("Whether its gain is Gaussian, of constant magnitude and random phase, or not random at all.")]
    public TapKind Kind { get; init; } = TapKind.Rayleigh;

    [Key("The phase of a fixed tap.")]
    public Angle Phase { get; init; }

    [Key("A Doppler shift of its own.")]
    public FrequencyShift Shift { get; init; }

    [Check]
    public void CheckPhase(Checks checks)
    {
        if (Kind != TapKind.Fixed)
        {
            checks.Refuse(this, "to a tap whose phase is random", nameof(Phase));
        }
    }
}
