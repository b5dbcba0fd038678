using NetSim.Phy.Waveforms;

namespace NetSim.Scenarios.Waveforms;

[Variant("ofdm", "Plain OFDM, without a guard time.")]
internal sealed record PlainOfdmSpec : MulticarrierSpec
{
    protected override WaveformDesign Build(Numerology numerology, Checks checks) => new CpOfdm(numerology, 0);
}

[Variant("cp-ofdm", "OFDM with a cyclic prefix.")]
internal sealed record CpOfdmSpec : PrefixedSpec
{
    protected override WaveformDesign Build(Numerology numerology, Checks checks) => new CpOfdm(numerology, PrefixSamples(numerology, checks));
}

[Variant("zp-ofdm", "OFDM with zeros after every symbol in place of the prefix.")]
internal sealed record ZpOfdmSpec : PrefixedSpec
{
    protected override WaveformDesign Build(Numerology numerology, Checks checks) => new ZpOfdm(numerology, PrefixSamples(numerology, checks));
}

[Variant("windowed-ofdm", "CP-OFDM with raised-cosine ramps at both ends of every symbol.")]
internal sealed record WindowedOfdmSpec : PrefixedSpec
{
    [Key("The length of each ramp.", Min = 0, Units = DelayUnits)]
    public Duration Ramp { get; init; } = Duration.Symbols(0.0625);

    [Key("Whether a symbol rises while the one before it falls, which saves one ramp's time.")]
    public bool OverlapRamps { get; init; }

    protected override WaveformDesign Build(Numerology numerology, Checks checks) =>
        new WindowedOfdm(numerology, PrefixSamples(numerology, checks), WholeSamples(Ramp, nameof(Ramp), numerology, checks, least: 1), OverlapRamps);
}

internal enum SubbandFilter
{
    Chebyshev,
    HalfSine,
}

[Variant("uf-ofdm", "Universal-filtered OFDM: a filter for each sub-band, and no prefix.")]
internal sealed record UfOfdmSpec : MulticarrierSpec
{
    private const double LeastResponse = 0.1;

    [Key("The sub-carriers that share a filter.", Min = 1, Max = 256)]
    public int Subband { get; init; } = 12;

    [Key("The filter's shape.")]
    public SubbandFilter Filter { get; init; } = SubbandFilter.Chebyshev;

    [Key("The filter's length. It lengthens every symbol by one sample less than this.", Above = 0, Units = DelayUnits)]
    public Duration FilterLength { get; init; } = Duration.Symbols(0.09375);

    [Key("By how much the Chebyshev filter's side lobes lie below its main lobe.", Min = 15, Max = 120)]
    public Decibels Attenuation { get; init; } = new(40);

    protected override WaveformDesign Build(Numerology numerology, Checks checks)
    {
        if (Filter != SubbandFilter.Chebyshev)
        {
            checks.Refuse(this, "to the half-sine filter", nameof(Attenuation));
        }

        if (Given(nameof(Subband)) && Subband > Subcarriers)
        {
            checks.Error(this, nameof(Subband), $"A sub-band cannot have more than the {Subcarriers} sub-carriers in use.", $"Use at most {Subcarriers}.");
        }

        int taps = WholeSamples(FilterLength, nameof(FilterLength), numerology, checks, least: 1);
        var design = new UfOfdm(numerology, Math.Min(Subband, Subcarriers), Filter == SubbandFilter.Chebyshev ? UfOfdm.Chebyshev(taps, Attenuation.Db) : UfOfdm.HalfSine(taps));
        if (design.LeastResponse < LeastResponse)
        {
            checks.Error(this, nameof(FilterLength), "The filter is narrower than its sub-band: it takes more than 20 dB off a sub-carrier.", "Shorten the filter, or use a smaller 'subband'.");
        }

        return design;
    }
}
