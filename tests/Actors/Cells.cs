namespace NetSim.Actors.Tests;

/// <summary>Small scenarios that tests vary key by key.</summary>
internal static class Cells
{
    public const string Spread = """
        nodes:
          sensors: { role: sensor, count: 20, traffic: { model: poisson, mean_interval: 12 slots } }
          station: { role: base-station }
        phy:
          payload: 40 bit
          code: { type: convolutional, generators: [5, 7] }
          modulation: dqpsk
          spreading: { type: random-phase, length: 8, hop_every: 12 symbols }
          waveform: { type: cp-ofdm, subcarriers: 32, spacing: 15 kHz, prefix: 2 samples }
        channel: { esn0: 12 dB, fading: { type: rayleigh, taps: 2 } }
        run: { duration: 40 slots, replications: 2 }
        """;

    /// <summary>Frames of 1 ms at a collision receiver.</summary>
    public const string Aloha = """
        nodes:
          sensors: { role: sensor, count: 50, traffic: { model: poisson, mean_interval: 100 ms } }
          station: { role: base-station, receiver: { model: collision } }
        phy: { payload: 100 bit, crc: none, code: none, modulation: bpsk, waveform: { type: single-carrier, symbol_rate: 100 kHz } }
        channel: { esn0: 10 dB }
        run: { duration: 500 ms, replications: 2 }
        """;

    public const string Lte = """
        nodes:
          sensors: { role: sensor, count: 400, traffic: { model: uniform, window: 100 ms } }
          station: { role: base-station, receiver: { model: lte-random-access } }
        run: { duration: 100 ms, replications: 2 }
        """;

    /// <summary>One sender of uncoded BPSK whose receiver knows the channel.</summary>
    public const string Link = """
        nodes:
          sensors: { role: sensor, traffic: saturated }
          station: { role: base-station, receiver: { channel_knowledge: perfect } }
        phy: { payload: 84 bit, crc: crc16, code: none, modulation: bpsk, waveform: { type: single-carrier, symbol_rate: 100 kHz } }
        channel: { esn0: 6 dB }
        run: { duration: 100 slots, replications: 2 }
        """;
}
