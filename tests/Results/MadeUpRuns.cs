using NetSim.Results.Estimates;
using NetSim.Results.Metrics;
using NetSim.Results.Store;
using NetSim.Results.Tallies;
using NetSim.Scenarios;

namespace NetSim.Results.Tests;

/// <summary>Runs with tallies that a test fills by hand.</summary>
internal static class MadeUpRuns
{
    /// <summary>One second in 100 slots, with ticks of a millisecond.</summary>
    public static TallyLayout Layout { get; } = new([new("near", "sensor", 10), new("far", "sensor", 10), new("station", "base-station", 1)], ["far->station"], 1000, 1000, 10, 50_000);

    public static RunDescription Describe(params (string Key, string Unit, string[] Values)[] axes)
    {
        IEnumerable<AxisValue[]> points = [[]];
        foreach ((_, _, string[] values) in axes)
        {
            points = [.. points.SelectMany(point => values.Select(text => (AxisValue[])[.. point, new(text, double.TryParse(text, out double number) ? number : null)]))];
        }

        return new RunDescription(
            "made-up", null, 1, NetSimVersion.Build, "seed: 1\n", "{}", [.. axes.Select(axis => new AxisDescription(axis.Key, axis.Unit))], [.. points.Select(values => new PointDescription(values, [], null))]);
    }

    public static RunStore Store(string? folder, RunDescription description) =>
        folder is null ? RunStore.TryCreate(null, description, ScenarioSource.FromText(""))! : RunFolder.Create(folder, description, ScenarioSource.FromText(""));

    public static RunResults Run(RunDescription description, int replications, Action<Tally, int> fill, string? folder = null, TallyLayout? layout = null)
    {
        using RunStore store = Store(folder, description);
        for (int point = 0; point < description.Points.Count; point++)
        {
            Tally[] tallies = [.. Enumerable.Range(0, replications).Select(replication => new Tally(layout ?? Layout, replication))];
            Array.ForEach(tallies, tally => fill(tally, point));
            store.Commit(tallies.Select(tally => new StoredReplication(point, tally, "here", TimeSpan.Zero)), [(point, replications, StopReason.Replications)]);
        }

        var results = new RunResults(store);
        if (folder is not null)
        {
            RunFolder.WriteOutputs(store, results);
        }

        return results;
    }

    public static RunResults Run(int replications, Action<Tally> fill) => Run(Describe(), replications, (tally, _) => fill(tally));

    /// <summary>A frame and a packet in each slot, of which the first <paramref name="errors"/> fail.</summary>
    public static void Frames(Tally tally, int errors, int group = 0)
    {
        for (int slot = 0; slot < 100; slot++)
        {
            tally.Add(Metric.FrameErrorRate, Scope.Group(group), 10 * slot, slot < errors ? 1 : 0, 1);
            tally.AddPacket(new PacketRecord(group, (10 * group) + (slot % 10), slot, 10 * slot, (10 * slot) + 10, slot < errors ? LossReason.Collision : LossReason.None, 100, 1, slot));
        }
    }
}
