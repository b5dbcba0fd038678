using NetSim.Results;

namespace NetSim.Validation.Tests.Relaying;

/// <summary>Two stations on a line, each with two sensors 500 m to its side, under a loss of 100 dB at 500 m and an exponent of 3.</summary>
internal static class TwoCells
{
    public const string Spread = "phy.spreading={ length: 8, bands: 2, hop_every: 12 symbols }";

    private const string Scenario = """
        nodes:
          stations: { role: base-station, count: 2, position: { type: line, to: [3 km, 0 m] } }
          sensors: { role: sensor, count: 4, position: { y: 500 m, around: stations }, traffic: saturated, transmit_power: -5 dBm }
        phy: { payload: 64 bit, waveform: { type: cp-ofdm, subcarriers: 16, fft_size: 32, spacing: 15 kHz, prefix: 8 samples } }
        channel:
          path_loss: { exponent: 3, reference_distance: 500 m, reference_loss: 100 dB }
          fading: { type: rayleigh, taps: 2 }
        run: { duration: 50 slots, replications: 16 }
        """;

    /// <summary>The two foreign sensors' power over the noise in 16 sub-carriers, with a noise figure of 5 dB.</summary>
    public static double Budget(double metres) =>
        2 * Math.Pow(10, (-5 - 100 - (30 * Math.Log10(double.Hypot(metres, 500) / 500)) + 174 - 5) / 10) / (16 * 15e3);

    public static Task<RunResults> RunAsync(double metres, params string[] settings) => settings.Select(setting => setting.Split('=', 2))
        .Aggregate(Simulation.FromText(Scenario).With("nodes.stations.position.to.x", FormattableString.Invariant($"{metres} m")), (sofar, pair) => sofar.With(pair[0], pair[1]))
        .RunAsync(null, new RunOptions { Threads = 1 });
}
