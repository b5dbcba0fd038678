using System.Numerics;
using System.Text.Json;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Tests.Waveforms;

namespace NetSim.Phy.Tests.Channels;

public sealed class FadingTests
{
    private const int Draws = 10_000;

    // Four standard deviations of a mean of so many terms of variance 1.
    private const double Tolerance = 0.04;

    private static readonly Dictionary<string, TdlProfile> Profiles =
        new() { ["A"] = TdlProfile.A, ["B"] = TdlProfile.B, ["C"] = TdlProfile.C, ["D"] = TdlProfile.D, ["E"] = TdlProfile.E };

    public static TheoryData<string> Names => [.. Profiles.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Tdl_tables_are_those_of_the_standard(string name)
    {
        using JsonDocument table = JsonDocument.Parse(File.ReadAllText(Repository.Shared($"reference/channels/TDL-{name}.json")));
        IEnumerable<double> Column(string key) => table.RootElement.GetProperty(key).EnumerateArray().Select(value => value.GetDouble());
        Assert.Equal(Column("delays").Zip(Column("powers")), Profiles[name].Rows);
        Assert.Equal(table.RootElement.GetProperty("los").GetInt32() == 1, Profiles[name].LineOfSight);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Tdl_draws_have_unit_power_and_the_stated_delay_spread(string name)
    {
        ChannelPath[] paths = [.. Many(new TappedDelayLine(Profiles[name].Taps(7), Redraw.Frame)).SelectMany(channel => channel.Paths)];
        double Moment(int order) => paths.Sum(path => Signals.Power(path.Gain) * Math.Pow(path.Delay, order)) / Draws;
        Assert.Equal(1, Moment(0), Tolerance / 2);
        Assert.Equal(name == "D" ? 0.994 : 1, Math.Sqrt((Moment(2) / Moment(0)) - Math.Pow(Moment(1) / Moment(0), 2)) / 7, Tolerance / 2);
    }

    [Theory]
    [InlineData(0, (int)Redraw.Frame)]
    [InlineData(1e-3, (int)Redraw.Frame)]
    [InlineData(1e-3, (int)Redraw.Never)]
    public void A_rayleigh_tap_has_an_exponential_power(double doppler, int redraw)
    {
        double[] powers = [.. Many(new TappedDelayLine([new Tap(0, 1)], (Redraw)redraw, doppler)).Select(channel => Signals.Power(Response(channel, 0, 0)))];
        Assert.All([0.05, 0.5, 1, 3], level => Assert.Equal(1 - Math.Exp(-level), powers.Count(power => power < level) / (double)Draws, Tolerance / 2));
    }

    [Fact]
    public void Rice_fading_has_the_fourth_moment_of_its_k_factor()
    {
        const double k = 3;
        var fading = new TappedDelayLine([new Tap(0, k / (k + 1), TapKind.LineOfSight), new Tap(0, 1 / (k + 1))], Redraw.Frame);
        double[] powers = [.. Many(fading).Select(channel => Signals.Power(Response(channel, 0, 0)))];
        Assert.Equal(1, powers.Average(), Tolerance);
        Assert.Equal((2 + (4 * k) + (k * k)) / ((1 + k) * (1 + k)), powers.Average(power => power * power), 2 * Tolerance);
    }

    [Fact]
    public void A_jakes_tap_has_the_bessel_autocorrelation_from_frame_to_frame()
    {
        // 10 Hz at 10 kHz. The values of J0 at 1, 2.4048, 3.8317 and 7.0156 are Abramowitz and Stegun's.
        var fading = new TappedDelayLine([new Tap(0, 1)], Redraw.Never, doppler: 1e-3, sampleRate: 1e4);
        LinkChannel[] first = Many(fading);
        foreach ((double argument, double bessel) in new[] { (1, 0.76520), (2.4048, 0), (3.8317, -0.40276), (7.0156, 0.30012) })
        {
            double seconds = argument / (Math.Tau * 10);
            LinkChannel[] later = Many(fading, new FrameTiming(77, seconds, 1, 1));
            Assert.InRange((Correlation(later, first, 0, 0) - bessel).Magnitude, 0, Tolerance);
            Assert.Equal(bessel, fading.TimeCorrelation(seconds * 1e4).Real, 1e-4);
            Assert.InRange((Response(later[0], 0, 0) - Response(first[0], 0, seconds * 1e4)).Magnitude, 0, 1e-9);
        }
    }

    [Fact]
    public void Draws_have_the_stated_correlation_in_time_and_frequency()
    {
        FadingModel[] models =
        [
            new DelayDopplerPaths(10, 6, 2e-3, Redraw.Frame, 1),
            new TappedDelayLine([new Tap(0, 0.4, TapKind.LineOfSight), new Tap(1.5, 0.4), new Tap(4, 0.2, Shift: -1e-3)], Redraw.Frame, doppler: 2e-3),
        ];
        foreach (FadingModel fading in models)
        {
            LinkChannel[] channels = Many(fading);
            Assert.InRange((Correlation(channels, channels, 0, 0) - 1).Magnitude, 0, Tolerance);
            Assert.InRange((Correlation(channels, channels, 0.09, 0) - fading.FrequencyCorrelation(0.09)).Magnitude, 0, Tolerance);
            Assert.InRange((Correlation(channels, channels, 0, 150) - fading.TimeCorrelation(150)).Magnitude, 0, Tolerance);
            Assert.InRange(channels.SelectMany(channel => channel.Paths).Max(path => Math.Abs(path.Shift)) / fading.GreatestDoppler, 0.99, 1);
            Assert.InRange(channels.SelectMany(channel => channel.Paths).Max(path => path.Delay) / fading.GreatestDelay, 0.99, 1);
        }
    }

    [Theory]
    [InlineData((int)Redraw.Symbol, 0, 0)]
    [InlineData((int)Redraw.Frame, 1, 0)]
    [InlineData((int)Redraw.Never, 1, 1)]
    public void Fading_lasts_as_long_as_stated_and_antennas_are_independent(int redraw, double nextSymbol, double nextFrame)
    {
        foreach (FadingModel fading in new FadingModel[] { TappedDelayLine.Rayleigh(2, (Redraw)redraw), new DelayDopplerPaths(3, 2, 0, (Redraw)redraw, 1) })
        {
            var frame = new FrameTiming(0, 0, 2, 10);
            LinkChannel[] first = Many(fading, frame);
            Assert.InRange((Correlation(first, first, 0, 0) - 1).Magnitude, 0, Tolerance);
            Assert.InRange((Correlation(first, first, 0, 10) - nextSymbol).Magnitude, 0, Tolerance);
            Assert.InRange((Correlation(Many(fading, frame with { StartTick = 20 }), first, 0, 0) - nextFrame).Magnitude, 0, Tolerance);
            Assert.InRange(Correlation(Many(fading, frame, antenna: 1), first, 0, 0).Magnitude, 0, Tolerance);
        }
    }

    [Fact]
    public void Offsets_act_on_every_path()
    {
        FadingModel fading = TappedDelayLine.Rayleigh(2);
        RandomKey link = RandomKey.ForReplication(1, 0);
        ChannelPath[] plain = fading.Draw(link, 0, default, new LinkOffsets(1)).Paths, moved = fading.Draw(link, 0, default, new LinkOffsets(2, Math.PI / 2, -0.5, 0.01)).Paths;
        Assert.Equal([(-0.5, 0.01), (0.5, 0.01)], moved.Select(path => (path.Delay, path.Shift)));
        Signals.AssertClose([.. plain.Select(path => path.Gain * new Complex(0, 2))], [.. moved.Select(path => path.Gain)], 1e-12);
    }

    private static LinkChannel[] Many(FadingModel fading, FrameTiming frame = default, int antenna = 0) =>
        [.. Enumerable.Range(0, Draws).Select(draw => fading.Draw(RandomKey.ForReplication(5, draw), antenna, frame, new LinkOffsets(1)))];

    private static Complex Response(LinkChannel channel, double frequency, double time) => Signals.Sum(channel.Paths.Length, path =>
        channel.GainAt(path, (int)time) * Complex.FromPolarCoordinates(1, Math.Tau * ((channel.Paths[path].Shift * time) - (frequency * channel.Paths[path].Delay))));

    private static Complex Correlation(LinkChannel[] moved, LinkChannel[] origin, double frequency, double time) =>
        Signals.Sum(Draws, draw => Response(moved[draw], frequency, time) * Complex.Conjugate(Response(origin[draw], 0, 0))) / Draws;
}
