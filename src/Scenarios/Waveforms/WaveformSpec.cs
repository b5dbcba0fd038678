using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Scenarios.Waveforms;

[Variants("type", Default = "cp-ofdm")]
internal abstract partial record WaveformSpec : Spec
{
    /// <summary>The units of delays and guard times. A symbol is one over the spacing, without prefix, for every waveform.</summary>
    public const TimeUnits DelayUnits = TimeUnits.Seconds | TimeUnits.Symbols | TimeUnits.Samples;

    /// <summary>The waveform, or null after an error.</summary>
    public WaveformDesign? Design(Checks checks)
    {
        int errors = checks.ErrorCount;
        WaveformDesign? design = Build(checks);
        return checks.ErrorCount == errors ? design : null;
    }

    /// <summary>A waveform without errors at a multiple of its sample rate, which shows its pulses between the samples and beyond its band.</summary>
    public abstract WaveformDesign Oversampled(int factor);

    [Check]
    public void CheckDesign(Checks checks) => Build(checks);

    /// <summary>A time in <see cref="DelayUnits"/> as samples.</summary>
    public static double InSamples(Duration time, WaveformDesign design) => time.InSamples(new TimeBase(design.SampleRate, 0, design.FftSize));

    protected abstract WaveformDesign? Build(Checks checks);
}

[Variant("single-carrier", "One carrier with root-raised-cosine filters, at one sample per symbol.")]
internal sealed record SingleCarrierSpec : WaveformSpec
{
    [Key("Symbols per second.", Min = 1e-3, Max = 1e11)]
    public Frequency SymbolRate { get; init; } = new(100e3);

    [Key("The filters' excess bandwidth. It matters only where a delay is not a whole number of symbols.", Min = 0.05, Max = 1)]
    public Ratio RollOff { get; init; } = new(SingleCarrier.DefaultRollOff);

    public override WaveformDesign Oversampled(int factor) =>
        new Fbmc(new Numerology(1, factor, SymbolRate.Hertz), new RootRaisedCosine(RollOff.Value, 2 * (int)Math.Ceiling(12 / RollOff.Value)), offsetQam: false);

    protected override WaveformDesign Build(Checks checks) => new SingleCarrier(SymbolRate.Hertz, RollOff.Value);
}

internal abstract record MulticarrierSpec : WaveformSpec
{
    private const int GreatestFft = 1 << 14;

    [Key("The number of adjacent sub-carriers in use.", Min = 1, Max = GreatestFft)]
    public int Subcarriers { get; init; } = 64;

    [Key("The distance between sub-carriers.", Min = 1e-3, Max = 1e9)]
    public Frequency Spacing { get; init; } = new(15e3);

    [Key("The sample rate over the spacing; the number of sub-carriers if absent. More leaves a guard band and resolves time more finely.", Min = 1, Max = GreatestFft)]
    public int? FftSize { get; init; }

    private int Size => FftSize ?? Subcarriers;

    public override WaveformDesign Oversampled(int factor) =>
        Build(new Numerology(Subcarriers, factor * Size, Spacing.Hertz), new Checks()) ?? throw new InvalidOperationException("The waveform has errors.");

    protected sealed override WaveformDesign? Build(Checks checks)
    {
        if (FftSize < Subcarriers)
        {
            checks.Error(this, nameof(FftSize), $"An FFT of size {FftSize} cannot hold {Subcarriers} sub-carriers.", $"Use {Subcarriers} or more, or leave the key out.");
            return null;
        }

        return Build(new Numerology(Subcarriers, Size, Spacing.Hertz), checks);
    }

    protected abstract WaveformDesign? Build(Numerology numerology, Checks checks);

    /// <summary>A guard time as whole samples, from <paramref name="least"/> to one symbol.</summary>
    protected int WholeSamples(Duration time, string property, Numerology numerology, Checks checks, int least = 0)
    {
        double exact = time.InSamples(new TimeBase(Size * Spacing.Hertz, 0, Size)), rounded = Math.Round(exact, MidpointRounding.AwayFromZero);
        bool stated = Origin is null || Given(property);
        if (stated && (rounded < least || rounded > Size))
        {
            checks.Error(this, property, $"{time} is {exact:G4} samples.", $"Use from {least} to {Size} samples, which is one symbol.");
        }
        else if (stated && Math.Abs(exact - rounded) > 1e-6)
        {
            checks.Warn(this, property, $"{time} is {exact:0.###} samples and is rounded to {rounded}.", "Give a whole number of samples, or an fft_size at which it is one.");
        }

        return (int)Math.Clamp(rounded, least, Size) * (numerology.FftSize / Size);
    }
}

/// <summary>A multicarrier waveform with a guard time.</summary>
internal abstract record PrefixedSpec : MulticarrierSpec
{
    [Key("The guard time, at most one symbol: the greatest delay that it absorbs. It is rounded to whole samples.", Min = 0, Units = DelayUnits)]
    public Duration Prefix { get; init; } = Duration.Symbols(0.125);

    protected int PrefixSamples(Numerology numerology, Checks checks) => WholeSamples(Prefix, nameof(Prefix), numerology, checks);
}
