using System.Text.Json.Nodes;
using NetSim.Results;

namespace NetSim.EndToEnd.Tests;

public sealed class ResumeTests : IDisposable
{
    private const int Replications = 400;

    private static readonly string Scenario = SmallScenarios.FadingLink + $$"""
        sweep: { channel.esn0: [5 dB, 10 dB] }
        run: { duration: 500 slots, replications: {{Replications / 2}} }
        """;

    private static readonly Lazy<Task<string>> Undisturbed = new(async () => (await Simulation.FromText(Scenario).RunAsync()).Fingerprint);

    private readonly ScratchFolder _folder = new();

    public ResumeTests() => _folder.Write("link.yaml", Scenario);

    public void Dispose() => _folder.Dispose();

    [Fact(Explicit = true)]
    public async Task Ctrl_C_prints_partial_results_and_resume_gives_the_undisturbed_ones()
    {
        using ChildProcess run = await StartAndLetItStoreSomething();
        await run.SignalAsync("INT");
        Finished interrupted = (await run.WaitAsync()).Expect(130);

        Assert.StartsWith("PARTIAL RESULTS", interrupted.Output);
        Assert.Contains("frame_error_rate", interrupted.Output);
        Assert.Contains("netsim resume out", interrupted.Error);
        Assert.False(File.Exists(_folder["out/results.csv"]));
        Assert.True(File.Exists(_folder["out/results.partial.csv"]));
        Assert.Contains("PARTIAL RESULTS", _folder.Read("out/report.html"));

        await ResumeAndCompare();
        Assert.False(File.Exists(_folder["out/results.partial.csv"]));
        Assert.DoesNotContain("Partial", _folder.Read("out/plots/frame_error_rate.svg"));
    }

    [Fact(Explicit = true)]
    public async Task A_run_has_one_writer_and_survives_its_being_killed()
    {
        using ChildProcess run = await StartAndLetItStoreSomething();
        await run.SignalAsync("STOP");
        foreach (string[] second in new string[][] { ["resume", "out"], ["run", "link.yaml", "--out", "out"] })
        {
            Assert.Contains("in use by another process", (await ChildProcess.RunNetSimAsync(_folder.Root, second)).Expect(2).Error);
        }

        await run.SignalAsync("KILL");
        await run.WaitAsync();
        Assert.InRange(RunResults.Open(_folder["out"]).Points.Sum(point => point.Replications), 1, Replications - 1);
        await ResumeAndCompare();
    }

    [Theory(Explicit = true)]
    [InlineData(100)]
    [InlineData(280)]
    public async Task A_full_disk_stops_the_run_and_resume_finishes_it(int kibibytes)
    {
        // The finished run.db takes 300 KiB or more.
        // The small disk exists only within the namespace, so the folder is copied out of it.
        Directory.CreateDirectory(_folder["disk"]);
        string[] inNamespace = ["unshare", "--map-root-user", "--mount", "sh", "-c"];
        string mount = $"mount -t tmpfs -o size={kibibytes}k tmpfs disk";
        Assert.SkipUnless(
            ChildProcess.Find("unshare") is not null && (await ChildProcess.RunAsync(_folder.Root, [.. inNamespace, mount])).ExitCode == 0,
            "No mount namespace can be made here.");

        Finished stopped = await ChildProcess.RunAsync(
            _folder.Root,
            [.. inNamespace, $"{mount} && \"$@\"; code=$?; cp -r disk/out out; exit $code", "sh", .. ChildProcess.NetSimCommand, "run", "link.yaml", "--out", "disk/out"]);

        Assert.Contains("the disk is full", stopped.Expect(1).Error);
        Assert.Contains("netsim resume", stopped.Error);
        Assert.DoesNotContain("   at ", stopped.Error);
        Assert.InRange(RunResults.Open(_folder["out"]).Points.Sum(point => point.Replications), 1, Replications - 1);
        await ResumeAndCompare();
    }

    private async Task<ChildProcess> StartAndLetItStoreSomething()
    {
        var run = ChildProcess.StartNetSim(_folder.Root, "run", "link.yaml", "--out", "out", "--threads", "1");
        await run.UntilAsync(() => new FileInfo(_folder["out/run.db-wal"]) is { Exists: true, Length: > 100_000 });
        return run;
    }

    private async Task ResumeAndCompare()
    {
        File.Delete(_folder["link.yaml"]);
        Finished resumed = (await ChildProcess.RunNetSimAsync(_folder.Root, "resume", "out", "--threads", "2")).Expect(0);

        Assert.Contains($"fingerprint {await Undisturbed.Value}", resumed.Output);
        Assert.StartsWith(await Undisturbed.Value, Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(File.ReadAllBytes(_folder["out/results.csv"]))));
        Assert.Equal(2, JsonNode.Parse(_folder.Read("out/run.json"))!["sessions"]!.AsArray().Count);
    }
}
