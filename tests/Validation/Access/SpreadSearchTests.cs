using NetSim.Results;

namespace NetSim.Validation.Tests.Access;

public sealed class SpreadSearchTests
{
    /// <summary>Each sensor sends once, and all start within less than a frame, which lasts 15 or 16 ms.</summary>
    private const string Cell = """
        nodes:
          sensors: { role: sensor, count: 3, to: station, traffic: { model: uniform, start: 9 ms, window: 14 ms } }
          station: { role: base-station }
        phy:
          modulation: dqpsk
          spreading: { length: 12, hop_every: 12 symbols }
          waveform: { type: cp-ofdm, subcarriers: 24, fft_size: 32, spacing: 15 kHz, prefix: 2 samples }
        channel: { esn0: 25 dB, fading: { type: none } }
        sweep:
          nodes.sensors.count: [1, 3]
          phy.spreading.hop_every: [12 symbols, none]
        run: { duration: 25 ms, replications: 2 }
        """;

    [Theory]
    [InlineData("slotted")]
    [InlineData("symbol-aligned")]
    [InlineData("unslotted")]
    public async Task A_lone_frame_and_three_that_overlap_are_each_delivered_once(string timing)
    {
        RunResults results = await Simulation.FromText(Cell).With("nodes.sensors.access.timing", timing).RunAsync(cancellation: TestContext.Current.CancellationToken);
        for (int point = 0; point < 4; point++)
        {
            ResultRow delivered = results.Find("delivery_ratio", point)!;
            Assert.Equal((point < 2 ? 2 : 6, 1.0), ((int)delivered.Trials!, delivered.Value));
            Assert.Equal(0, results.Find("false_alarm_rate", point)!.Value);
        }
    }
}
