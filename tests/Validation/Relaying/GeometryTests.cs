using NetSim.Results;

namespace NetSim.Validation.Tests.Relaying;

public sealed class GeometryTests
{
    private const string AsNoise = "channel.as_noise_below=40 dB", AsSamples = "channel.as_noise_below=-40 dB", InTime = "channel.rendering=samples";

    [Theory]
    [InlineData(AsSamples)]
    [InlineData(AsSamples, InTime)]
    [InlineData(AsSamples, TwoCells.Spread)]
    [InlineData(AsNoise)]
    [InlineData(AsNoise, InTime)]
    [InlineData(AsNoise, TwoCells.Spread)]
    [InlineData(AsNoise, TwoCells.Spread, InTime)]
    public async Task The_interference_between_close_cells_matches_the_link_budget(params string[] settings)
    {
        ResultRow measured = (await TwoCells.RunAsync(1000, [.. settings, "run.duration=20 slots"])).Find("interference_to_noise")!;
        Assert.Equal(TwoCells.Budget(1000), measured.Value, measured.High - measured.Low);
        Assert.InRange(measured.High - measured.Low, 0, 0.2 * measured.Value);
    }

    [Fact]
    public async Task Cells_far_apart_give_the_single_cells_results_and_close_ones_worse()
    {
        // The single cell has a stated SNR, and as a timing offset the 0.8 samples that 500 m take.
        // -22 dBm, 100 dB of loss and 169 dB above the noise density give 47 dB Hz, and a symbol lasts 1 / 15 kHz.
        string[] weak = [TwoCells.Spread, "nodes.sensors.transmit_power=-22 dBm", "run.duration=30 slots"];
        string[] single = [TwoCells.Spread, "run.duration=60 slots", "nodes={ stations: { role: base-station }, sensors: { role: sensor, count: 2, traffic: saturated, offsets: { timing: 0.80055 samples } } }", "channel={ esn0: 5.2391 dB, fading: { type: rayleigh, taps: 2 } }"];
        ResultRow alone = await FrameErrorsAsync(1, single), far = await FrameErrorsAsync(1e6, weak), close = await FrameErrorsAsync(100, weak);
        Assert.Equal(alone.Value, far.Value, double.Hypot(alone.High - alone.Low, far.High - far.Low));
        Assert.InRange(far.High - far.Low, 0, 0.3 * far.Value);
        Assert.True(close.Low > far.High);

        static async Task<ResultRow> FrameErrorsAsync(double metres, string[] settings) => (await TwoCells.RunAsync(metres, settings)).Find("frame_error_rate")!;
    }

    [Fact(Explicit = true)]
    public async Task Seven_cells_gain_from_relays_and_from_PLNC_whatever_counts_as_noise()
    {
        var example = Simulation.FromFile(Repository.File("examples/relay-network.yaml"));
        RunResults usual = await example.RunAsync(cancellation: TestContext.Current.CancellationToken);
        RunResults finer = await example.With("channel.as_noise_below", "-20 dB").RunAsync(cancellation: TestContext.Current.CancellationToken);
        Assert.True(usual.Find("delivery_ratio", 1, "sensors")!.Low > usual.Find("delivery_ratio", 0, "sensors")!.High);
        Assert.True(usual.Find("latency_mean", 2, "sensors")!.High < usual.Find("latency_mean", 1, "sensors")!.Low);

        // A lone event may come or go with any change, and no interval around it holds zero.
        Assert.All(
            usual.Rows.Where(row => row.Events != 1 && double.IsFinite(row.High - row.Low)),
            row => Assert.InRange(finer.Find(row.Metric, row.Point, row.Scope)!.Value, row.Low, row.High));
    }

    [Fact]
    public async Task Power_control_gives_every_sensor_the_error_rate_of_its_aim()
    {
        RunResults results = await Simulation.FromText("""
            nodes:
              station: { role: base-station, position: [0 m, 0 m], receiver: { channel_knowledge: perfect } }
              sensor: { role: sensor, position: { type: disc, radius: 300 m }, traffic: saturated, power_control: { esn0: 3 dB } }
            phy: { payload: 1000 bit, crc: none, code: none, modulation: bpsk, waveform: single-carrier }
            channel: { path_loss: free-space, shadowing: 8 dB, propagation_delay: false }
            run: { duration: 5 slots, replications: 20 }
            """).RunAsync(cancellation: TestContext.Current.CancellationToken);
        double expected = RelayTheory.BitErrors(Math.Pow(10, 0.3));
        Assert.Equal(expected, results.Find("bit_error_rate")!.Value, 4 * Math.Sqrt(expected / 1e5));
    }
}
