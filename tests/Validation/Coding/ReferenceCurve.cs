using System.Globalization;
using MathNet.Numerics.Distributions;
using NetSim.Results;

namespace NetSim.Validation.Coding;

/// <param name="Expected">The published frame error rate, or for an uncoded link the published bit error rate.</param>
/// <param name="Errors">How many errors the published value rests on.</param>
internal sealed record CurvePoint(double Ebn0Db, double Expected, double Errors);

/// <summary>One of AFF3CT's published error-rate curves, and the link that should give it.</summary>
/// <param name="Code">The key <c>phy.code</c>, with MATRICES for the folder of the alist files.</param>
/// <param name="ClosedForm">Of an uncoded link: the bit error rate at a linear Eb/N0.</param>
internal sealed record ReferenceCurve(string File, string Title, int Payload, string Code, string Modulation = "bpsk", Func<double, double>? ClosedForm = null)
{
    /// <summary>Low enough to take in the first point beyond 1e-3 of most curves.</summary>
    private const double LeastRate = 4e-4;

    private const string Wimax = "type: ldpc, matrix: 'MATRICES/WIMAX_288_576.alist', iterations: 100";

    public static IReadOnlyList<ReferenceCurve> All { get; } =
    [
        new("awgn_LDPC_N576_K288_flooding_SPA_i100_WiMAX", "WiMAX (576, 288), flooding sum-product", 288, $"{Wimax}, schedule: flooding"),
        new("awgn_LDPC_N576_K288_hlayered_SPA_i100_WiMAX", "WiMAX (576, 288), layered sum-product", 288, $"{Wimax}, schedule: layered"),
        new("awgn_LDPC_N576_K288_hlayered_NMS_i100_WiMAX", "WiMAX (576, 288), layered min-sum", 288, $"{Wimax}, schedule: layered, rule: min-sum, scale: 0.825"),
        new("awgn_LDPC_N128_K64_hlayered_SPA_i50_CCSDS", "CCSDS (128, 64), layered sum-product", 64, "type: ldpc, matrix: 'MATRICES/CCSDS_64_128.alist', schedule: layered, iterations: 50"),
        new("awgn_RSC_N2056_K1024_BCJR_p32", "Recursive (23, 33), 1,024 bits", 1024, "type: convolutional, feedback: 23, generators: [33]"),
        new("awgn_Turbo_N18432_K6144_BCJR_i6_p32_LTE", "LTE turbo, 6,144 bits", 6144, "type: turbo, iterations: 6, scale: 0.75"),
        new("awgn_Uncoded_K4003_BPSK", "BPSK", 4003, "type: none", "bpsk", Antipodal),
        new("awgn_Uncoded_K4003_QAM_max_bps2", "QPSK", 4003, "type: none", "qpsk", Antipodal),
        new("awgn_Uncoded_K4003_QAM_max_bps4", "16-QAM", 4003, "type: none", "16qam", Qam16),
        new("rayleigh_Uncoded_K4003_BPSK", "BPSK, Rayleigh fading", 4003, "type: none", "bpsk", AntipodalInFading),
        new("rayleigh_Uncoded_K4003_PSK_max_bps2", "QPSK, Rayleigh fading", 4003, "type: none", "qpsk", AntipodalInFading),
    ];

    public bool IsTurbo => Code.Contains("turbo", StringComparison.Ordinal);

    private string Metric => ClosedForm is null ? "frame_error_rate" : "bit_error_rate";

    /// <summary>The points to compare: those at which neither nearly every frame is lost nor nearly none.</summary>
    /// <param name="reference">The folder that holds <c>curves</c> and <c>matrices</c>.</param>
    public IEnumerable<CurvePoint> Points(string reference) => Read(reference).Where(point => point.Expected is >= LeastRate and < 0.9);

    /// <summary>By how many decibels a frame error rate at this Eb/N0 lies to the right of the published curve.</summary>
    public double Gap(string reference, double ebn0Db, double rate)
    {
        CurvePoint[] points = [.. Read(reference)];
        (CurvePoint left, CurvePoint right) = points.Zip(points.Skip(1)).First(pair => pair.Second.Expected < rate);
        return ebn0Db - double.Lerp(left.Ebn0Db, right.Ebn0Db, Math.Log(rate / left.Expected) / Math.Log(right.Expected / left.Expected));
    }

    /// <summary>Runs one point through the actors until half the 95 % interval is this share of the value.</summary>
    public async Task<ResultRow> MeasureAsync(string reference, double ebn0Db, double precision, CancellationToken cancellation = default)
    {
        string scenario = string.Create(CultureInfo.InvariantCulture, $$"""
            nodes:
              sender: { role: sensor, to: station, traffic: { model: saturated } }
              station: { role: base-station, receiver: { channel_knowledge: perfect } }
            phy:
              payload: {{Payload}} bit
              crc: none
              code: { {{Code.Replace("MATRICES", Path.Combine(reference, "matrices"), StringComparison.Ordinal)}} }
              modulation: {{Modulation}}
              demapper: max-log
              waveform: { type: single-carrier, symbol_rate: 100 kHz }
            channel:
              ebn0: {{ebn0Db}} dB
              fading: { type: {{(File.StartsWith("rayleigh", StringComparison.Ordinal) ? "rayleigh, taps: 1, redraw: symbol" : "none")}} }
            run:
              duration: {{100_000 / Payload}} slots
              until: { metric: {{Metric}}, precision: {{precision}}, max_replications: 100000 }
            """);
        return (await Simulation.FromText(scenario).RunAsync(cancellation: cancellation)).Find(Metric)!;
    }

    private static double Q(double x) => Normal.CDF(0, 1, -x);

    private static double Antipodal(double ebn0) => Q(Math.Sqrt(2 * ebn0));

    private static double AntipodalInFading(double ebn0) => (1 - Math.Sqrt(ebn0 / (1 + ebn0))) / 2;

    private static double Qam16(double ebn0)
    {
        double d = Math.Sqrt(0.8 * ebn0);
        return ((3 * Q(d)) + (2 * Q(3 * d)) - Q(5 * d)) / 4;
    }

    // The columns are ebn0_db, esn0_db, frames, bit_errors, frame_errors, ber and fer.
    private IEnumerable<CurvePoint> Read(string reference) =>
        from line in System.IO.File.ReadLines(Path.Combine(reference, "curves", File + ".csv")).Skip(1)
        let cells = line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray()
        select ClosedForm is null ? new CurvePoint(cells[0], cells[6], cells[4]) : new CurvePoint(cells[0], cells[5], cells[3]);
}
