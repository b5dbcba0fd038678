using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Scenarios.Waveforms;

[Variant("qam-fbmc", "Filter-bank multicarrier with complex symbols. It is not orthogonal, and needs an equalizer.")]
internal sealed record QamFbmcSpec : MulticarrierSpec
{
    [Key("The prototype filter.")]
    public PulseSpec Pulse { get; init; } = new GaussianPulseSpec();

    protected override WaveformDesign Build(Numerology numerology, Checks checks) => new Fbmc(numerology, Pulse.Build(), offsetQam: false);
}

[Variant("oqam-fbmc", "Filter-bank multicarrier with real symbols every half symbol.")]
internal sealed record OqamFbmcSpec : MulticarrierSpec
{
    [Key("The prototype filter.")]
    public PulseSpec Pulse { get; init; } = new PhydyasSpec();

    [Key("Receives by overlap-save, with an equalizer on the bins of an FFT over a window about each pulse, in place of the matched filter.")]
    public OverlapSaveSpec? OverlapSave { get; init; }

    protected override WaveformDesign? Build(Numerology numerology, Checks checks)
    {
        if (numerology.FftSize % 2 == 1)
        {
            checks.Error(this, FftSize is null ? nameof(Subcarriers) : nameof(FftSize), "OQAM needs an even FFT size, since its symbols lie half of it apart.", $"Set fft_size to {numerology.FftSize + 1}.");
            return null;
        }

        Pulse pulse = Pulse.Build();
        if (OverlapSave is not { } receiver)
        {
            return new Fbmc(numerology, pulse, offsetQam: true);
        }

        int greatest = ((pulse.Overlap * numerology.FftSize) - 1) / 2;
        if (receiver.Truncation > greatest)
        {
            checks.Error(receiver, nameof(receiver.Truncation), "The filter would have more taps than its pulse has samples.", $"Use at most {greatest}, or a larger fft_size.");
        }

        return new OverlapSaveFbmc(numerology, pulse, receiver.WindowFactor, receiver.Truncation);
    }
}

internal sealed record OverlapSaveSpec : Spec
{
    [Key("The window's length over the pulse's; 1 gives the frequency-spread receiver.", Min = 1, Max = 8)]
    public int WindowFactor { get; init; } = 2;

    [Key("The filter's taps to either side of a sub-carrier, in bins of an FFT as long as the pulse.", Min = 1, Max = 256)]
    public int Truncation { get; init; } = 3;
}

[Variant("gfdm", "Generalized frequency-division multiplexing: circular pulses, and one cyclic prefix for the frame.")]
internal sealed record GfdmSpec : PrefixedSpec
{
    [Key("The prototype filter.")]
    public PulseSpec Pulse { get; init; } = new GaussianPulseSpec();

    [Key("The length of a raised-cosine ramp at each end of the frame.", Min = 0, Units = DelayUnits)]
    public Duration Ramp { get; init; } = Duration.Samples(0);

    [Key("Empty symbols about the frame's edge, which lower its out-of-band power.", Min = 0, Max = 64)]
    public int GuardSymbols { get; init; }

    protected override WaveformDesign Build(Numerology numerology, Checks checks) =>
        new Gfdm(numerology, Pulse.Build(), PrefixSamples(numerology, checks), WholeSamples(Ramp, nameof(Ramp), numerology, checks), GuardSymbols);
}

[Variant("cp-fbmc", "CP-OFDM with every symbol multiplied by a pulse that is cut to its length.")]
internal sealed record CpFbmcSpec : PrefixedSpec
{
    [Key("The prototype filter.")]
    public PulseSpec Pulse { get; init; } = new GaussianPulseSpec();

    protected override WaveformDesign Build(Numerology numerology, Checks checks) => new CpFbmc(numerology, Pulse.Build(), PrefixSamples(numerology, checks));
}
