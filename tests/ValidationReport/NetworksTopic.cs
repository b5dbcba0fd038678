using NetSim.Results;
using NetSim.Validation.Tests.Relaying;

namespace NetSim.ValidationReport;

internal sealed class NetworksTopic : Topic
{
    public override string Name => "networks";

    public override string Title => "Relays and networks";

    protected override async Task WriteAsync()
    {
        await ClosedFormsAsync();
        await SelectionAsync();
        await MultipleAccessAsync();
        await InterferenceAsync();
    }

    private async Task ClosedFormsAsync()
    {
        Heading("Closed forms");
        Paragraph("Uncoded BPSK through the actors, with known channels. Values are bit error rates unless named otherwise, and signal-to-noise ratios without a unit are linear. "
            + "[The model page](models/relaying.md#validation) has the formulas.");
        List<string[]> rows = [];
        foreach (RelayCase known in RelayCase.ClosedForms)
        {
            rows.Add([known.Name, Number(known.Expected), Measured(await known.MeasureAsync(effort: 8))]);
        }

        foreach ((string scheme, double expected) in new[] { ("decode-and-forward", 1.0 / 2), ("xor", 2.0 / 3), ("plnc", 1) })
        {
            rows.Add([$"Two-way throughput without errors in bit/s/Hz, `{scheme}`", Number(expected), Number((await RelayCase.Throughput(scheme, expected).MeasureAsync()).Value)]);
        }

        Table(["Case", "Theory", "NetSim"], rows);
    }

    private async Task SelectionAsync()
    {
        Heading("Relay selection");
        Paragraph("Frame error rate of 48 uncoded bits through the best of n decoding relays, in Rayleigh fading. The slope is in decades for 10 dB; that of the closed form tends to n.");
        List<string[]> rows = [];
        foreach ((int relays, int effort) in new[] { (1, 4), (2, 20), (3, 100) })
        {
            RelayCase low = RelayCase.Selection(relays, 15), high = RelayCase.Selection(relays, 21);
            ResultRow atLow = await low.MeasureAsync(Math.Max(4, effort / 10)), atHigh = await high.MeasureAsync(effort);
            rows.Add([$"{relays}", Number(low.Expected), Measured(atLow), Number(high.Expected), Measured(atHigh), Number(Math.Log10(low.Expected / high.Expected) / 0.6), Number(Math.Log10(atLow.Value / atHigh.Value) / 0.6)]);
        }

        Table(["Relays", "Theory, 15 dB", "NetSim", "Theory, 21 dB", "NetSim", "Slope in theory", "Slope measured"], rows);
    }

    private async Task MultipleAccessAsync()
    {
        Heading("Multiple-access relay");
        Paragraph("Bit error rate of two senders with a relay and the direct link, in flat Rayleigh fading with QPSK, after the model of EMPhAtiC D7.1, \"Evaluation of relaying strategies\". "
            + "The reference is a separate simulation of its equations with 300,000 draws, good to 10 %, and to 30 % below 1e-3. "
            + "It follows one real OQAM symbol, so the relays that decide are run with BPSK at half the energy; under QPSK their errors in the other dimension add to the result, as the last row shows.");
        List<string[]> rows = [];
        foreach (RelayCase known in RelayCase.MultipleAccess)
        {
            rows.Add([known.Name, Number(known.Expected), Measured(await known.MeasureAsync(known.Expected < 1e-3 ? 40 : known.Expected < 5e-3 ? 20 : 6))]);
        }

        RelayCase real = RelayCase.MultipleAccess.Single(known => known.Name == "2 at 10 dB: decode, zero forcing");
        rows.Add([$"{real.Name}, with QPSK", "none", Measured(await (real with { Settings = [.. real.Settings, "phy.modulation=qpsk", "channel.esn0=10 dB"] }).MeasureAsync(6))]);
        Table(["Antennas at the station, Es/N0, relay and equalizer", "Reference", "NetSim"], rows);
    }

    private async Task InterferenceAsync()
    {
        Heading("Interference");
        Paragraph("Two cells with two sensors each. The interference-to-noise ratio is measured in the stations' observations, once with the other cell's frames as samples and once as noise.");
        List<string[]> rows = [];
        foreach (int metres in (int[])[1000, 3000, 10_000])
        {
            RunResults samples = await TwoCells.RunAsync(metres, "channel.as_noise_below=-40 dB", "run.replications=100"), noise = await TwoCells.RunAsync(metres, "channel.as_noise_below=40 dB", "run.replications=100");
            rows.Add([$"{metres / 1000} km", Number(TwoCells.Budget(metres)), Measured(samples.Find("interference_to_noise")), Measured(noise.Find("interference_to_noise"))]);
        }

        Table(["Between the stations", "Link budget", "As samples", "As noise"], rows);
    }
}
