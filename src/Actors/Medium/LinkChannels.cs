using System.Numerics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Medium;

/// <summary>Draws the channel that a frame meets, and joins channels in a row or side by side.</summary>
internal static class LinkChannels
{
    private static readonly Purpose Fading = new("fading"), ReplyFading = new("fading of replies");

    /// <summary>Lets nothing through.</summary>
    public static LinkChannel Silent { get; } = new([default]);

    public static LinkChannel Draw(Drop drop, FrameKind kind, FrameId frame, int listener, int antenna, LinkOffsets offsets) =>
        drop.Plan.Fading.Draw(KeyOf(drop, kind, frame.Sender, listener), antenna, TimingOf(drop, kind, frame.Start), offsets);

    public static RandomKey KeyOf(Drop drop, FrameKind kind, int sender, int listener) =>
        drop.Key.For(kind.IsReply ? ReplyFading : Fading, Math.Min(sender, listener), Math.Max(sender, listener));

    public static FrameTiming TimingOf(Drop drop, FrameKind kind, long start) =>
        new(start, drop.Plan.Seconds(start), (kind.Samples + kind.SymbolSamples - 1) / kind.SymbolSamples, kind.SymbolSamples);

    /// <summary>Of a channel without delays or shifts.</summary>
    public static Complex FlatGain(LinkChannel channel) => channel.Paths.Aggregate(Complex.Zero, (sum, path) => sum + path.Gain);

    /// <summary>The power at the start of the frame, with the paths of one tap added coherently.</summary>
    public static double Power(LinkChannel channel) => Correlation(channel, channel).Real;

    /// <summary>E[a conj(b)] for white noise of variance 1 behind two channels, at the start of the frame.</summary>
    public static Complex Correlation(LinkChannel one, LinkChannel other)
    {
        Complex sum = 0;
        for (int a = 0; a < one.Paths.Length; a++)
        {
            for (int b = 0; b < other.Paths.Length; b++)
            {
                sum += one.Paths[a].Delay == other.Paths[b].Delay ? one.GainAt(a, 0) * Complex.Conjugate(other.GainAt(b, 0)) : 0;
            }
        }

        return sum;
    }

    public static LinkChannel Sum(IEnumerable<(Complex Factor, LinkChannel Channel)> terms) =>
        Merged(terms.SelectMany(term => term.Channel.Paths.Select(path => path with { Gain = path.Gain * term.Factor })));

    /// <summary>One channel and then another. A shift of the first is delayed by the second, which turns it back.</summary>
    public static LinkChannel Cascade(LinkChannel first, LinkChannel second, WaveformDesign waveform)
    {
        if (first.Paths is [{ Delay: 0, Shift: 0 } flat])
        {
            return second with { Paths = [.. second.Paths.Select(path => path with { Gain = path.Gain * flat.Gain })] };
        }

        // A single carrier is sampled and filtered anew at the relay, so two raised cosines follow each other.
        IEnumerable<ChannelPath> before = waveform is SingleCarrier carrier && !second.Paths.All(path => ChannelPath.IsWhole(path.Delay))
            ? Merged(first.Paths.SelectMany(path => Sampled(path, carrier))).Paths
            : first.Paths;
        return Merged(before.SelectMany(a => second.Paths.Select(b => new ChannelPath(a.Gain * b.Gain * Phasors.Of(-a.Shift * b.Delay), a.Delay + b.Delay, a.Shift + b.Shift))));
    }

    private static IEnumerable<ChannelPath> Sampled(ChannelPath path, SingleCarrier carrier) => ChannelPath.IsWhole(path.Delay) ? [path]
        : Enumerable.Range((int)Math.Floor(path.Delay) - carrier.Reach + 1, 2 * carrier.Reach).Select(delay => path with { Gain = path.Gain * carrier.Response(delay - path.Delay), Delay = delay });

    private static LinkChannel Merged(IEnumerable<ChannelPath> paths) => new(
    [
        .. paths.GroupBy(path => (path.Delay, path.Shift), (place, same) => new ChannelPath(same.Aggregate(Complex.Zero, (sum, path) => sum + path.Gain), place.Delay, place.Shift))
            .OrderBy(path => path.Delay),
    ]);
}
