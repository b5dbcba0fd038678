using CsCheck;
using NetSim.Actors.Runs;
using NetSim.Results;

namespace NetSim.Actors.Tests.Devices;

public sealed class RelayingTests
{
    private const string Scheme = "nodes.relay.scheme=", Amplifies = Scheme + "amplify-and-forward", Clear = "channel.esn0=60 dB";
    private const string Told = "nodes.b.receiver.channel_knowledge=perfect", Parallel = "nodes.relay.parallel=", Three = "nodes.relay.count=3", Direct = "nodes.relay.direct_link=true";
    private const string Sparse = "traffic={ model: bernoulli, probability: 0.5 }", Fractional = "channel.fading.tap_spacing=0.6 samples";

    public static TheoryData<string, string[]> Topologies => new()
    {
        { Networks.TwoWay, [] },
        { Networks.TwoWay, [Scheme + "xor", "nodes.a.count=3", "nodes.b.count=3", "nodes.relay.count=2", "routing.spatial_reuse=true"] },
        { Networks.TwoWay, [Amplifies, "nodes.a." + Sparse] },
        { Networks.TwoWay, ["nodes.a.offsets.timing=-1 samples", "nodes.a." + Sparse, "nodes.b." + Sparse] },
        { Networks.TwoWay, ["nodes.a.count=2", "nodes.relay.phy.modulation=16qam", "nodes.a.packet_size=16 bit"] },
        { Networks.TwoWayChain, [] },
        { Networks.TwoWayChain, ["nodes.a." + Sparse, "nodes.b." + Sparse] },
        { Networks.TwoWayChain, ["nodes.left.scheme=xor", "nodes.middle.scheme=xor"] },
        { Networks.TwoWayChain, ["nodes.left.scheme=amplify-and-forward", "nodes.middle.scheme=amplify-and-forward", "nodes.right.scheme=decode-and-forward"] },
        { Networks.OneRelay, ["nodes.a.access={ retries: 2, backoff: { window: 2 slots } }"] },
        { Networks.OneRelay, [Three, Parallel + "selection", Direct] },
        { Networks.OneRelay, [Three, Parallel + "combining", Amplifies, Told, "nodes.b.receiver.antennas=2"] },
        { Networks.OneRelay, ["nodes.a.count=2", Direct, "nodes.relay.receiver.antennas=2"] },
    };

    [Theory]
    [MemberData(nameof(Topologies))]
    [InlineData(Networks.OneRelay, new[] { Amplifies, Told, Fractional })]
    [InlineData(Networks.OneRelay, new[] { Amplifies, Told, Fractional, "phy.waveform=single-carrier" })]
    [InlineData(Networks.OneRelay, new[] { Amplifies, "phy.modulation=dqpsk", "phy.spreading={ length: 12 }", "channel.fading.taps=1", "nodes.a.count=3" })]
    [InlineData(Networks.TwoWay, new[] { Amplifies, Told, "phy.waveform={ type: gfdm, subcarriers: 16 }" })]
    public async Task Without_noise_every_packet_arrives_intact(string scenario, string[] settings)
    {
        RunResults results = await Engine.RunAsync(scenario, [.. settings, Clear]);
        Assert.Equal(1, results.Value("delivery_ratio"));
        Assert.Equal(0, results.Events("frame_error_rate"));
    }

    [Theory]
    [MemberData(nameof(Topologies))]
    [InlineData(Networks.System, new string[0])]
    [InlineData(Networks.System, new[] { "nodes.a.access.acknowledgements=ideal", "nodes.inner.scheme=xor", "channel.rendering=samples" })]
    public async Task Results_depend_on_neither_threads_nor_partitions_nor_windows(string scenario, string[] settings)
    {
        RunResults plain = await Engine.RunAsync(scenario, settings);
        Assert.NotEqual(0, plain.Events("delivery_ratio"));
        Assert.Equal(plain.Fingerprint, (await Engine.RunAsync(new EngineOptions(Threads: 3, Partitions: 3, WindowTicks: 77), scenario, settings)).Fingerprint);
    }

    [Fact]
    public Task Every_packet_is_delivered_or_lost_for_a_named_reason() =>
        Gen.Select(Gen.Int[0, 3].Array[3], Gen.Int[1, 2], Gen.Int[1, 3], Gen.Int[3, 20], Gen.Int[2, 12], Gen.Bool, Gen.Bool).Seeded().SampleAsync(
            async (schemes, pairs, queue, decibels, period, checks, reuses) =>
            {
                const int PacketsEach = 6;
                string[] words = ["decode-and-forward", "xor", "plnc", "amplify-and-forward"], relays = ["left", "middle", "right"], ends = ["a", "b"];
                RunResults results = await Engine.RunAsync(
                    Networks.TwoWayChain,
                    [
                        .. relays.Zip(schemes, (relay, scheme) => $"nodes.{relay}.scheme={words[scheme]}"),
                        .. ends.SelectMany(end => (string[])[$"nodes.{end}.count={pairs}", $"nodes.{end}.access.queue={queue}", $"nodes.{end}.traffic={{ model: periodic, period: {period} slots }}"]),
                        $"phy.crc={(checks ? "crc24" : "none")}",
                        $"routing.spatial_reuse={reuses}",
                        $"channel.esn0={decibels} dB",
                        $"run={{ duration: {period * PacketsEach} slots }}",
                    ]);
                Assert.Equal(2 * pairs * PacketsEach, results.Events("delivery_ratio") + Lost(results, "all"));
                Assert.True(!checks || results.Events("lost_corrupted") == 0);
            },
            iter: 25,
            threads: 1);

    [Fact]
    public async Task Sensors_behind_relays_get_commands_and_acknowledgements()
    {
        RunResults results = await Engine.RunAsync(Networks.System, "run.duration=200 slots");
        Assert.Equal(2 * 24 * 10, results.Events("delivery_ratio", "a") + Lost(results, "a"));
        Assert.Equal(2 * 2 * 50, results.Events("delivery_ratio", "b") + Lost(results, "b"));
        Assert.Equal(0, results.Events("lost_corrupted"));
        Assert.All((string[])["a->outer", "outer->inner", "inner->b", "b->inner", "inner->outer", "outer->a"], hop => Assert.InRange(results.Value("frame_error_rate", hop), 0, 0.3));

        // Without acknowledgements every packet would be sent twice.
        Assert.InRange(results.Trials("frame_error_rate", "a"), results.Trials("delivery_ratio", "a"), 1.5 * results.Trials("delivery_ratio", "a"));
    }

    [Theory]
    [InlineData(Networks.OneRelay)]
    [InlineData(Networks.TwoWay)]
    public async Task A_relay_whose_CRC_fails_stays_silent(string scenario)
    {
        RunResults results = await Engine.RunAsync(scenario, "channel.esn0=5 dB", "phy.crc=crc24", "nodes.relay.receiver.channel_knowledge=perfect", "run.duration=100 slots");
        Assert.InRange(results.Value("relay_frame_error_rate"), 0.1, 0.9);
        Assert.Equal(results.Trials("relay_frame_error_rate") - results.Events("relay_frame_error_rate"), results.Trials("frame_error_rate", "relay->b"));
    }

    [Theory]
    [InlineData("decode-and-forward")]
    [InlineData("xor")]
    [InlineData("plnc")]
    public async Task A_packet_that_meets_none_is_forwarded_plainly(string scheme)
    {
        RunResults results = await Engine.RunAsync(Networks.TwoWay, Scheme + scheme, Clear, "nodes.b.traffic={ model: bernoulli, probability: 0 }");
        Assert.Equal(1, results.Value("delivery_ratio", "a"));
        Assert.Equal(2, results.Value("transmissions_per_packet"));
    }

    [Fact]
    public async Task A_chain_of_PLNC_relays_carries_a_packet_each_way_in_two_phases()
    {
        RunResults results = await Engine.RunAsync(Networks.TwoWayChain, Clear);
        Assert.Equal(2 * 24, results.Events("delivery_ratio"));
    }

    [Fact]
    public async Task A_slow_hop_overflows_its_relay()
    {
        // Four packets reach the relay in each cycle, and one leaves.
        RunResults results = await Engine.RunAsync(Networks.OneRelay, Clear, "nodes.a.role=terminal", "nodes.a.packet_size=10 bit", "nodes.a.phy.payload=40 bit", "phy.payload=10 bit", "nodes.relay.access.queue=4", "run.replications=1");
        long cycles = results.Trials("delivery_ratio") / 4;
        Assert.Equal(cycles + 3, results.Events("delivery_ratio"));
        Assert.Equal((3 * cycles) - 3, results.Events("lost_queue_overflow"));
    }

    [Fact]
    public async Task A_frame_overheard_from_another_cell_is_neither_delivered_nor_an_undetected_error()
    {
        // Far more senders than pilots, so that a foreign sender's pilots resemble those of some candidate.
        RunResults results = await Engine.RunAsync("""
            nodes:
              stations: { role: base-station, count: 2, position: [[0 m, 0 m], [100 m, 0 m]] }
              sensors: { role: sensor, count: 400, position: { type: disc, radius: 40 m, around: stations }, traffic: { model: bernoulli, probability: 0.002 } }
            phy: { payload: 40 bit, crc: crc24, code: none, modulation: bpsk, waveform: single-carrier }
            channel: { path_loss: { exponent: 4.5 }, propagation_delay: false }
            run: { duration: 150 slots }
            """);
        Assert.InRange(results.Value("delivery_ratio"), 0.5, 1);
        Assert.Equal(0, results.Events("undetected_error_rate"));
    }

    [Fact]
    public async Task Terminals_that_find_no_route_lose_their_packets_for_that_reason()
    {
        // The far terminal is out of reach. Commands go only to the near one, which has no traffic in the second run.
        const string Scenario = """
            nodes:
              station: { role: base-station, position: [0 m, 0 m], to: terminals, traffic: { model: periodic, period: 4 slots } }
              relay: { role: relay, scheme: plnc, position: [700 m, 0 m] }
              terminals: { role: terminal, count: 2, position: [[1400 m, 0 m], [90 km, 0 m]], traffic: { model: periodic, period: 4 slots }, transmit_power: 27 dBm }
            phy: { payload: 40 bit, waveform: single-carrier }
            channel: { path_loss: log-distance, shadowing: 0.1 dB, propagation_delay: false }
            run: { duration: 20 slots }
            """;
        RunResults both = await Engine.RunAsync(Scenario), down = await Engine.RunAsync(Scenario, "nodes.terminals.traffic=none");
        Assert.Equal((5, 5, 5), (both.Events("lost_no_route"), both.Events("delivery_ratio", "terminals"), both.Events("delivery_ratio", "station")));
        Assert.Equal((5, 5), (down.Events("delivery_ratio"), down.Trials("frame_error_rate", "relay->terminals")));
    }

    private static long Lost(RunResults results, string scope) =>
        results.Rows.Where(row => row.Scope == scope && row.Metric.StartsWith("lost_", StringComparison.Ordinal)).Sum(row => row.Events!.Value);
}
