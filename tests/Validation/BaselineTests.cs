using System.Globalization;
using NetSim.Results;

namespace NetSim.Validation.Tests;

public sealed class BaselineTests
{
    [Fact]
    public async Task Aloha_delivers_exp_of_minus_the_load_in_slots_and_of_twice_the_load_without()
    {
        RunResults results = await Simulation.FromFile(Repository.Shared("scenarios/aloha.yaml")).RunAsync(cancellation: TestContext.Current.CancellationToken);
        foreach ((int point, double expected) in (ReadOnlySpan<(int, double)>)[(0, Math.Exp(-0.5)), (1, Math.Exp(-1))])
        {
            // Packets are lost in pairs or more, which about doubles the binomial variance.
            ResultRow row = results.Find("delivery_ratio", point)!;
            Assert.Equal(expected, row.Value, 4 * Math.Sqrt(2 * expected * (1 - expected) / row.Trials!.Value));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    public async Task Lte_random_access_gives_the_published_row(int row)
    {
        string line = File.ReadLines(Repository.Shared("reference/rach/results_read_from_figures.csv")).ElementAt(row);
        double[] published = [.. line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        (string model, int seconds) = published[0] == 1 ? ("uniform", 60) : ("burst", 10);
        RunResults results = await Simulation.FromText($$"""
            nodes:
              devices: { role: sensor, count: {{published[1]}}, traffic: { model: {{model}}, window: {{seconds}} s } }
              station: { role: base-station, receiver: { model: lte-random-access } }
            run: { duration: {{seconds}} s, replications: 4 }
            """).RunAsync(cancellation: TestContext.Current.CancellationToken);

        AssertNear(published[2], 0.25 * published[2], results.Find("collision_probability")!);
        AssertNear(published[3], 0.03, results.Find("delivery_ratio")!);
        AssertNear(1e-3 * published[4], 3e-3, results.Find("access_delay_mean")!);
        AssertNear(published[5], 0.03, results.Find("done_in_1_transmission")!);
        AssertNear(published[6], 0.03, results.Find("done_in_2_transmissions")!);
    }

    /// <summary>Allows for the error in reading the article's figures, and for the run's own sampling error.</summary>
    private static void AssertNear(double published, double readingError, ResultRow measured) =>
        Assert.InRange(published, measured.Low - readingError, measured.High + readingError);
}
