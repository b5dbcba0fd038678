using MathNet.Numerics;

namespace NetSim.Validation.Tests.Waveforms;

/// <summary>An uncoded QPSK link with a known channel and one tap for each point, whose bit error rate has a closed form.</summary>
internal sealed record ClosedFormLink(string Waveform, string Fading, string Offsets, double EsN0, double BitErrorRate)
{
    private const string Ofdm = "{ type: cp-ofdm, prefix: 16 samples }", Flat = "none", Synchronous = "{}";

    public static ClosedFormLink[] All { get; } =
    [
        new("{ type: single-carrier }", Flat, "{ phase: 30 deg, frequency: 1 kHz }", 6, Awgn(6)),
        new("{ type: ofdm }", Flat, Synchronous, 6, Awgn(6)),
        new(Ofdm, Flat, "{ timing: { min: 0 samples, max: 16 samples }, per_frame: timing }", 6, Awgn(6)),
        new("{ type: windowed-ofdm }", Flat, "{ timing: 2.5 samples }", 6, Awgn(6)),
        new("{ type: zp-ofdm, prefix: 16 samples }", Flat, "{ timing: 7.5 samples }", 6, Awgn(6 - (10 * Math.Log10(1.25)))),
        new("{ type: oqam-fbmc }", Flat, "{ phase: 30 deg }", 6, Awgn(6)),
        new("{ type: oqam-fbmc, pulse: npr1 }", Flat, Synchronous, 6, Awgn(6)),
        new("{ type: gfdm, pulse: rectangle }", Flat, Synchronous, 6, Awgn(6)),
        new("{ type: single-carrier }", "{ type: rayleigh, redraw: symbol }", Synchronous, 12, Rice(12, 0)),
        new("{ type: single-carrier }", "{ type: rayleigh, doppler: 500 Hz }", Synchronous, 12, Rice(12, 0)),
        new("{ type: single-carrier }", "{ type: rice, k_factor: 6 dB, redraw: symbol }", Synchronous, 12, Rice(12, Math.Pow(10, 0.6))),
        new(Ofdm, "{ type: tdl-a, delay_spread: 1 us }", Synchronous, 12, Rice(12, 0)),
        new(Ofdm, "{ type: delay-doppler, max_delay: 0.25 symbols }", Synchronous, 12, Rice(12, 0)),
    ];

    public Simulation Simulation(int slots, int replications) => NetSim.Simulation.FromText(FormattableString.Invariant($$"""
        nodes:
          sender: { role: sensor, traffic: { model: saturated }, offsets: {{Offsets}} }
          station: { role: base-station, receiver: { channel_knowledge: perfect, equalizer: one-tap } }
        phy: { payload: 640 bit, crc: none, code: none, modulation: qpsk, waveform: {{Waveform}} }
        channel: { esn0: {{EsN0}} dB, fading: {{Fading}} }
        run: { duration: {{slots}} slots, replications: {{replications}} }
        """));

    private static double Awgn(double esN0) => SpecialFunctions.Erfc(Math.Sqrt(Math.Pow(10, esN0 / 10) / 2)) / 2;

    /// <summary>Craig's integral over the moment-generating function of the SNR per bit; a K-factor of 0 is Rayleigh fading.</summary>
    private static double Rice(double esN0, double k) => Integrate.OnClosedInterval(
        angle =>
        {
            double snr = Math.Pow(10, esN0 / 10) / 2, scattered = (1 + k) * Math.Sin(angle) * Math.Sin(angle);
            return scattered / (scattered + snr) * Math.Exp(-k * snr / (scattered + snr)) / Math.PI;
        },
        0,
        Math.PI / 2);
}
