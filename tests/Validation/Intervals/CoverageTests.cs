using NetSim.Results;

namespace NetSim.Validation.Tests.Intervals;

public sealed class CoverageTests
{
    private const int Seeds = 200;

    /// <summary>
    /// BPSK under Rayleigh fading has the bit error rate (1 - sqrt(g / (1 + g))) / 2. The fade lasts a frame, so most
    /// frames are clean and a few lose dozens of bits; or a whole replication, so that most seeds see no error at all.
    /// </summary>
    [Theory]
    [InlineData(1, 100, 10, "frame")]
    [InlineData(4, 25, 20, "frame")]
    [InlineData(20, 50, 15, "frame", Explicit = true)]
    [InlineData(2, 200, 30, "frame", Explicit = true)]
    [InlineData(10, 100, 15, "never", Explicit = true)]
    public async Task Intervals_cover_the_closed_form_where_errors_cluster(int replications, int slots, int esn0, string redraw)
    {
        RunResults results = await Simulation.FromText(SmallScenarios.FadingLink + $$"""
            sweep: { seed: { from: 1, to: {{Seeds}}, step: 1 } }
            run: { duration: {{slots}} slots, replications: {{replications}} }
            """).With("channel.esn0", $"{esn0} dB").With("channel.fading.redraw", redraw).RunAsync(cancellation: TestContext.Current.CancellationToken);

        double snr = Math.Pow(10, esn0 / 10.0), truth = (1 - Math.Sqrt(snr / (1 + snr))) / 2;
        ResultRow[] rows = [.. Enumerable.Range(0, Seeds).Select(seed => results.Find("bit_error_rate", seed)!)];
        int covered = rows.Count(row => row.Low <= truth && truth <= row.High);
        int binomial = rows.Count(row => Math.Abs(row.Value - truth) <= 1.96 * Math.Sqrt(truth * (1 - truth) / row.Trials!.Value));
        TestContext.Current.TestOutputHelper!.WriteLine($"Covered {covered} of {Seeds}; a binomial interval covers {binomial}.");

        Assert.InRange(covered, 0.9 * Seeds, Seeds);
        Assert.InRange(binomial, 0, 0.6 * Seeds);
    }
}
