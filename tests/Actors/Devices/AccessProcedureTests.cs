using CsCheck;
using MathNet.Numerics;
using NetSim.Results;

namespace NetSim.Actors.Tests.Devices;

public sealed class AccessProcedureTests
{
    private const string Access = "nodes.sensors.access";

    /// <summary>Of a 100-bit frame of uncoded BPSK at 6 dB.</summary>
    private static readonly double FrameErrorRate = 1 - Math.Pow(1 - (SpecialFunctions.Erfc(Math.Sqrt(Math.Pow(10, 0.6))) / 2), 100);

    [Fact]
    public async Task Retries_deliver_all_but_the_packets_whose_every_frame_fails()
    {
        RunResults results = await Engine.RunAsync(Cells.Link, $"{Access}={{ retries: 1, acknowledgements: ideal, backoff: {{ window: 0 s }} }}", "run.duration=10000 slots");
        AssertShare(FrameErrorRate * FrameErrorRate, results.Events("lost_retry_limit"), results.Trials("delivery_ratio"));
        AssertShare(FrameErrorRate, results.Trials("frame_error_rate") - results.Trials("delivery_ratio"), results.Trials("delivery_ratio"));
    }

    [Fact]
    public async Task A_lost_acknowledgement_costs_a_retry_whose_duplicate_is_removed()
    {
        RunResults results = await Engine.RunAsync(Cells.Link, "channel.esn0=30 dB", "channel.downlink_esn0=0 dB", $"{Access}={{ retries: 50, backoff: {{ window: 0 s }} }}", "run.duration=1000 slots");
        long packets = results.Trials("delivery_ratio"), lostAcknowledgements = results.Events("frame_error_rate", "station->sensors");
        Assert.InRange(lostAcknowledgements, 20, 980);
        Assert.Equal(packets, results.Events("delivery_ratio"));
        Assert.Equal(packets + lostAcknowledgements, results.Trials("frame_error_rate"));
    }

    [Theory]
    [InlineData("uniform", 3 * 3.5)]
    [InlineData("exponential", 3.5 + 7.5 + 15.5)]
    public async Task A_packet_that_never_arrives_is_held_for_its_time_outs_and_back_offs(string type, double meanBackoff)
    {
        const int Slots = 20_000;
        RunResults results = await Engine.RunAsync(Cells.Link, "channel.esn0=-20 dB", "phy.crc=crc24", "phy.payload=76 bit", $"run={{ duration: {Slots} slots }}", $"{Access}={{ retries: 3, acknowledgements: ideal, timeout: 2 slots, backoff: {{ type: {type}, window: 8 slots }} }}");

        // A renewal process: the count's variance is its mean times (deviation / mean)^2 of a cycle, which is below 0.3^2.
        double expected = Slots / ((4 * (1 + 2)) + meanBackoff);
        Assert.Equal(expected, results.Events("lost_retry_limit"), (4 * 0.3 * Math.Sqrt(expected)) + 1);
    }

    [Fact]
    public async Task A_full_queue_loses_packets_as_Erlang_says()
    {
        // With room for only the packet being sent, the loss is a / (1 + a) for a load a, whatever the service time's law.
        RunResults results = await Engine.RunAsync(Cells.Aloha, "nodes.sensors.count=1", "nodes.sensors.traffic.mean_interval=2 ms", $"{Access}={{ timing: unslotted, queue: 1 }}", "run.duration=20 s");
        AssertShare(0.5 / 1.5, results.Events("lost_queue_overflow"), results.Trials("delivery_ratio"));
    }

    [Fact]
    public async Task A_queue_delays_packets_as_Pollaczek_and_Khinchine_say()
    {
        // M/D/1 at a load a: the mean time in the system is 1 + a / (2 (1 - a)) frames.
        RunResults results = await Engine.RunAsync(Cells.Aloha, "nodes.sensors.count=1", "nodes.sensors.traffic.mean_interval=2 ms", $"{Access}.timing=unslotted", "run={ duration: 5 s, replications: 20 }");
        AssertMean(1.5e-3, results.Find("latency_mean")!);
    }

    [Fact]
    public async Task Barring_delays_a_packet_by_a_geometric_number_of_waits()
    {
        RunResults results = await Engine.RunAsync(Cells.Aloha, "nodes.sensors.count=500", "nodes.sensors.traffic={ model: uniform, window: 1000 s }", $"{Access}={{ timing: unslotted, barring: {{ admit: 25 %, wait: 1 s }} }}", "run={ duration: 1000 s, replications: 20 }");
        AssertMean(3.001, results.Find("latency_mean")!);
    }

    [Fact]
    public async Task Age_and_energy_of_a_periodic_sensor_follow_from_its_period_and_frame()
    {
        RunResults results = await Engine.RunAsync(Cells.Aloha, "nodes.sensors.count=1", "nodes.sensors.traffic={ model: periodic, period: 10 ms }", $"{Access}.timing=unslotted", "nodes.sensors.consumption.sending=50 mW", "run.duration=10 s");

        // The age is a sawtooth from 1 to 11 ms, of which only the last tooth in a thousand is cut short.
        Assert.Equal(6e-3, results.Value("age_of_information"), 1e-5);
        Assert.Equal(50e-6, results.Value("energy_per_packet"), 1e-12);
    }

    [Fact]
    public Task Every_packet_is_delivered_or_lost_for_a_named_reason() =>
        Gen.Select(Gen.Bool, OneOf("slotted", "symbol-aligned", "unslotted"), Gen.Int[0, 3], OneOf("ideal", "real"), Gen.Int[1, 3], Gen.Int[1, 12], Gen.Int[1, 3], Gen.Int[0, 15])
            .Seeded().SampleAsync(
                async (spread, timing, retries, acknowledgements, queue, sensors, stations, decibels) =>
                {
                    const int PacketsEach = 5;
                    RunResults results = await Engine.RunAsync(
                        spread ? Cells.Spread : Cells.Aloha,
                        $"{Access}={{ timing: {(spread ? "slotted" : timing)}, retries: {retries}, acknowledgements: {acknowledgements}, queue: {queue} }}",
                        $"nodes.sensors.count={sensors}",
                        $"nodes.station.count={stations}",
                        "nodes.sensors.traffic={ model: periodic, period: 3 slots }",
                        $"channel.esn0={decibels} dB",
                        $"run={{ duration: {3 * PacketsEach} slots }}");
                    long lost = results.Rows.Where(row => row.Scope == "all" && row.Metric.StartsWith("lost_", StringComparison.Ordinal)).Sum(row => row.Events!.Value);
                    Assert.Equal(sensors * PacketsEach, results.Events("delivery_ratio") + lost);
                },
                iter: 40,
                threads: 1);

    private static Gen<string> OneOf(params string[] words) => Gen.Int[0, words.Length - 1].Select(index => words[index]);

    private static void AssertShare(double probability, long events, long trials) =>
        Assert.Equal(probability * trials, events, 4 * Math.Sqrt(trials * probability * (1 - probability)));

    /// <summary>Within about four standard errors, as the replications' own spread gives them, and those small.</summary>
    private static void AssertMean(double expected, ResultRow row)
    {
        Assert.Equal(expected, row.Value, row.High - row.Low);
        Assert.InRange(row.High - row.Low, 0, 0.1 * expected);
    }
}
