using NetSim.Scenarios.Channels;
using NetSim.Scenarios.Waveforms;

namespace NetSim.Scenarios.Model;

internal sealed partial record PhySpec
{
    [Key("How symbols become samples.")]
    public WaveformSpec Waveform { get; init; } = new CpOfdmSpec();
}

internal sealed partial record ChannelSpec
{
    [Key("The paths of every link. Their mean power is 1, and links and antennas fade independently.")]
    public FadingSpec Fading { get; init; } = new NoFadingSpec();
}

internal sealed partial record NodeSpec
{
    [Key("By how much the nodes' frames are off in time, frequency and phase.")]
    public OffsetsSpec Offsets { get; init; } = new();
}
