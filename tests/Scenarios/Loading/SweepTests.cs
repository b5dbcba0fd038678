using NetSim.Scenarios.Model;
using static NetSim.Scenarios.Tests.Loading.Loaded;

namespace NetSim.Scenarios.Tests.Loading;

public class SweepTests
{
    private static string Swept(params string[] lines) => $"{Cell}sweep:\n  {string.Join("\n  ", lines)}\n";

    [Fact]
    public void The_last_key_changes_fastest()
    {
        var loaded = new Loaded(Swept("nodes.meters.count: [2, 4]", "channel.esn0: [1 dB, 2 dB, 3 dB]"));
        Assert.Equal(
            [(2, 1.0), (2, 2.0), (2, 3.0), (4, 1.0), (4, 2.0), (4, 3.0)],
            loaded.Points.Select(point => (point.Nodes.Values[0].Count, point.Channel.EsN0!.Value.Db)));
    }

    [Theory]
    [InlineData("channel.esn0: { from: 5 dB, to: 20 dB, step: 5 dB }", "channel.esn0", "dB", "5|10|15|20")]
    [InlineData("Channel.EsN0: { from: 0, to: 0.35, step: 0.1 }", "channel.esn0", "dB", "0|0.1|0.2|0.3")]
    [InlineData("channel.esn0: { from: 2 dB, to: -2 dB, step: -2 dB }", "channel.esn0", "dB", "2|0|-2")]
    [InlineData("channel.esn0: { from: 0 dB, to: 1 dB, points: 3 }", "channel.esn0", "dB", "0|0.5|1")]
    [InlineData("run.duration: { from: 0.5 s, to: 1 s, step: 250 ms }", "run.duration", "s", "0.5|0.75|1")]
    [InlineData("run.duration: [500 ms, 1 s]", "run.duration", "ms", "500|1000")]
    [InlineData("run.duration: [5 slots, 1 s]", "run.duration", "", "5 slots|1 s")]
    [InlineData("nodes.meters.traffic.probability: { from: 1e-3, to: 0.1, points: 5, spacing: log }", "nodes.meters.traffic.probability", "", "0.001|0.00316228|0.01|0.0316228|0.1")]
    [InlineData("nodes.meters.traffic.probability: [5 %, 0.1]", "nodes.meters.traffic.probability", "%", "5|10")]
    [InlineData("nodes.METERS.count: { from: 1, to: 10, points: 4, spacing: log }", "nodes.meters.count", "", "1|2|5|10")]
    [InlineData("nodes.meters.consumption.sending: { from: 0 dBm, to: 6 dBm, step: 3 dB }", "nodes.meters.consumption.sending", "dBm", "0|3|6")]
    [InlineData("nodes.meters.offsets.phase: [0, 45 deg]", "nodes.meters.offsets.phase", "deg", "0|45")]
    [InlineData("nodes.meters.offsets.timing: [0, 5 us]", "nodes.meters.offsets.timing", "us", "0|5")]
    [InlineData("nodes.meters.offsets.timing: [0, 2 samples]", "nodes.meters.offsets.timing", "samples", "0|2")]
    [InlineData("phy.modulation: [BPSK, 16QAM]", "phy.modulation", "", "bpsk|16qam")]
    [InlineData("phy.code: [none, { type: convolutional, generators: [5, 7] }]", "phy.code", "", "none|convolutional")]
    [InlineData("phy.code.generators: [[5, 7], [31, 33]]", "phy.code.generators", "", "[5, 7]|[31, 33]")]
    [InlineData("phy.code.generators[1]: [27, 35]", "phy.code.generators.1", "", "27|35")]
    [InlineData("phy.spreading: [none, { length: 4 }]", "phy.spreading", "", "none|{ length: 4 }")]
    [InlineData("channel.fading.type: [none, Rayleigh]", "channel.fading.type", "", "none|rayleigh")]
    [InlineData("seed: 7", "seed", "", "7")]
    public void A_column_holds_the_bare_number_or_word(string sweep, string key, string unit, string labels)
    {
        var loaded = new Loaded(Swept(sweep));
        SweepAxis axis = Assert.Single(loaded.Axes);

        Assert.Equal((key, unit, labels), (axis.Key, axis.Unit, string.Join('|', axis.Values.Select(value => value.Text))));
        Assert.Equal(axis.Values.Count, loaded.Points.Distinct().Count());
    }

    [Fact]
    public void A_changed_type_keeps_the_keys_that_it_shares_with_the_old_one()
    {
        ScenarioSpec[] points = new Loaded(Swept("channel.fading.type: [none, rice]")).Points;

        Assert.Equal(new Loaded(Cell, "channel.fading=none").Spec, points[0]);
        Assert.Equal(new Loaded(Cell, "channel.fading={ type: rice, taps: 2 }").Spec, points[1]);
    }

    [Fact]
    public void A_key_may_be_meant_for_only_some_of_the_swept_types()
    {
        string text = Swept("channel.fading.type: [rayleigh, rice]").Replace("taps: 2", "taps: 2, k_factor: 3 dB", StringComparison.Ordinal);
        ScenarioSpec[] expected = [new Loaded(Cell).Spec, new Loaded(Cell, "channel.fading={ type: rice, taps: 2, k_factor: 3 dB }").Spec];

        Assert.Equal(expected, new Loaded(text).Points);
        Assert.Equal(expected[0], new Loaded(new Loaded(text, "channel.fading.type=rayleigh").Yaml).Spec);
        Assert.Contains("k_factor: This key does not apply", Mistake(text, "sweep.channel.fading.type=[rayleigh]"), StringComparison.Ordinal);
    }

    [Fact]
    public void Keys_joined_by_commas_step_together()
    {
        string text = Swept("nodes.meters.count, channel.esn0: [[2, 5 dB], [4, 7 dB], [6, 7 dB]]", "seed: [1, 2]");
        static IEnumerable<(int, double, long)> Values(Loaded loaded) => loaded.Points.Select(point => (point.Nodes.Values[0].Count, point.Channel.EsN0!.Value.Db, point.Seed));

        var loaded = new Loaded(text);
        Assert.Equal([(2, 5, 1), (2, 5, 2), (4, 7, 1), (4, 7, 2), (6, 7, 1), (6, 7, 2)], Values(loaded));
        Assert.Equal([("nodes.meters.count", false), ("channel.esn0", true), ("seed", false)], loaded.Axes.Select(axis => (axis.Key, axis.Follows)));
        Assert.Equal(loaded.Points, new Loaded(loaded.Yaml).Points);

        var pinned = new Loaded(text, "nodes.meters.count=9", "seed=3");
        Assert.Equal([(9, 5, 3), (9, 7, 3)], Values(pinned));
        Assert.DoesNotContain(pinned.Axes, axis => axis.Follows);
        Assert.Equal(pinned.Points, new Loaded(pinned.Yaml).Points);
    }

    [Fact]
    public void A_group_inherits_what_is_swept_in_the_top_level_phy()
    {
        ScenarioSpec[] points = new Loaded(Swept("phy.payload: [8 bit, 16 bit]"), "nodes.meters.phy.crc=crc8").Points;
        Assert.Equal(new Loaded(Cell, "phy.payload=16 bit", "phy.crc=crc8").Spec.Phy, points[1].Nodes.Values[0].Phy);
    }

    [Fact]
    public void Setting_a_swept_key_pins_it_and_keeps_its_column_and_unit()
    {
        string text = Swept("run.duration: [10 ms, 20 ms]", "seed: [1, 2]", "channel.esn0: [1, 2]");
        var loaded = new Loaded(ScenarioSource.FromText(text, overrides: ["RUN.duration = 1 s"], seed: 9));

        Assert.Equal(["1000", "9", "1|2"], loaded.Axes.Select(axis => string.Join('|', axis.Values.Select(value => value.Text))));
        Assert.All(loaded.Points, point => Assert.Equal((9, 1.0), (point.Seed, point.Run.Duration.Value)));
    }

    [Fact]
    public void Setting_a_section_pins_the_keys_that_it_states_and_a_key_inside_a_swept_section_goes_into_each_value()
    {
        Assert.Empty(new Loaded(Swept("channel.fading.taps: [1, 2]"), "channel.fading=none").Axes);
        Assert.Equal(2, new Loaded(Swept("channel.fading.taps: [1, 2]"), "channel.fading={ type: rice }").Points.Length);
        Assert.Equal(
            new Loaded(Cell, "channel.fading={ type: rice, taps: 5 }").Spec,
            new Loaded(Swept("channel.fading: [rayleigh, rice]"), "channel.fading.taps=5").Points[1]);
    }

    [Fact]
    public void The_command_line_can_add_replace_and_remove_sweeps()
    {
        Assert.Equal(6, new Loaded(Swept("seed: [1, 2]"), "sweep.channel.esn0=[1, 2, 3]").Points.Length);
        Assert.Equal(3, new Loaded(Swept("seed: [1, 2]"), "sweep.seed={ from: 1, to: 3, step: 1 }").Points.Length);
        Assert.Equal(new Loaded(Cell).Spec, new Loaded(Swept("seed: [4, 5]"), "sweep=none").Spec);
    }

    [Theory]
    [InlineData("nodes.metres.count: [1]", "Nothing in 'nodes' is named 'metres'. Did you mean 'meters'?")]
    [InlineData("esn0: [1]", "Did you mean channel.esn0 or nodes.NAME.power_control.esn0?")]
    [InlineData("channel: { esn0: [1] }", "name a key inside a section by its whole dotted path")]
    [InlineData("seed.x: [1]", "seed holds a value")]
    [InlineData("seed, channel.esn0: [[1, 2], [3]]", "'[3]' is not a row of 2 values.")]
    [InlineData("seed, seed: [[1, 2]]", "seed is already swept.")]
    [InlineData("seed: []", "There are no values to sweep.")]
    [InlineData("channel.esn0: [1 dB, 1.0]", "The value '1' comes twice.")]
    [InlineData("channel.esn0: { from: 1, to: 2, step: 0 }", "The step is zero.")]
    [InlineData("channel.esn0: { from: 1, to: 2, step: dB }", "'dB' is not a number.")]
    [InlineData("channel.esn0: { from: 1, to: 2 }", "A range needs either a step or a number of points.")]
    [InlineData("channel.esn0: { from: 0, to: 2, points: 3, spacing: log }", "needs both ends above zero")]
    [InlineData("run.duration: { from: 1 s, to: 5 slots, step: 1 s }", "'5 slots' cannot be turned into s.")]
    [InlineData("channel.esn0: { from: 1, to: 2, step: 1e-12 }", "the limit is 10,000 sweep points")]
    public void A_wrong_sweep_is_refused_at_its_line(string sweep, string expected)
    {
        string mistake = Mistake(Swept(sweep));
        Assert.StartsWith("cell.yaml:21: sweep.", mistake, StringComparison.Ordinal);
        Assert.Contains(expected, mistake, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("channel.esn0", "--set: 'channel.esn0' is not KEY=VALUE.")]
    [InlineData("channel.esno=3", "--set: channel.esno: There is no key 'esno' in channel. Did you mean 'esn0'?")]
    [InlineData("channel.esn0=3 Hz", "--set: channel.esn0: 'Hz' is not a unit of this level.")]
    [InlineData("phy.code.generators=[5, 7", "--set: phy.code.generators: A bracket that opens here is not closed.")]
    public void A_wrong_override_is_blamed_on_the_command_line(string assignment, string expected) =>
        Assert.StartsWith(expected, Mistake(Cell, assignment), StringComparison.Ordinal);
}
