using NetSim.Cli;
using NetSim.Results;
using NetSim.Scenarios;
using NetSim.Scenarios.Units;

namespace NetSim.EndToEnd.Tests;

public sealed class ExampleTests
{
    public static TheoryData<string> Names => [.. Examples.Names];

    [Theory(Explicit = true)]
    [MemberData(nameof(Names))]
    public async Task An_example_runs_at_a_small_size_and_has_not_drifted(string name)
    {
        using var folder = new ScratchFolder();
        var scenario = Scenario.Load(Examples.Source(name, [], null));
        Duration full = scenario.Points[0].Spec.Run.Duration;
        string duration = full.Unit == TimeUnits.Slots ? $"{Math.Min(full.Value, 6)} slots" : (full with { Value = full.Value / 8 }).ToString();

        (await ChildProcess.RunNetSimAsync(folder.Root, "run", name, "--out", "out", "--set", $"run={{ duration: {duration}, replications: 1 }}")).Expect(0);

        var results = RunResults.Open(folder["out"]);
        Assert.Contains(results.Rows, row => row is { Metric: "delivery_ratio", Events: > 0 });
        Assert.NotEmpty(Directory.GetFiles(folder["out/plots"]));

        // A fingerprint does not show that a result is right. A change that is meant to alter one rewrites its line.
        Assert.Equal($"{name} {results.Fingerprint}", File.ReadLines(Repository.File("tests/EndToEnd/example-fingerprints.txt")).SingleOrDefault(line => line.Split(' ')[0] == name));
    }
}
