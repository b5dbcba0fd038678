namespace NetSim.Actors.Tests;

/// <summary>Small networks with relays that tests vary key by key.</summary>
internal static class Networks
{
    public const string TwoWay = """
        nodes:
          a: { role: terminal, to: b, via: [relay], traffic: saturated }
          b: { role: terminal, to: a, via: [relay], traffic: saturated }
          relay: { role: relay, scheme: plnc }
        """ + Air;

    public const string TwoWayChain = """
        nodes:
          a: { role: terminal, to: b, via: [left, middle, right], traffic: saturated }
          b: { role: terminal, to: a, via: [right, middle, left], traffic: saturated }
          left: { role: relay, scheme: plnc }
          middle: { role: relay, scheme: plnc }
          right: { role: relay, scheme: plnc }
        """ + Air;

    public const string OneRelay = """
        nodes:
          a: { role: sensor, via: [relay], traffic: saturated }
          relay: { role: relay }
          b: { role: base-station }
        """ + Air;

    /// <summary>Two cells that hear each other. Sensors are answered and commanded, some of them through two relays.</summary>
    public const string System = """
        nodes:
          b: { role: base-station, count: 2, position: [[0 m, 0 m], [0 m, 1500 m]], to: a, traffic: { model: periodic, period: 4 slots }, packet_size: 24 bit }
          inner: { role: relay, count: 2, scheme: plnc, position: { x: 600 m, around: b } }
          outer: { role: relay, count: 2, position: { x: 1200 m, around: b } }
          a:
            role: sensor
            count: 24
            position: { type: line, to: [1500 m, 0 m], spread: random, around: b }
            traffic: { model: periodic, period: 20 slots }
            access: { retries: 1, backoff: { window: 4 slots } }
            transmit_power: 5 dBm
            phy: { payload: 32 bit, modulation: dqpsk, spreading: { length: 8, bands: 2, hop_every: 12 symbols } }
        phy:
          payload: 96 bit
          code: { type: convolutional, generators: [5, 7] }
          waveform: { type: cp-ofdm, subcarriers: 16, spacing: 15 kHz, prefix: 4 samples }
        channel: { path_loss: { exponent: 3.3 }, shadowing: 1 dB, fading: { type: rayleigh, taps: 2 } }
        routing: { min_esn0: 13 dB, spatial_reuse: true, min_sir: 10 dB }
        run: { duration: 40 slots, replications: 2 }
        """;

    private const string Air = """

        phy:
          payload: 40 bit
          code: { type: convolutional, generators: [5, 7] }
          waveform: { type: cp-ofdm, subcarriers: 12, fft_size: 16, spacing: 15 kHz, prefix: 4 samples }
        channel: { esn0: 12 dB, fading: { type: rayleigh, taps: 2 } }
        run: { duration: 24 slots, replications: 2 }
        """;
}
