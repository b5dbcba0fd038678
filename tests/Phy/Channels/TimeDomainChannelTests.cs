using System.Numerics;
using CsCheck;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Tests.Waveforms;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Tests.Channels;

public sealed class TimeDomainChannelTests
{
    private static readonly IWaveform Waveform = new CpOfdm(new Numerology(64, 64, 1), 5).Create(11);
    private static readonly ModulatedGrid Signal = new(Waveform, Signals.Grid(Waveform, 1));

    [Fact]
    public void Whole_delays_follow_the_defining_sum() =>
        Gen.Select(Gen.Int[-900, 900], Gen.Bool).Seeded().Sample(
            (start, perSymbol) =>
            {
                ChannelPath[] paths = [new(0.5, -3, 0), new(new Complex(0.1, 0.7), 4, 0.013), new(-0.3, 4, -0.2)];
                Complex[]? gains = perSymbol ? Signals.ToArray(Signals.Noise(33, 2).Span) : null;
                Complex[] sent = Signals.ToArray(Signal.Samples);
                var buffer = new ComplexBuffer(800);
                TimeDomainChannel.Add(Signal, new LinkChannel(paths, gains, 69), start, buffer.Span);
                Complex[] expected = [.. Enumerable.Range(-start, 800).Select(n => Signals.Sum(3, p =>
                    paths[p].Gain * (gains?[(Math.Clamp(n / 69, 0, 10) * 3) + p] ?? 1) * sent.ElementAtOrDefault(n - (int)paths[p].Delay) * Complex.FromPolarCoordinates(1, Math.Tau * paths[p].Shift * n)))];
                Signals.AssertClose(expected, buffer.Span, 5e-6);
            },
            iter: 30);

    [Fact]
    public void No_bit_depends_on_where_the_buffer_is_cut() =>
        Gen.Select(Gen.Int[-300, 300], Gen.Int[0, 1000].Array[1, 5], Gen.Int[0, 4]).Seeded().Sample(
            (start, cuts, kind) =>
            {
                FadingModel fading = kind switch
                {
                    0 => TappedDelayLine.Rayleigh(3),
                    1 => TappedDelayLine.Rayleigh(2, Redraw.Symbol),
                    2 => new TappedDelayLine([new Tap(0.4, 1)], Redraw.Never, 1e-3),
                    3 => new DelayDopplerPaths(4, 9, 0, Redraw.Frame, 1),
                    _ => new DelayDopplerPaths(4, 9, 1e-3, Redraw.Frame, 1),
                };
                LinkChannel channel = fading.Draw(RandomKey.ForReplication(start, 0), 0, new FrameTiming(0, 0, 11, 69), new LinkOffsets(1, Delay: -2, Shift: kind == 3 ? 0.01 : 0));
                ComplexBuffer whole = Signals.Noise(1000, 3), parts = Signals.Noise(1000, 3);
                TimeDomainChannel.Add(Signal, channel, start, whole.Span);
                int[] edges = [0, .. cuts.Order(), 1000];
                foreach ((int from, int to) in edges.Zip(edges.Skip(1)))
                {
                    TimeDomainChannel.Add(Signal, channel, start - from, parts.Span.Slice(from, to - from));
                }

                Assert.Equal(Signals.ToArray(whole.Span), Signals.ToArray(parts.Span));
            },
            iter: 40);
}
