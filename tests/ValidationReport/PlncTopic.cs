using NetSim.Results;

namespace NetSim.ValidationReport;

internal sealed class PlncTopic : Topic
{
    private const string Relay = "nodes.relay.receiver.", Errors = "relay_frame_error_rate";
    private const double Crossing = 0.05;

    private static readonly string[] Decoders = ["scd", "jcnc", "gjcnc"];
    private static readonly Setting Article = new("two-way-equalizers", "subcarriers: 32, fft_size: 40", "0.2 symbols");
    private static readonly Setting Thesis = new("two-way-offsets", "subcarriers: 72, fft_size: 80", "0.1 symbols");

    public override string Name => "plnc";

    public override string Title => "The two-way relay's receiver";

    protected override async Task WriteAsync()
    {
        await DecodersAsync();
        Heading("Claims of the article and the thesis");
        Paragraph("The sources are Woltering, Wübben and Dekorsy, \"Factor Graph-Based Equalization for Two-Way Relaying With General Multi-Carrier Transmissions\", and chapter 4 of "
            + "Woltering's thesis. Only their text was at hand, so the claims are orderings and gaps. Every figure is the share of wrong XOR words at a relay that knows the channels, with its 95 % "
            + "interval, from the examples `two-way-equalizers` and `two-way-offsets`. NN is `neighbours`. An ordering counts as shown only where the intervals are apart. "
            + "NetSim's Eb/N0 leaves out the prefix, which favours CP-OFDM; two rows show what counting it changes. The thesis's 300 paths are 50 here.");
        await ArticleAsync();
        await DopplerAsync();
        await SynchronousAsync();
        await OffsetsAsync();
        await MovingAsync();
    }

    private static string Below(ResultRow better, ResultRow worse) => better.High < worse.Low ? "holds" : better.Low > worse.High ? "**the reverse**" : "too close to judge";

    private static string[] Ordering(string claim, ResultRow better, ResultRow worse) => [claim, $"{Measured(better)} against {Measured(worse)}", Below(better, worse)];

    private static string[] Alike(string claim, ResultRow first, ResultRow second) =>
        [claim, $"{Measured(first)} against {Measured(second)}", first.High < second.Low || first.Low > second.High ? "**they differ**" : "no difference seen"];

    /// <summary>The Eb/N0 at which a curve of two points, straight on a logarithmic scale, has the rate <see cref="Crossing"/>.</summary>
    private static double Cross((double Db, ResultRow Row)[] curve, Func<ResultRow, double> rate) =>
        curve[0].Db + ((curve[1].Db - curve[0].Db) * Math.Log(rate(curve[0].Row) / Crossing) / Math.Log(rate(curve[0].Row) / rate(curve[1].Row)));

    private static string[] Gap(string claim, (double, ResultRow)[] ahead, (double, ResultRow)[] behind, double least, double most)
    {
        double gap = Cross(behind, row => row.Value) - Cross(ahead, row => row.Value);
        double margin = double.Hypot(Cross(behind, row => row.High) - Cross(behind, row => row.Low), Cross(ahead, row => row.High) - Cross(ahead, row => row.Low)) / 2;
        string verdict = !double.IsFinite(margin) ? "too few errors to judge" : gap + margin < least ? "**smaller**" : gap - margin > most ? "**larger**" : "within the interval";
        return [claim, FormattableString.Invariant($"{Math.Round(gap, 1) + 0.0:0.0} ± {margin:0.0} dB"), verdict];
    }

    private void Claims(params string[][] rows) => Table(["Claim", "NetSim", "Verdict"], rows);

    private async Task DecodersAsync()
    {
        Heading("Decoders");
        Paragraph("BPSK, the WiMAX (576,288) code, 20 flooding iterations, y = a + exp(j phase) b + n, no feedback to the demapper. Each cell has the share of wrong XOR words among "
            + "2,000 from an independent script, then NetSim's among as many, through the actors.");
        (double Phase, double Db, int[] Wrong)[] reference =
        [
            (0, 2.5, [2000, 1190, 1054]), (0, 3, [2000, 325, 245]), (45, 2, [1933, 1999, 577]), (45, 3, [607, 1103, 4]), (90, 2, [151, 2000, 151]), (90, 3.5, [0, 735, 0]),
        ];
        List<string[]> rows = [];
        foreach ((double phase, double db, int[] wrong) in reference)
        {
            RunResults results = await RunAsync(Simulation.FromFile(Reference("scenarios/two-way.yaml")), $"nodes.b.offsets.phase={phase} deg", $"channel.ebn0={db} dB");
            rows.Add([$"{phase}°", $"{db} dB", .. wrong.Select((count, point) => $"{Number(count / 2000.0)}; {Measured(results.Find(Errors, point))}")]);
        }

        Table(["Phase", "Eb/N0", "SCD", "JCNC", "G-JCNC"], rows);
    }

    private async Task ArticleAsync()
    {
        Paragraph($"**The article's section VI:** 32 by 20 points, BPSK, delays to 0.2 T, offsets of ±0.2 spacings, NN = 3. The article reads its gaps at a rate of 1e-3, which takes some thirty times "
            + $"these frames. Here they are read at {Crossing}, on the line through two points, so they do not settle the article's figures.");
        Dictionary<(string Waveform, string Decoder), (double Db, ResultRow Row)[]> curves = [];
        foreach ((string waveform, string decoder) in from waveform in (string[])[Article.CpOfdm, Article.Gaussian] from decoder in Decoders select (waveform, decoder))
        {
            double low = decoder == "jcnc" ? 9 : 6.5;
            string chosen = $"{Relay}decoder={decoder}";
            curves[(waveform, decoder)] = [(low, await Article.RateAsync(800, waveform, low, chosen)), (low + 2, await Article.RateAsync(1600, waveform, low + 2, chosen))];
        }

        Table(["Waveform", "Decoder", "Lower point", "Upper point"], curves.Select(curve => (string[])[
            curve.Key.Waveform == Article.CpOfdm ? "CP-OFDM" : "Gaussian QAM/FBMC", curve.Key.Decoder, .. curve.Value.Select(point => $"{point.Db} dB: {Measured(point.Row)}")]));
        (double Db, ResultRow Row)[] ofdm = curves[(Article.CpOfdm, "gjcnc")], joint = curves[(Article.Gaussian, "gjcnc")], apart = curves[(Article.Gaussian, "scd")];
        Claims(
            Ordering("NN = 3 gains much over one tap: CP-OFDM, 8.5 dB", ofdm[1].Row, await Article.RateAsync(600, Article.CpOfdm, 8.5, Relay + "neighbours=1")),
            Ordering("The same for QAM/FBMC", joint[1].Row, await Article.RateAsync(200, Article.Gaussian, 8.5, Relay + "neighbours=1")),
            Gap("QAM/FBMC is about 1 dB ahead of CP-OFDM (G-JCNC)", joint, ofdm, 1, 1),
            Gap("The same if the prefix's energy, 0.79 dB, counts towards Eb", joint, [.. ofdm.Select(point => (point.Db + (10 * Math.Log10(1.2)), point.Row))], 1, 1),
            Gap("G-JCNC is slightly ahead of SCD, taken as 0 to 1 dB (QAM/FBMC)", joint, apart, 0, 1),
            Gap("G-JCNC is 2 to 3 dB ahead of JCNC (QAM/FBMC)", joint, curves[(Article.Gaussian, "jcnc")], 2, 3),
            Gap("SCD is 2 to 3 dB ahead of JCNC (QAM/FBMC)", apart, curves[(Article.Gaussian, "jcnc")], 2, 3));
    }

    private async Task DopplerAsync()
    {
        Paragraph("**The same with Doppler shifts to 0.2 spacings** in place of the offsets, G-JCNC. The article does not say which SNR its 5 dB is; here it is Eb/N0.");
        Task<ResultRow> Rate(string waveform, int neighbours) =>
            Article.RateAsync(1000, waveform, 5, $"{Relay}neighbours={neighbours}", "channel.fading.max_doppler=0.2 spacings", "nodes.a.offsets={}", "nodes.b.offsets={}");
        ResultRow three = await Rate(Article.CpOfdm, 3), five = await Rate(Article.CpOfdm, 5);
        Claims(
            Ordering("The Gaussian pulse beats CP-OFDM at NN = 3", await Rate(Article.Gaussian, 3), three),
            Ordering("And at NN = 5", await Rate(Article.Gaussian, 5), five),
            Alike("CP-OFDM gains little from NN = 5 over NN = 1", five, await Rate(Article.CpOfdm, 1)));
    }

    private async Task SynchronousAsync()
    {
        Paragraph("**The thesis's synchronous case:** 72 by 14 points, delays to 0.1 T, 5 dB for BPSK and 7 dB for QPSK.");
        List<string[]> rows = [];
        foreach (string decoder in Decoders)
        {
            double db = decoder == "jcnc" ? 7 : 5;
            string chosen = $"{Relay}decoder={decoder}";
            ResultRow ofdm = await Thesis.RateAsync(1200, Thesis.CpOfdm, db, chosen), five = await Thesis.RateAsync(600, Thesis.Gaussian, db, chosen, Relay + "neighbours=5");
            rows.Add(decoder == "jcnc" ? Ordering("Under jcnc, at 7 dB, CP-OFDM beats QAM/FBMC even with NN = 5", ofdm, five) : Ordering($"With NN = 5 QAM/FBMC beats CP-OFDM under {decoder}", five, ofdm));
            if (decoder == "gjcnc")
            {
                rows.Add(Ordering("The same if the prefix's energy, 0.41 dB, counts towards Eb", five, await Thesis.RateAsync(1200, Thesis.CpOfdm, db - 0.41)));
                rows.Add(Ordering("With NN = 1 CP-OFDM wins (gjcnc)", ofdm, await Thesis.RateAsync(200, Thesis.Gaussian, db, Relay + "neighbours=1")));
            }
        }

        string[] qpsk = ["phy.modulation=qpsk", "phy.payload=605 bit", "phy.code.length=2016", Relay + "neighbours=5"];
        rows.Add(Ordering("OQAM with NN = 5 stays behind CP-OFDM (QPSK, gjcnc)", await Thesis.RateAsync(800, Thesis.CpOfdm, 7, qpsk), await Thesis.RateAsync(400, Thesis.Oqam, 7, qpsk)));
        Claims([.. rows]);
    }

    private async Task OffsetsAsync()
    {
        Paragraph("**The thesis's sweep over frequency offset,** at 7 dB with G-JCNC, between no offsets and ±0.3 spacings.");
        Task<ResultRow> Rate(string waveform, int neighbours, double offset) =>
            Thesis.RateAsync(600, waveform, 7, $"{Relay}neighbours={neighbours}", $"nodes.a.offsets.frequency={offset} spacings", $"nodes.b.offsets.frequency={-offset} spacings");
        Claims(
            Alike("QAM/FBMC with NN = 5 stays nearly flat", await Rate(Thesis.Gaussian, 5, 0), await Rate(Thesis.Gaussian, 5, 0.3)),
            Ordering("CP-OFDM with one tap collapses", await Rate(Thesis.CpOfdm, 1, 0), await Rate(Thesis.CpOfdm, 1, 0.3)));
    }

    private async Task MovingAsync()
    {
        Paragraph("**The thesis's moving users:** QAM/FBMC, delays to 0.1 T, Doppler to 0.03 and offsets of ±0.1 spacings, G-JCNC at 7 dB. The grid is the article's, on which "
            + "MMSE over the whole frame is affordable.");
        Task<ResultRow> Rate(int frames, string equalizer, double db = 7) => Article.RateAsync(
            frames,
            Article.Gaussian,
            db,
            $"nodes.relay.receiver={{ channel_knowledge: perfect, {equalizer} }}",
            "channel.fading={ type: delay-doppler, max_delay: 0.1 symbols, max_doppler: 0.03 spacings }",
            "nodes.a.offsets.frequency=0.1 spacings",
            "nodes.b.offsets.frequency=-0.1 spacings");
        const string Window = "window: 1", Soft = "window: 1, soft_cancellation: true";
        ResultRow window = await Rate(600, Window), soft = await Rate(600, Soft), graph = await Rate(600, "neighbours: 5");
        Claims(
            Alike("A window of 1 is about as good as the whole MMSE", window, await Rate(200, "equalizer: mmse")),
            Gap("Soft cancellation gains up to 2 dB (window of 1)", [(7, soft), (10, await Rate(800, Soft, 10))], [(7, window), (10, await Rate(800, Window, 10))], 0, 2),
            Ordering("The factor graph with NN = 5 beats the window", graph, window),
            Ordering("And the window with soft cancellation", graph, soft));
    }

    /// <summary>An example without its sweep, and the waveforms on its grid.</summary>
    private sealed record Setting(string Example, string Grid, string Prefix)
    {
        private const int Replications = 20;

        public string CpOfdm => $"{{ type: cp-ofdm, prefix: {Prefix}, {Grid} }}";

        public string Gaussian => $"{{ type: qam-fbmc, pulse: gaussian, {Grid} }}";

        public string Oqam => $"{{ type: oqam-fbmc, pulse: {{ type: gaussian, rho: 2 }}, {Grid} }}";

        /// <summary>An exchange takes two slots.</summary>
        public async Task<ResultRow> RateAsync(int frames, string waveform, double ebn0, params string[] settings) => (await RunAsync(
            Simulation.FromFile($"examples/{Example}.yaml"),
            ["sweep=none", $"phy.waveform={waveform}", $"channel.ebn0={ebn0} dB", $"run={{ duration: {2 * frames / Replications} slots, replications: {Replications} }}", .. settings]))
            .Find(Errors)!;
    }
}
