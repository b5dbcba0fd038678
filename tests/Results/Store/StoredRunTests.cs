using System.Globalization;
using NetSim.Results.Store;
using NetSim.Scenarios;

namespace NetSim.Results.Tests.Store;

/// <summary>Each folder under Fixtures was written by the release that it is named after, and is never written again.</summary>
public sealed class StoredRunTests
{
    [Theory]
    [InlineData("0.1.0")]
    public void A_run_of_an_earlier_release_opens_with_the_same_figures_and_its_scenario_loads(string release)
    {
        string fixture = Repository.File($"tests/Results/Fixtures/{release}");
        using var folder = new ScratchFolder();
        File.Copy(Path.Combine(fixture, "run.db"), folder["run.db"]);
        using var store = RunStore.Open(folder.Root, StoreAccess.Write);
        RunFolder.WriteOutputs(store, new RunResults(store));

        // Later releases may add metrics and improve intervals, but not change a count or a value.
        Assert.Subset(WithoutIntervals(folder["results.csv"]), WithoutIntervals(Path.Combine(fixture, "results.csv")));
        Assert.Equal(File.ReadAllText(Path.Combine(fixture, "packets.csv")), folder.Read("packets.csv"));
        Assert.All(["map", "delivery_by_distance", "latency_distribution", "activity"], plot => Assert.True(File.Exists(folder[$"plots/{plot}.svg"]), plot));
        Assert.Equal(
            store.Description.Points.Select(point => point.Values[0].Text),
            Scenario.Load(store.Source()).Points.Select(point => point.Values[0].Number!.Value.ToString(CultureInfo.InvariantCulture)));
    }

    private static HashSet<string> WithoutIntervals(string path) =>
        [.. File.ReadLines(path).Select(line => line.Split(',')).Select(fields => string.Join(',', [.. fields[..^4], .. fields[^2..]]))];
}
