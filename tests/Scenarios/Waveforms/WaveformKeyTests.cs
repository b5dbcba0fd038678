using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Channels;
using NetSim.Scenarios.Keys;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Scenarios.Tests.Waveforms;

/// <summary>The default waveform has 64 sub-carriers 15 kHz apart, and so 960,000 samples a second.</summary>
public sealed class WaveformKeyTests
{
    [Theory]
    [InlineData("{ type: cp-ofdm, prefix: 0.25 symbols }", 80)]
    [InlineData("{ type: cp-ofdm, fft_size: 128, prefix: 12.5 us }", 152)]
    [InlineData("{ type: zp-ofdm }", 72)]
    [InlineData("{ type: windowed-ofdm, prefix: 4 samples, ramp: 3 samples }", 74)]
    [InlineData("{ type: windowed-ofdm, prefix: 4 samples, ramp: 3 samples, overlap_ramps: true }", 71)]
    [InlineData("{ type: uf-ofdm, filter: half-sine, filter_length: 7 samples }", 70, 256 + 28 - 1)]
    [InlineData("{ type: oqam-fbmc, pulse: egf }", 32)]
    [InlineData("{ type: qam-fbmc, pulse: { type: root-raised-cosine, roll_off: 30 % } }", 64)]
    [InlineData("{ type: cp-fbmc, pulse: half-cosine }", 72)]
    public void A_symbol_has_the_stated_samples_also_when_oversampled(string waveform, int samples, int? oversampled = null)
    {
        ScenarioSpec spec = Load(waveform).Points[0].Spec;
        Assert.Equal(samples, Design(spec).SymbolSamples);
        Assert.Equal(oversampled ?? (4 * samples), spec.Phy.Waveform.Oversampled(4).SymbolSamples);
    }

    [Fact]
    public void A_prefix_between_two_samples_is_rounded_with_a_warning() =>
        Assert.Contains("6.4 samples and is rounded to 6", Assert.Single(Load("{ prefix: 0.1 symbols }").Warnings).ToString(), StringComparison.Ordinal);

    [Theory]
    [InlineData("{ fft_size: 32 }", "none", "{}", "phy.waveform.fft_size", "Use 64 or more")]
    [InlineData("{ prefix: 2 ms }", "none", "{}", "phy.waveform.prefix", "from 0 to 64 samples")]
    [InlineData("{ type: oqam-fbmc, subcarriers: 15 }", "none", "{}", "phy.waveform.subcarriers", "fft_size to 16")]
    [InlineData("{ type: oqam-fbmc, pulse: npr1, overlap_save: { truncation: 40 } }", "none", "{}", "truncation", "at most 31")]
    [InlineData("{ type: uf-ofdm, subband: 64, filter_length: 20 samples }", "none", "{}", "phy.waveform.filter_length", "narrower than its sub-band")]
    [InlineData("gfdm", "{ type: rayleigh, redraw: symbol }", "{}", "channel.fading.redraw", "GFDM overlap")]
    [InlineData("ofdm", "{ type: rayleigh, redraw: symbol, doppler: 5 Hz }", "{}", "channel.fading.doppler", "Jakes")]
    [InlineData("ofdm", "{ type: tdl-a, delay_spread: 300 s }", "{}", "channel.fading", "check their unit")]
    [InlineData("ofdm", "{ type: custom, taps: [] }", "{}", "channel.fading.taps", "0 taps")]
    [InlineData("ofdm", "none", "{ timing: 1 slot }", "offsets.timing", "slots")]
    [InlineData("ofdm", "none", "{ timing: { min: 1 ms, max: 1 sample } }", "offsets.timing.max", "less than the minimum")]
    [InlineData("ofdm", "none", "{ frequency: 1 MHz }", "offsets.frequency", "480 kHz")]
    [InlineData("ofdm", "none", "{ per_frame: phase }", "offsets.per_frame", "no phase offset")]
    public void What_cannot_be_is_refused_by_its_key(string waveform, string fading, string offsets, string key, string words)
    {
        string problem = Assert.Single(Assert.Throws<ScenarioException>(() => Load(waveform, fading, offsets)).Problems).ToString();
        Assert.Contains($"{key}:", problem, StringComparison.Ordinal);
        Assert.Contains(words, problem, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("{ type: rayleigh, taps: 2, tap_spacing: 0.5 samples, decay: 10 dB }", 0.5, 1 / 11.0)]
    [InlineData("{ type: rice, taps: 2, k_factor: 0 dB }", 1, 0.25)]
    [InlineData("{ type: custom, taps: [{ delay: 25 us, power: -10 dB }, { kind: fixed }] }", 24, 1 / 11.0)]
    public void Taps_have_the_stated_profile_and_unit_power(string fading, double delay, double power)
    {
        IReadOnlyList<ProfileTap> profile = Fading(fading).Profile;
        Assert.Equal(2, profile.Count);
        Assert.Equal(1 - power, profile[0].Power, 1e-12);
        Assert.Equal(delay, profile[1].Delay, 1e-9);
        Assert.Equal(power, profile[1].Power, 1e-12);
    }

    [Theory]
    [InlineData("{ type: rayleigh, doppler: 96 Hz }", true)]
    [InlineData("{ type: rayleigh, doppler: 96 Hz, redraw: frame }", false)]
    public void Jakes_fading_runs_on_between_frames_unless_it_is_redrawn(string keys, bool lasts)
    {
        FadingModel fading = Fading(keys);
        ChannelPath[] At(long tick) => fading.Draw(default, 0, new FrameTiming(tick, 0, 1, 1), new LinkOffsets(1)).Paths;
        Assert.Equal(1e-4, fading.GreatestDoppler, 1e-15);
        Assert.Equal(lasts, At(0).SequenceEqual(At(1)));
    }

    [Fact]
    public void Offsets_are_drawn_for_each_device_or_frame_within_their_range()
    {
        const int Draws = 4000;
        ScenarioSpec spec = Load(offsets: "{ timing: { min: -0.125 symbols, max: 25 us }, frequency: { mean: 960 Hz, std: 0.064 spacings }, phase: 90 deg, per_frame: timing }").Points[0].Spec;
        OffsetModel model = spec.Nodes.Values[0].Offsets.Model(Design(spec), new Checks())!;
        RandomKey key = RandomKey.ForReplication(1, 0);
        LinkOffsets[] devices = [.. Enumerable.Range(0, Draws).Select(node => model.Draw(key, node, 0))], frames = [.. Enumerable.Range(0, Draws).Select(start => model.Draw(key, 0, start))];

        OffsetRange range = model.Range;
        Assert.Equal((-8, 24, false), (range.LeastDelay, Math.Round(range.GreatestDelay, 9), range.WholeSampleDelays));
        Assert.All(devices, drawn => Assert.InRange(drawn.Shift, range.LeastShift, range.GreatestShift));
        Assert.All(frames, drawn => Assert.Equal((devices[0].Shift, Math.PI / 2), (drawn.Shift, drawn.Phase)));
        Assert.Equal(8, frames.Average(drawn => drawn.Delay), 4 * 32 / Math.Sqrt(12 * Draws));
        Assert.Equal(1e-3, devices.Average(drawn => drawn.Shift), 4e-3 / Math.Sqrt(Draws));
        Assert.Equal(1e-3, Math.Sqrt(devices.Average(drawn => Math.Pow(drawn.Shift - 1e-3, 2))), 4e-3 / Math.Sqrt(2 * Draws));
    }

    private static WaveformDesign Design(ScenarioSpec spec) => spec.Phy.Waveform.Design(new Checks())!;

    private static FadingModel Fading(string keys)
    {
        ScenarioSpec spec = Load(fading: keys).Points[0].Spec;
        return spec.Channel.Fading.Model(Design(spec), new Checks())!;
    }

    private static Scenario Load(string waveform = "cp-ofdm", string fading = "none", string offsets = "{}") => Scenario.Load(ScenarioSource.FromText(
        $$"""
        nodes:
          sender: { role: sensor, traffic: { model: saturated }, offsets: {{offsets}} }
          station: { role: base-station, receiver: { channel_knowledge: perfect } }
        phy: { waveform: {{waveform}} }
        channel: { esn0: 10 dB, fading: {{fading}} }
        run: { duration: 1 slot }
        """,
        "link.yaml",
        []));
}
