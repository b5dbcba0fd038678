using NetSim.Results;
using NetSim.Results.Store;
using NetSim.Scenarios;

namespace NetSim.Actors.Tests;

public sealed class SimulationTests
{
    private const string Run = "run: { duration: 10 slots, until: { metric: frame_error_rate, precision: 20 %, max_replications: 16 } }\n";

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_files_are_the_same_bytes_on_1_2_and_7_threads()
    {
        using var folder = new ScratchFolder();
        Simulation simulation = Simulation.FromText(SmallScenarios.SpreadCell + Run + "sweep: { channel.esn0: [3 dB, 12 dB] }").With("run.packet_log", "true");
        foreach (int threads in new[] { 1, 2, 7 })
        {
            RunResults results = await simulation.RunAsync(folder[$"{threads}"], new RunOptions { Threads = threads }, Token);

            Assert.Equal(["Precision", "MaxReplications"], results.Points.Select(point => point.Stop.ToString()));
            Assert.InRange(results.Find("frame_error_rate", 1)!.Value, 0.01, 0.9);
            Assert.All(["results.csv", "timeline.csv", "packets.csv", "report.html"], file => Assert.Equal(folder.Read($"1/{file}"), folder.Read($"{threads}/{file}")));
        }
    }

    [Fact]
    public async Task An_added_sweep_point_changes_no_other()
    {
        Simulation Swept(string values) => Simulation.FromText($"{SmallScenarios.SpreadCell}{Run}sweep: {{ channel.esn0: [{values}] }}");
        RunResults two = await Swept("3 dB, 12 dB").RunAsync(cancellation: Token), three = await Swept("0 dB, 3 dB, 12 dB").RunAsync(cancellation: Token);
        RunResults pinned = await Swept("0 dB, 3 dB").With("channel.esn0", "12 dB").RunAsync(cancellation: Token);

        Assert.Equal(Figures(two.Rows), Figures(three.Rows.Where(row => row.Point > 0)));
        Assert.Equal(Figures(two.Rows.Where(row => row.Point == 1)), Figures(pinned.Rows));
        Assert.NotEqual(pinned.Fingerprint, (await Swept("12 dB").With("seed", "2").RunAsync(cancellation: Token)).Fingerprint);

        static IEnumerable<object> Figures(IEnumerable<ResultRow> rows) =>
            rows.Select(row => (object)(row.Sweep["channel.esn0"], row.Scope, row.Metric, row.Value, row.Low, row.High, row.Events, row.Trials));
    }

    [Fact]
    public async Task A_run_that_another_release_began_is_not_continued()
    {
        using var folder = new ScratchFolder();
        var scenario = Scenario.Load(ScenarioSource.FromText(SmallScenarios.SpreadCell + Run));
        RunFolder.Create(folder.Root, RunDescription.Of(scenario) with { Build = "0.0.1+abc" }, scenario.Source).Dispose();
        Assert.Contains("NetSim 0.0.1,", (await Assert.ThrowsAsync<RunFolderException>(() => Simulation.ResumeAsync(folder.Root, null, Token))).Message);
    }

    [Fact]
    public async Task A_mistake_is_reported_before_any_folder_is_made()
    {
        using var folder = new ScratchFolder();
        var mistake = await Assert.ThrowsAsync<ScenarioException>(
            () => Simulation.FromText(SmallScenarios.SpreadCell + Run).With("run.until.metric", "frame_eror_rate").RunAsync(folder["out"], null, Token));
        Assert.Contains("Did you mean 'frame_error_rate'?", mistake.Message);
        Assert.False(Directory.Exists(folder["out"]));
    }
}
