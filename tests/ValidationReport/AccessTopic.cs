using System.Numerics;
using NetSim.Phy.Access;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Results;
using NetSim.Scenarios;

namespace NetSim.ValidationReport;

internal sealed class AccessTopic : Topic
{
    private const string Receiver = "nodes.station.receiver";
    private const string Lost = "frame_error_rate";
    private const string Missed = "missed_detection_rate";
    private const string ActivityErrors = "activity_error_rate";

    public override string Name => "access";

    public override string Title => "Massive access";

    protected override async Task WriteAsync()
    {
        await ReferenceCellAsync();
        await DefaultReceiverAsync();
        Heading("The claims of the thesis");
        Paragraph("These are from chapter 5 of Woltering's thesis. It states neither how many sensors are active nor the scale of its SNR axis. The runs below take the reference cell "
            + "with an activity of 0.05, at which group OMP's floor is near the thesis's, and tell the detector the count, as the thesis does.");
        await FloorsAsync();
        Paragraph("The floors under CP-OFDM agree within a factor of about 2. The tenfold cost of CP-FBMC to group OMP does not appear. "
            + "NetSim's receiver whitens the noise and normalises the extended dictionary; the thesis describes neither.");
        await SumProductAsync();
        Paragraph("Both gains are smaller than the thesis's. Its least squares runs into an error floor, against which any gain in decibels grows without bound, "
            + "and it estimates channels from the pilots alone, where NetSim also uses the decoders' soft symbols.");
        await OffsetsAsync();
        Paragraph("Weighting helps from offsets of about 0.02 symbols on, as claimed, and costs frames below that. CP-FBMC is not measurably more robust than CP-OFDM. "
            + "In NetSim an offset also turns the phase from one symbol to the next, under either waveform alike; the thesis's equation (5.20) has no such term.");
        Correlations();
    }

    private static Task<RunResults> CellAsync(int replications, params string[] settings) =>
        RunAsync(Simulation.FromFile(Reference("scenarios/reference-cell.yaml")), ["sweep=none", $"run.replications={replications}", .. settings]);

    private static Task<RunResults> ThesisAsync(int replications, params string[] settings) => CellAsync(replications, ["nodes.meters.traffic.probability=0.05", .. settings]);

    private async Task ReferenceCellAsync()
    {
        Heading("The reference cell");
        Paragraph("36 sensors, each active in a tenth of the slots, share 12 chips behind two Rayleigh taps. The detector is told the count, and least squares follows. "
            + "Each cell has the value of an independent script, which is good to 15 % or, below 1e-3, a factor of 2, then NetSim's from 40,000 slots.");
        (int EsN0, double[] Rates)[] reference =
        [
            (5, [0.118, 0.825, 0.0246, 0.832]), (10, [0.0540, 0.368, 0.00368, 0.353]), (15, [0.0297, 0.115, 6.1e-4, 0.0813]),
            (20, [0.0207, 0.0496, 1.3e-4, 0.0154]), (30, [0.0184, 0.0353, 1.2e-4, 0.0017]),
        ];
        List<string[]> rows = [];
        foreach ((int esn0, double[] rates) in reference)
        {
            RunResults results = await CellAsync(400, $"channel.esn0={esn0} dB", $"sweep.{Receiver}.activity=[gomp, music]");
            rows.Add([$"{esn0} dB", .. rates.Select((rate, i) => $"{Number(rate)}; {Measured(results.Find(i % 2 == 0 ? Missed : Lost, i / 2))}")]);
        }

        Table(["Es/N0", "Group OMP, missed", "Group OMP, frame errors", "MUSIC, missed", "MUSIC, frame errors"], rows);
    }

    private async Task DefaultReceiverAsync()
    {
        Heading("The default receiver");
        Paragraph("Frame error rates at 20 dB, again with the script's value first. Only MUSIC is told the count. The script's second receiver has an ideal CRC and NetSim's the real one; "
            + "NetSim's also has the slopes across the chips in its filters, so the two are not quite the same receiver. The default adds sum-product detection.");
        List<string[]> rows = [];
        foreach ((int sensors, int length, double activity, int replications, double music, double cancelling) in new[] { (36, 12, 0.1, 400, 0.0154, 0.0046), (36, 12, 0.4, 60, 0.85, 0.088), (3750, 32, 0.0047, 40, 0.137, 0.0065) })
        {
            async Task<string> MeasureAsync(params string[] receiver) => Measured((await CellAsync(
                replications, [$"nodes.meters.count={sensors}", $"phy.spreading.length={length}", $"nodes.meters.traffic.probability={activity}", .. receiver])).Find(Lost));
            rows.Add([
                $"{Number(sensors)}, {length}, {Number(activity)}", Number(100 * replications), $"{Number(music)}; {await MeasureAsync()}",
                $"{Number(cancelling)}; {await MeasureAsync($"{Receiver}={{ data: lmmse }}")}", await MeasureAsync($"{Receiver}={{}}")]);
        }

        Table(["Sensors, length, activity", "Slots", "MUSIC, least squares", "Covariance, LMMSE, cancellation", "Default"], rows);
        ResultRow delivered = (await RunAsync(Simulation.FromFile("examples/massive-mtc.yaml"))).Find("delivery_ratio")!;
        Paragraph($"In the example `massive-mtc` the default receiver delivers {delivered.Events:N0} of {delivered.Trials:N0} packets with no second try.");
    }

    private async Task FloorsAsync()
    {
        async Task<string> FloorAsync(string detector, string waveform, int replications) =>
            Measured((await ThesisAsync(replications, "channel.esn0=30 dB", $"{Receiver}.activity={detector}", $"phy.waveform.type={waveform}")).Find(ActivityErrors));
        Paragraph("**Floors of the activity error rate** (Figure 5.23), at 30 dB. A detector that is told the count pays for each miss with a false alarm, and this rate counts both.");
        Table(["Detector and waveform", "Thesis", "NetSim"],
        [
            ["Group OMP, CP-OFDM", "3e-3", await FloorAsync("gomp", "cp-ofdm", 1000)],
            ["Group OMP, CP-FBMC", "about ten times that", await FloorAsync("gomp", "cp-fbmc", 150)],
            ["MUSIC, CP-OFDM", "about 1e-5", await FloorAsync("music", "cp-ofdm", 5000)],
            ["MUSIC, CP-FBMC", "slightly more", await FloorAsync("music", "cp-fbmc", 300)],
        ]);
    }

    private async Task SumProductAsync()
    {
        double[] targets = [0.1, 0.01, 0.002];
        async Task<double[]> NeededAsync(params string[] settings)
        {
            RunResults results = await ThesisAsync(100, ["sweep.channel.esn0={ from: 3 dB, to: 30 dB, step: 3 dB }", .. settings]);
            double[] rates = [.. Enumerable.Range(0, 10).Select(point => results.Find(Lost, point)!.Value)];
            return [.. targets.Select(target => Array.FindIndex(rates, rate => rate < target) is > 0 and int i ? 3 * (i + (Math.Log(rates[i - 1] / target) / Math.Log(rates[i - 1] / rates[i]))) : double.NaN)];
        }

        string[] coherent = ["phy.modulation=qpsk", "phy.spreading.pilots=1", $"{Receiver}.data=sum-product"];
        double[] linear = await NeededAsync(), estimated = await NeededAsync(coherent), known = await NeededAsync([.. coherent, $"{Receiver}.channel_knowledge=perfect"]);
        Paragraph("**Sum-product detection** (Figure 5.24), behind MUSIC. The thesis finds a gain of 5 to 25 dB on least squares with estimated channels, and about 5 dB more with known ones. "
            + "The table has the Es/N0 that each frame error rate takes, between points 3 dB apart of 10,000 slots each.");
        Table(["Frame error rate", "Least squares, differential", "Sum-product, estimated channels", "Sum-product, known channels"], targets.Select((target, i) =>
            new[] { Number(target), $"{linear[i]:F1} dB", $"{estimated[i]:F1} dB, a gain of {linear[i] - estimated[i]:F1}", $"{known[i]:F1} dB, a further {estimated[i] - known[i]:F1}" }));
    }

    private async Task OffsetsAsync()
    {
        static string[] Row(string label, RunResults results) => [label, .. new[] { ActivityErrors, Lost }.SelectMany(metric => new[] { Measured(results.Find(metric, 0)), Measured(results.Find(metric, 1)) })];
        Paragraph("**Timing offsets** (Figure 5.25), uniform from 0 and within the prefix, with MUSIC and least squares at 20 dB. The thesis finds that weighted sequences do better over a wide range.");
        List<string[]> rows = [];
        foreach (double late in new[] { 0, 0.02, 0.04, 0.08 })
        {
            rows.Add(Row($"{late} symbols", await ThesisAsync(200, "phy.waveform.prefix=28 samples", "sweep.phy.spreading.weighting=[none, gaussian]",
                $"nodes.meters.offsets={{ timing: {{ min: 0 symbols, max: {late} symbols }}, per_frame: [timing] }}")));
        }

        Table(["Greatest offset", "Activity errors, plain", "Weighted", "Frame errors, plain", "Weighted"], rows);
        Paragraph("**Frequency offsets** (Figure 5.26), uniform about 0, at 20 dB behind MUSIC. The thesis finds CP-FBMC the more robust.");
        rows = [];
        foreach ((string label, string[] settings) in new (string, string[])[]
        {
            ("least squares, differential", []),
            ("sum-product, known channels", ["phy.modulation=qpsk", $"{Receiver}.data=sum-product", $"{Receiver}.channel_knowledge=perfect"]),
        })
        {
            foreach (int width in new[] { 2, 5 })
            {
                rows.Add(Row($"{width} kHz; {label}", await ThesisAsync(20, [.. settings, "sweep.phy.waveform.type=[cp-ofdm, cp-fbmc]",
                    $"nodes.meters.offsets={{ frequency: {{ min: {-500 * width} Hz, max: {500 * width} Hz }}, per_frame: [frequency] }}"])));
            }
        }

        Table(["Width of the range; receiver", "Activity errors, CP-OFDM", "CP-FBMC", "Frame errors, CP-OFDM", "CP-FBMC"], rows);
    }

    private void Correlations()
    {
        Paragraph("**The offset that halves a sequence's correlation with itself** (Figures 5.15 and 5.16), for 20 chips. The thesis gives the frequency offset in spacings, but its value fits as a share of the band.");
        Table(["Offset", "Thesis", "NetSim"],
        [
            ["Timing, plain, in symbols", "0.0296", Number(Halving("none", offset => new ChannelPath(Complex.One, offset * 256, 0), 0.05))],
            ["Timing, weighted, in symbols", "0.0704", Number(Halving("gaussian", offset => new ChannelPath(Complex.One, offset * 256, 0), 0.1))],
            ["Frequency, as a share of the 20 sub-carriers", "0.032", Number(Halving("none", offset => new ChannelPath(Complex.One, 0, offset * 20 / 256), 0.05))],
        ]);
    }

    /// <summary>Sends 36 sequences through the waveform and the channel, and bisects on the mean of what their matched filters see.</summary>
    private static double Halving(string weighting, Func<double, ChannelPath> path, double high)
    {
        string[] settings = ["sweep=none", "phy.spreading.length=20", $"phy.spreading.weighting={weighting}", "phy.waveform.prefix=28 samples", "phy.payload=8 bit"];
        var design = (McsmDesign)Scenario.Load(ScenarioSource.FromFile(Reference("scenarios/reference-cell.yaml"), settings)).Points[0].Plan.Kinds[0].Design!;
        var channels = new KnownChannels(design.Draw(RandomKey.ForReplication(1, 0), 36), new ChipSpace(design));
        var gains = new SymbolBeliefs(1, design.Layout.Symbols);
        gains.Reset(1);
        double low = 0;
        while (high - low > 1e-6)
        {
            double middle = (low + high) / 2, correlation = Enumerable.Range(0, 36).Average(sender =>
            {
                channels.Gains(new RevealedFrame(sender, sender, 0, [new LinkChannel([path(middle)])]), gains, 0);
                return gains.Means[0][0, 0].Magnitude;
            });
            (low, high) = correlation > 0.5 ? (middle, high) : (low, middle);
        }

        return low;
    }
}
