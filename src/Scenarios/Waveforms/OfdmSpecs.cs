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
