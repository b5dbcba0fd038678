using NetSim.Results;

namespace NetSim.Validation.Tests.Links;

public sealed class SearchTests
{
    [Theory]
    [InlineData("single-carrier")]
    [InlineData("{ type: cp-ofdm, subcarriers: 32 }")]
    public async Task Under_each_timing_every_lone_frame_is_delivered_once(string waveform)
    {
        RunResults results = await Simulation.FromText($$"""
            nodes:
              sensor:
                role: sensor
                traffic: { model: poisson, mean_interval: 3 slots }
                offsets: { timing: { min: 0 samples, max: 1 samples }, frequency: { min: -0.01 spacings, max: 0.01 spacings }, per_frame: [timing, frequency] }
              station: { role: base-station }
            phy: { payload: 64 bit, waveform: {{waveform}} }
            channel: { esn0: 35 dB, fading: { type: rayleigh, taps: 2 } }
            sweep:
              nodes.sensor.access.timing: [slotted, symbol-aligned, unslotted]
              nodes.station.receiver.channel_knowledge: [estimated, perfect]
            run: { duration: 60 slots }
            """).RunAsync(cancellation: TestContext.Current.CancellationToken);
        for (int point = 0; point < 6; point++)
        {
            ResultRow errors = results.Find("frame_error_rate", point)!, delivery = results.Find("delivery_ratio", point)!;
            Assert.InRange(errors.Trials!.Value, 8, 40);
            Assert.Equal(0, errors.Events);
            Assert.Equal(errors.Trials, delivery.Events);
            Assert.Equal(0, results.Find("false_alarm_rate", point)?.Events ?? 0);
        }
    }
}
