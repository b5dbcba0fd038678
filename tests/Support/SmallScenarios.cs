namespace NetSim.Tests;

/// <summary>Scenarios whose replications take milliseconds, for tests of everything around the engine.</summary>
internal static class SmallScenarios
{
    /// <summary>Uncoded BPSK frames of 100 bits, each under one Rayleigh fade that the receiver knows.</summary>
    public const string FadingLink = """
        nodes:
          sender: { role: sensor, to: station, traffic: { model: saturated } }
          station: { role: base-station, receiver: { channel_knowledge: perfect } }
        phy:
          payload: 100 bit
          crc: none
          code: { type: none }
          modulation: bpsk
          waveform: { type: single-carrier, symbol_rate: 100 kHz }
        channel:
          esn0: 10 dB
          fading: { type: rayleigh, taps: 1 }

        """;

    /// <summary>Twelve sensors that share eight chips, with the default receiver.</summary>
    public const string SpreadCell = """
        nodes:
          meters: { role: sensor, count: 12, to: station, traffic: { model: bernoulli, probability: 0.2 } }
          station: { role: base-station }
        phy:
          payload: 48 bit
          crc: crc16
          code: { type: convolutional, generators: [31, 33] }
          modulation: dqpsk
          spreading: { type: random-phase, length: 8, hop_every: 12 symbols }
          waveform: { type: cp-ofdm, subcarriers: 64, spacing: 15 kHz, prefix: 2 samples }
        channel:
          esn0: 10 dB
          fading: { type: rayleigh, taps: 2 }

        """;
}
