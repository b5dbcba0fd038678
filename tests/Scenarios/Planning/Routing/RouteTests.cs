using CsCheck;
using NetSim.Scenarios.Planning;

namespace NetSim.Scenarios.Tests.Planning;

public sealed class RouteTests
{
    /// <summary>Six nodes 1 km apart. A hop has an Es/N0 of 18 dB, and one of twice the length 6 dB.</summary>
    private const string Line = """
        nodes:
          a: { role: terminal, to: b, traffic: saturated, position: [0 m, 0 m] }
          relays: { role: relay, count: 4, position: { type: line, from: [1 km, 0 m], to: [4 km, 0 m] }, transmit_power: 14 dBm }
          b: { role: terminal, position: [5 km, 0 m] }
        phy: { waveform: single-carrier }
        channel: { path_loss: { exponent: 4, reference_distance: 1 km, reference_loss: 115 dB }, propagation_delay: false }
        run: { duration: 10 slots }
        """;

    private const string Chain = """
        nodes:
          a: { role: terminal, to: b, via: [r1, r2, r3, r4], traffic: saturated }
          r1: { role: relay }
          r2: { role: relay }
          r3: { role: relay }
          r4: { role: relay }
          b: { role: terminal }
        channel: { esn0: 10 dB }
        run: { duration: 10 slots }
        """;

    private const string Answers = "nodes.b={ role: terminal, to: a, via: [r4, r3, r2, r1], traffic: saturated }", Reuse = "routing.spatial_reuse=true";
    private const string Amplifies = "nodes.r1.scheme=amplify-and-forward";

    [Theory]
    [InlineData(10, new[] { 0, 1, 2, 3, 4, 5 })]
    [InlineData(-11, new[] { 0, 5 })]
    public void Found_routes_take_the_fewest_hops_that_are_strong_enough(int least, int[] path) =>
        Assert.Equal(path, DropOf(Line, $"routing.min_esn0={least} dB").Routes[0]!.Circuit!.Nodes);

    [Fact]
    public void A_group_in_via_stands_for_its_best_member() =>
        Assert.Equal([0, 3, 5], DropOf(Line, "nodes.a.via=[relays]", "nodes.b.position=[6 km, 0 m]").Routes[0]!.Circuit!.Nodes);

    [Theory]
    [InlineData(Chain, 5)]
    [InlineData(Chain, 3, Reuse)]
    [InlineData(Chain, 10, Answers)]
    [InlineData(Chain, 6, Answers, "nodes.r1.scheme=xor", "nodes.r2.scheme=xor", "nodes.r3.scheme=xor", "nodes.r4.scheme=xor")]
    [InlineData(Chain, 2, Answers, "nodes.r1.scheme=plnc", "nodes.r2.scheme=plnc", "nodes.r3.scheme=plnc", "nodes.r4.scheme=plnc")]
    [InlineData(Line, 3, Reuse, "routing.min_sir=12 dB")]
    [InlineData(Line, 4, Reuse, "routing.min_sir=12.1 dB")]
    [InlineData(Line, 5, Reuse, "routing.min_sir=19.1 dB")]
    public void The_schedule_has_the_phases_that_the_schemes_and_reuse_allow(string scenario, int phases, params string[] overrides) =>
        Assert.Equal(phases, DropOf(scenario, overrides).Timetable.Phases.Count());

    [Fact]
    public void A_faster_hop_has_a_shorter_phase()
    {
        Drop slow = DropOf(Chain), fast = DropOf(Chain, "nodes.r2.phy.modulation=64qam");
        Assert.Equal(slow.Timetable.Cycle - slow.Plan.SlotTicks + fast.Plan.Groups[2].Kind!.Samples, fast.Timetable.Cycle);
        Assert.InRange(fast.Timetable.Cycle, 1, slow.Timetable.Cycle - 1);
    }

    [Fact]
    public void No_node_sends_while_it_listens_and_none_hears_a_stranger() =>
        Gen.Select(Gen.Int[0, 3].Array[4], Gen.Int[1, 3].Array[5], Gen.Bool).Seeded().Sample(
            (schemes, counts, reuses) =>
            {
                string[] words = ["decode-and-forward", "xor", "plnc", "amplify-and-forward"];
                Drop drop = DropOf(Chain, [
                    Answers, $"routing.spatial_reuse={reuses}", $"nodes.a.count={counts[4]}", $"nodes.b.count={counts[4]}",
                    .. schemes.SelectMany((scheme, relay) => (string[])[$"nodes.r{relay + 1}.scheme={words[scheme]}", $"nodes.r{relay + 1}.count={counts[relay]}"])]);
                foreach (IReadOnlyList<Turn> phase in drop.Timetable.Phases)
                {
                    Assert.Distinct(phase.Select(turn => turn.Sender));
                    foreach (StandingListen listen in phase.SelectMany(turn => turn.Hearers).Select(hearer => hearer.Listen))
                    {
                        Assert.DoesNotContain(phase, turn => turn.Sender == listen.Node || (drop.Reaches(turn, listen.Node) && !listen.Branches[0].Contains(turn)));
                    }
                }
            },
            iter: 40,
            threads: 1);

    [Theory]
    [InlineData("loop at 'r1': a -> r1 -> r2 -> r1 -> b", Chain, "nodes.a.via=[r1, r2, r1]")]
    [InlineData("loop: a -> a", Chain, "nodes.a.to=a")]
    [InlineData("'r2' is not a relay", Chain, "nodes.r2.role=base-station")]
    [InlineData("'b' is unreachable from a", Line, "nodes.b.position=[9 km, 0 m]")]
    [InlineData("do not fit the frames of 'r2'", Chain, "nodes.r2.phy.payload=8 bit")]
    [InlineData("their phy differs", Chain, Answers, "nodes.r1.scheme=plnc", "nodes.a.phy.modulation=16qam")]
    [InlineData("does not apply to any node but a sensor", Chain, "nodes.a.access.retries=1")]
    [InlineData("need a guard band", Chain, Amplifies, "nodes.a.offsets.timing=0.5 samples")]
    [InlineData("has one antenna", Chain, Amplifies, "nodes.r1.receiver.antennas=2")]
    [InlineData("needs the true channels", Chain, "nodes.r1.scheme=compute-and-forward")]
    [InlineData("cannot be followed by 'r2'", Chain, Amplifies, "nodes.r2.direct_link=true")]
    [InlineData("neither work in parallel", Chain, "nodes.r1.scheme=plnc", "nodes.r1.parallel=selection")]
    [InlineData("does not apply without channel.path_loss", Chain, "nodes.a.transmit_power=0 dBm")]
    [InlineData("does not apply together with path_loss", Line, "channel.esn0=0 dB")]
    [InlineData("every group needs a position", Line, "nodes.b.position=none")]
    [InlineData("Use slotted timing", Chain, "nodes.a={ role: sensor, via: [r1], traffic: saturated, access: { timing: unslotted } }", "nodes.b.role=base-station")]
    public void What_cannot_work_is_refused_by_name(string reason, string scenario, params string[] overrides) =>
        Assert.Contains(reason, Assert.Throws<ScenarioException>(() => Load(scenario, overrides)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("only decodes and forwards", Chain, "nodes.r1.scheme=plnc")]
    [InlineData("No route passes 'r4'", Chain, "nodes.a.via=[r1, r2, r3]")]
    [InlineData("lost as no_route", Line, "nodes.b.position=[9 km, 0 m]", "channel.shadowing=1 dB")]
    [InlineData("below Shannon's limit", Line, "nodes.a.via=none")]
    [InlineData("never decodes an XOR", Chain, "nodes.r1.receiver.decoder=scd")]
    public void What_may_be_a_mistake_gets_a_warning(string reason, string scenario, params string[] overrides) =>
        Assert.Contains(Load(scenario, overrides).Warnings, warning => warning.Message.Contains(reason, StringComparison.Ordinal));

    private static Scenario Load(string scenario, string[] overrides) => Scenario.Load(ScenarioSource.FromText(scenario, overrides: overrides));

    private static Drop DropOf(string scenario, params string[] overrides) => new(Load(scenario, overrides).Points[0].Plan, 0);
}
