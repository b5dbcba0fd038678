using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Planning;

namespace NetSim.Scenarios.Channels;

/// <summary>The offsets of a group's devices: in samples, in cycles per sample and in radians.</summary>
internal sealed record OffsetModel(OffsetDistribution Timing, OffsetDistribution Frequency, OffsetDistribution Phase)
{
    private static readonly Purpose TimingDraws = new("timing offset"), FrequencyDraws = new("frequency offset"), PhaseDraws = new("phase offset");

    public static OffsetModel None { get; } = new(default, default, default);

    public OffsetRange Range =>
        new(Timing.Least, Timing.Greatest, Timing.Least == Timing.Greatest && ChannelPath.IsWhole(Timing.Least), Frequency.Least, Frequency.Greatest);

    /// <param name="key">The replication's.</param>
    public LinkOffsets Draw(RandomKey key, int node, long frameStart) => new(
        Amplitude: 1,
        Phase.Draw(key, PhaseDraws, node, frameStart),
        Timing.Draw(key, TimingDraws, node, frameStart),
        Frequency.Draw(key, FrequencyDraws, node, frameStart));
}
