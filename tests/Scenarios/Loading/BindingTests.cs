using System.Text;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Traffic;
using NetSim.Scenarios.Units;
using static NetSim.Scenarios.Tests.Loading.Loaded;

namespace NetSim.Scenarios.Tests.Loading;

public class BindingTests
{
    [Fact]
    public void Keys_get_their_values_and_the_rest_their_defaults()
    {
        var cell = new Loaded(Cell);

        Assert.Equal(["meters", "station"], cell.Spec.Nodes.Names);
        Assert.Equal((Role.Sensor, 36, "station"), (cell.Meters.Role, cell.Meters.Count, cell.Meters.To));
        Assert.Equal(new BernoulliTraffic { Probability = new Ratio(0.1) }, cell.Meters.Traffic);
        Assert.Equal(new RunSpec { Duration = Duration.Slots(100), Replications = 1 }, cell.Spec.Run);
        Assert.True(cell.Spec.Run.Given(nameof(RunSpec.Duration)));
        Assert.False(cell.Spec.Run.Given(nameof(RunSpec.Replications)));
    }

    [Theory]
    [InlineData("20 dB", "20dB")]
    [InlineData("20 dB", "20")]
    [InlineData("20 dB", "'+2.0E1 DB'")]
    [InlineData("20 dB", "20\u00A0dB")]
    [InlineData("10.071 kHz", "10071 Hz")]
    [InlineData("10.071 kHz", "10 071 hz")]
    [InlineData("probability: 0.1", "Probability: 10 %")]
    [InlineData("hop_every: 12 symbols", "HOP-EVERY: 12")]
    [InlineData("role: base-station", "ROLE: Base_Station")]
    [InlineData("type: cp-ofdm", "Type: CP-OFDM")]
    [InlineData("count: 36", "count: 3.6e1")]
    [InlineData("run:", "sweep:\nrun:")]
    [InlineData("role: sensor", "<<: { role: sensor, count: 1 }")]
    [InlineData("nodes:", "```yaml\nnodes:")]
    [InlineData("\n", "\r\n")]
    public void Other_spellings_give_the_same_scenario(string old, string replacement) =>
        Assert.Equal(new Loaded(Cell).Spec, new Loaded(Edited(old, replacement)).Spec);

    [Fact]
    public void Letter_case_is_free_throughout()
    {
        ScenarioSpec upper = new Loaded(Cell.ToUpperInvariant()).Spec, lower = new Loaded(Cell).Spec;
        Assert.Equal((lower.Phy, lower.Channel, lower.Run, lower.Nodes.Values[1]), (upper.Phy, upper.Channel, upper.Run, upper.Nodes.Values[1]));
    }

    [Theory]
    [InlineData("count: 36", "cuont: 36", "cell.yaml:4: nodes.meters.cuont: There is no such key here. Did you mean 'count'?")]
    [InlineData("probability", "probabilty", "cell.yaml:6: nodes.meters.traffic.probabilty: There is no such key here. Did you mean 'probability'?")]
    [InlineData("bernoulli", "bernouli", "cell.yaml:6: nodes.meters.traffic.model: 'bernouli' is not a known model. Did you mean 'bernoulli'?")]
    [InlineData("model:", "type:", "cell.yaml:6: nodes.meters.traffic.type: There is no such key here. Did you mean 'model'?")]
    [InlineData("dqpsk", "dqspk", "cell.yaml:12: phy.modulation: 'dqspk' is not a known value. Did you mean 'dqpsk'?")]
    [InlineData("10.071 kHz", "10071", "cell.yaml:14: phy.waveform.spacing: '10071' has no unit. Add one of: Hz, kHz, MHz, GHz.")]
    [InlineData("20 dB", "20 dBm", "cell.yaml:16: channel.esn0: 'dBm' is not a unit of this level. Did you mean 'dB'?")]
    [InlineData("20 dB", "2,5 dB", "cell.yaml:16: channel.esn0: The comma in '2,5 dB' could mark decimals or thousands.")]
    [InlineData("20 dB", "[5 dB, 9 dB]", "cell.yaml:16: channel.esn0: This key takes one value, not a list. To try several, list them under 'sweep'")]
    [InlineData("20 dB", "", "cell.yaml:16: channel.esn0: This key has no value.")]
    [InlineData("0.1", "1.1", "cell.yaml:6: nodes.meters.traffic.probability: '1.1' is out of range. It must be from 0 to 1.")]
    [InlineData("0.1", "0,1", "cell.yaml:6: nodes.meters.traffic.1: There is no such key here. If it is the end of a number: write decimals with a point")]
    [InlineData("0.1", "0.1, window: 1 s", "cell.yaml:6: nodes.meters.traffic.window: This key does not apply to the model 'bernoulli'.")]
    [InlineData("36", "36.5", "cell.yaml:4: nodes.meters.count: '36.5' is not a whole number.")]
    [InlineData("33]", "39]", "cell.yaml:11: phy.code.generators.1: '39' is not an octal number.")]
    [InlineData("    role: sensor\n", "", "cell.yaml:2: nodes.meters.role: This key is missing.")]
    [InlineData("count: 36", "count: 36\n    count: 12", "cell.yaml:5: nodes.meters.count: This key is already set in line 4.")]
    [InlineData("  esn0", "  seed: 2\n  esn0", "cell.yaml:16: channel.seed: There is no such key here. A key of this name is seed; check the indentation.")]
    [InlineData("100 slots", "100 slots\n  replications: 5\n  until: {}", "cell.yaml:20: run.replications: This key does not apply together with 'until'. Remove it.")]
    [InlineData("  station:", "  All:", "cell.yaml:7: nodes.All: In the results, 'all' stands for the whole network.")]
    [InlineData("    count", "\tcount", "cell.yaml:4: This line is indented with a tab")]
    [InlineData("  station:", "\tstation:", "cell.yaml:7: This line is indented with a tab")]
    [InlineData("  fading", "\tfading", "cell.yaml:17: This line is indented with a tab")]
    [InlineData("0.1 }", "0.1", "cell.yaml:6: A bracket that opens here is not closed.")]
    [InlineData("count: 36", "count:36", "cell.yaml:4: A space is missing after the colon.")]
    [InlineData("    count", "     count", "cell.yaml:4: This is not valid YAML")]
    [InlineData("run:", "---\nrun:", "cell.yaml:19: A second YAML document starts here.")]
    public void A_mistake_is_named_with_its_line_key_and_remedy(string old, string replacement, string expected) =>
        Assert.StartsWith(expected, Mistakes(Edited(old, replacement))[^1], StringComparison.Ordinal);

    [Fact]
    public void Every_mistake_is_reported_once_and_in_order_however_many_points_and_groups_share_it()
    {
        string text = new StringBuilder(Cell).Replace("count: 36", "count: many\n    phy: { crc: crc8 }").Replace("to: station", "to: staton").Replace("dqpsk", "dq").Replace("100 slots", "100").ToString()
            + "sweep:\n  channel.esn0: [1 dB, 2 Hz, 3 dB]\n  phy.payload: [8 bit, 16 bit]\n  chanel.carrier: [1 GHz]\n";

        Assert.Equal(
            ["cell.yaml:4: nodes.meters.count", "cell.yaml:6: nodes.meters.to", "cell.yaml:13: phy.modulation", "cell.yaml:20: run.duration", "cell.yaml:22: channel.esn0", "cell.yaml:24: sweep.chanel.carrier"],
            Mistakes(text).Select(mistake => string.Join(": ", mistake.Split(": ")[..2])));
    }

    [Fact]
    public void A_message_cannot_carry_escape_sequences() =>
        Assert.DoesNotContain('\u001B', Mistake(Edited("dqpsk", "\"\\e[2J\"")));

    [Theory]
    [InlineData("{ crc: crc8 }", "phy.crc=crc8")]
    [InlineData("{ waveform: { prefix: 8 samples } }", "phy.waveform.prefix=8 samples")]
    [InlineData("{ waveform: { type: CP-OFDM, prefix: 8 samples } }", "phy.waveform.prefix=8 samples")]
    [InlineData("{ waveform: { type: ofdm } }", "phy.waveform=ofdm")]
    [InlineData("{ code: { generators: [5, 7] } }", "phy.code.generators=[5, 7]")]
    [InlineData("{ code: none }", "phy.code={ type: none }")]
    [InlineData("{ spreading: none }", "phy.spreading=none")]
    public void A_group_s_phy_is_laid_over_the_top_level_one(string own, string sameAtTopLevel)
    {
        var loaded = new Loaded(Cell, $"nodes.meters.phy={own}");

        Assert.Equal(new Loaded(Cell, sameAtTopLevel).Spec.Phy, loaded.Meters.Phy);
        Assert.NotEqual(loaded.Spec.Phy, loaded.Meters.Phy);
        Assert.Equal(new Loaded(Cell).Spec.Phy, loaded.Spec.Phy);
    }

    [Fact]
    public void A_quantity_may_be_fixed_or_drawn()
    {
        var random = NetSim.Phy.Numerics.RandomKey.ForReplication(1, 0).Stream();
        double[] Draws(string phase)
        {
            Keys.Drawn<Angle> drawn = new Loaded(Cell, $"nodes.meters.offsets.phase={phase}").Meters.Offsets!.Phase!;
            return [.. Enumerable.Range(0, 2000).Select(_ => drawn.Draw(ref random, angle => angle.Degrees))];
        }

        Assert.All(Draws("45 deg"), degrees => Assert.Equal(45, degrees));
        Distribution.AssertFollows(Draws("{ min: -10 deg, max: 30 deg }"), degrees => (degrees + 10) / 40);
        Distribution.AssertFollows(Draws("{ mean: 5 deg, std: 2 deg }"), degrees => MathNet.Numerics.Distributions.Normal.CDF(5, 2, degrees));
        Assert.Contains("neither a value nor one whole distribution", Mistake(Cell, "nodes.meters.offsets.phase.min=1 deg"), StringComparison.Ordinal);
    }
}
