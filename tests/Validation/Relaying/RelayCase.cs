using NetSim.Results;

namespace NetSim.Validation.Tests.Relaying;

/// <summary>A scenario and what theory says of one of its results. The tests and the validation page run the same ones.</summary>
/// <param name="Slots">In a replication.</param>
/// <param name="Replications">For a quick test.</param>
internal sealed record RelayCase(string Name, double Expected, string Metric, string Scenario, int Slots, int Replications, params string[] Settings)
{
    private const string Uncoded = """

        phy: { payload: 1000 bit, crc: none, code: none, modulation: bpsk, waveform: { type: single-carrier, symbol_rate: 100 kHz } }
        run: { duration: 1 slots }
        """;

    private const string Told = "receiver: { channel_knowledge: perfect }";

    private const string OneRelay = $$"""
        nodes:
          source: { role: sensor, via: [first], traffic: saturated }
          first: { role: relay, {{Told}} }
          station: { role: base-station, {{Told}} }
        channel: { esn0: 10 dB }
        """ + Uncoded;

    private const string TwoWay = $$"""
        nodes:
          a: { role: terminal, to: b, via: [first], traffic: saturated, position: [-1414.2136 m, 0 m], {{Told}} }
          b: { role: terminal, to: a, via: [first], traffic: saturated, position: [1 km, 0 m], {{Told}} }
          first: { role: relay, position: [0 m, 0 m], {{Told}} }
        channel: { esn0: 10 dB }
        """ + Uncoded;

    private const string Rayleigh = "channel.fading={ type: rayleigh, taps: 1 }", Amplifies = "nodes.first.scheme=amplify-and-forward", Bits = "bit_error_rate";
    private const string Second = $"nodes.second={{ role: relay, {Told} }}", ViaBoth = "nodes.source.via=[first, second]";

    // 14 dBm is 133 dB above the noise in 100 kHz, so a link of 1 km has an SNR of 20, and one of 1.414 km of 10.
    private static readonly string[] UnequalLinks =
    [
        "channel={ path_loss: { exponent: 2, reference_distance: 1 km, reference_loss: 119.9897 dB }, propagation_delay: false }", "nodes.first.transmit_power=14 dBm", Amplifies,
    ];

    public string Scope { get; init; } = "all";

    public static IReadOnlyList<RelayCase> ClosedForms { get; } =
    [
        new("Outage of two decoding hops, means 100 and 200, as frame error rate", RelayTheory.ChainOutage(RelayTheory.Waterfall(100), 100, 200), "frame_error_rate", OneRelay, 1000, 16, Rayleigh, "phy.payload=100 bit", "channel.esn0=20 dB", "nodes.first.gain=3.0103 dB"),
        new("Three decoding hops in Rayleigh fading, mean 10", RelayTheory.ChainBitErrors(10, 10, 10), Bits, OneRelay, 600, 16, Rayleigh, "phy.payload=100 bit", Second, ViaBoth),
        new("Three amplifying hops of 10, 20 and 5", RelayTheory.BitErrors(RelayTheory.AmplifiedSnr(10, 20, 5)), Bits, OneRelay, 60, 16, Second, ViaBoth, Amplifies, "nodes.second.scheme=amplify-and-forward", "nodes.first.gain=3.0103 dB", "nodes.second.gain=-3.0103 dB"),
        new("Variable gain in Rayleigh fading, means 5 and 40", Amplified(5, 40, 1, 1, 1), Bits, OneRelay, 500, 16, Rayleigh, Amplifies, "phy.payload=300 bit", "nodes.source.gain=-3.0103 dB", "nodes.first.gain=6.0206 dB"),
        new("Fixed gain in Rayleigh fading, means 10 and 10", Amplified(10, 10, 0, 1, 11), Bits, OneRelay, 500, 16, Rayleigh, Amplifies, "phy.payload=100 bit", "nodes.first.amplification=fixed"),
        new("Two-way amplifying over reciprocal Rayleigh links, means 10 and 10", Amplified(10, 10, 2, 1, 1), Bits, TwoWay, 2, 1000, Amplifies, "phy.payload=300 bit", "channel.fading={ type: rayleigh, taps: 1, redraw: never }"),
        new("Two-way amplifying, own link 10 and other 20", RelayTheory.BitErrors(RelayTheory.TwoWaySnr(10, 20)), Bits, TwoWay, 150, 16, UnequalLinks) { Scope = "b" },
        new("Two-way amplifying, own link 20 and other 10", RelayTheory.BitErrors(RelayTheory.TwoWaySnr(20, 10)), Bits, TwoWay, 60, 16, UnequalLinks) { Scope = "a" },
        new("XOR at a PLNC relay, 0 dB", RelayTheory.XorErrors(1), "relay_bit_error_rate", TwoWay, 20, 16, "nodes.first.scheme=plnc", "channel.esn0=0 dB"),
        new("XOR at a PLNC relay, 6 dB", RelayTheory.XorErrors(Math.Pow(10, 0.6)), "relay_bit_error_rate", TwoWay, 60, 16, "nodes.first.scheme=plnc", "channel.esn0=6 dB"),
        new("Two amplifying relays and the direct link combined, all links 2", RelayTheory.BitErrors(2 + (2 * RelayTheory.AmplifiedSnr(2, 2))), Bits, OneRelay, 90, 16, Amplifies, "channel.esn0=3.0103 dB", "nodes.first.count=2", "nodes.first.parallel=combining", "nodes.first.direct_link=true"),
    ];

    /// <summary>The reference values come from an independent simulation of the model, with 300,000 draws.</summary>
    public static IReadOnlyList<RelayCase> MultipleAccess { get; } =
    [
        .. MultipleAccessRow(1, 20, 1.7e-2, 1.1e-2, 1.5e-2, 1.8e-2),
        .. MultipleAccessRow(2, 10, 1.1e-2, 7.1e-3, 1.0e-2, 2.1e-2),
        .. MultipleAccessRow(1, 30, 2.4e-3, 1.5e-3, 2.0e-3, 2.3e-3),
        .. MultipleAccessRow(2, 20, 1.8e-4, 9.5e-5, 1.5e-4, 1.7e-3),
    ];

    /// <summary>Frames of 32 bits and a CRC of 16.</summary>
    public static RelayCase Selection(int relays, int decibels) => new(
        $"{relays} at {decibels} dB",
        RelayTheory.SelectionFrameErrors(relays, Math.Pow(10, decibels / 10.0), 48),
        "frame_error_rate",
        OneRelay,
        400,
        16,
        [Rayleigh, "phy.payload=32 bit", "phy.crc=crc16", $"channel.esn0={decibels} dB", $"nodes.first.count={relays}", "nodes.first.parallel=selection"]);

    /// <summary>Without errors, in bit/s/Hz.</summary>
    public static RelayCase Throughput(string scheme, double expected) =>
        new(scheme, expected, "spectral_efficiency", TwoWay, 12, 1, $"nodes.first.scheme={scheme}", "channel.esn0=40 dB");

    /// <param name="effort">Multiplies the replications.</param>
    public async Task<ResultRow> MeasureAsync(int effort = 1)
    {
        string[] settings = [.. Settings, $"run={{ duration: {Slots} slots, replications: {Replications * effort} }}"];
        RunResults results = await settings.Select(setting => setting.Split('=', 2))
            .Aggregate(Simulation.FromText(Scenario), (sofar, pair) => sofar.With(pair[0], pair[1])).RunAsync(null, new RunOptions { Threads = 1 });
        return results.Find(Metric, 0, Scope)!;
    }

    private static double Amplified(double meanX, double meanY, double a, double b, double c) =>
        RelayTheory.BitErrorsUnder(threshold => RelayTheory.AmplifiedOutage(threshold, meanX, meanY, a, b, c));

    private static IEnumerable<RelayCase> MultipleAccessRow(int antennas, int decibels, params double[] expected)
    {
        const string Forces = "nodes.station.receiver.equalizer=zero-forcing";

        // The reference follows one real OQAM symbol, so a relay's error is real too. That is BPSK with half the energy.
        // Under QPSK, errors in the other dimension would leak through the equalizer as well.
        string[] real = ["phy.modulation=bpsk", FormattableString.Invariant($"channel.esn0={decibels - 3.0103} dB"), Forces];
        (string Name, string[] Settings)[] schemes =
        [
            ("amplify, zero forcing", [Amplifies, Forces]),
            ("amplify, MMSE", [Amplifies]),
            ("compute, zero forcing", ["nodes.first.scheme=compute-and-forward", .. real]),
            ("decode, zero forcing", ["nodes.first.receiver.antennas=2", "nodes.first.receiver.equalizer=zero-forcing", .. real]),
        ];
        return schemes.Zip(expected, (scheme, value) => new RelayCase(
            $"{antennas} at {decibels} dB: {scheme.Name}",
            value,
            Bits,
            OneRelay,
            400,
            16,
            [Rayleigh, "phy.payload=128 bit", "phy.modulation=qpsk", "nodes.source.count=2", "nodes.first.direct_link=true", $"nodes.station.receiver.antennas={antennas}", $"channel.esn0={decibels} dB", .. scheme.Settings]));
    }
}
