using NetSim.Results;

namespace NetSim.Validation.Tests.Access;

/// <summary>The expected rates come from an independent script that ran 40,000 slots for each.</summary>
public sealed class MassiveAccessTests
{
    private const string Receiver = "nodes.station.receiver";

    [Theory]
    [InlineData("gomp", 5, 0.118, 0.825)]
    [InlineData("gomp", 20, 0.0207, 0.0496)]
    [InlineData("music", 5, 0.0246, 0.832)]
    public Task Points_of_the_reference_cell_are_met(string detector, int esn0, double missed, double lost) => CompareReference(detector, esn0, missed, lost, 80);

    [Theory(Explicit = true)]
    [InlineData("gomp", 10, 0.0540, 0.368)]
    [InlineData("gomp", 15, 0.0297, 0.115)]
    [InlineData("gomp", 30, 0.0184, 0.0353)]
    [InlineData("music", 10, 0.00368, 0.353)]
    [InlineData("music", 15, 6.1e-4, 0.0813)]
    [InlineData("music", 20, 1.3e-4, 0.0154)]
    [InlineData("music", 30, 1.2e-4, 0.0017)]
    public Task The_other_points_of_the_reference_cell_are_met(string detector, int esn0, double missed, double lost) => CompareReference(detector, esn0, missed, lost, 1000);

    [Theory]
    [InlineData(36, 12, 0.1, 20, 0.0046)]
    [InlineData(36, 12, 0.4, 2, 0.088)]
    [InlineData(3750, 32, 0.0047, 3, 0.0065)]
    public async Task The_default_receiver_beats_plain_decode_and_cancel_untold(int sensors, int length, double activity, int replications, double reference)
    {
        RunResults results = await RunAsync("reference-cell", $"{Receiver}={{}}", $"{Receiver}.activity=covariance", "channel.esn0=20 dB", $"nodes.meters.count={sensors}",
            $"phy.spreading.length={length}", $"nodes.meters.traffic.probability={activity}", $"run.replications={replications}");
        ResultRow lost = results.Find("frame_error_rate")!;
        Assert.True(lost.Trials > 2500);
        Assert.InRange(lost.Value, 0, reference);
    }

    [Fact(Explicit = true)]
    public async Task The_burst_is_delivered_without_a_second_try()
    {
        RunResults results = await RunAsync("burst");
        Assert.Equal(30_000, results.Find("frame_error_rate")!.Trials);
        Assert.InRange(results.Find("delivery_ratio")!.Value, 0.99, 1);
    }

    private static async Task CompareReference(string detector, int esn0, double missed, double lost, int replications)
    {
        RunResults results = await RunAsync("reference-cell", $"{Receiver}.activity={detector}", $"channel.esn0={esn0} dB", $"run.replications={replications}");
        foreach ((string metric, double expected) in new[] { ("missed_detection_rate", missed), ("frame_error_rate", lost) })
        {
            // The reference is stated to hold within 15 %, or within a factor of 2 below 1e-3.
            Assert.InRange(results.Find(metric)!.Value / expected, expected < 1e-3 ? 0.5 : 0.85, expected < 1e-3 ? 2 : 1.15);
        }
    }

    private static Task<RunResults> RunAsync(string scenario, params string[] settings) => settings
        .Select(setting => setting.Split('=', 2))
        .Aggregate(Simulation.FromFile(Repository.Shared($"scenarios/{scenario}.yaml")), (simulation, pair) => simulation.With(pair[0], pair[1]))
        .RunAsync(cancellation: TestContext.Current.CancellationToken);
}
