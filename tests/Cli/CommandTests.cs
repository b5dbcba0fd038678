using NetSim.Actors.Runs;
using NetSim.Scenarios;

namespace NetSim.Cli.Tests;

public sealed class CommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly string _scenario;

    public CommandTests() => _scenario = _folder.Write("link.yaml", SmallScenarios.FadingLink + """
        sweep: { channel.esn0: [5 dB, 10 dB] }
        run: { duration: 20 slots, replications: 2 }
        """);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_run_prints_its_table_and_is_not_overwritten_and_report_rebuilds_its_files()
    {
        (int code, string output, _) = await Run("run", _scenario, "--out", _folder["out"], "--seed", "7");
        Assert.Equal(0, code);
        Assert.Matches(@"1 +10 dB +2 +0\.\d+ +\S+ to 0\.\d+", output);
        Assert.Contains("seed 7", output);
        Assert.Contains("Note: station is told", output);
        Assert.Equal(
            ["plots", "report.html", "results.csv", "run.db", "run.json", "run.log", "timeline.csv"],
            Directory.GetFileSystemEntries(_folder["out"]).Select(Path.GetFileName).Order(StringComparer.Ordinal));

        string[] files = ["out/results.csv", "out/report.html", "out/run.json", "out/plots/bit_error_rate.svg"], before = [.. files.Select(_folder.Read)];
        (code, _, string error) = await Run("run", _scenario, "--out", _folder["out"]);
        Assert.Equal((2, true), (code, error.Contains("already holds a run", StringComparison.Ordinal)));

        foreach (string command in new[] { "report", "resume" })
        {
            Array.ForEach(files, file => File.Delete(_folder[file]));
            Assert.Equal(0, (await Run(command, _folder["out"])).Code);
            Assert.Equal(before, files.Select(_folder.Read));
        }
    }

    [Fact]
    public async Task Several_runs_are_overlaid_in_a_folder_of_their_own()
    {
        await Run("run", _scenario, "--out", _folder["bpsk"]);
        await Run("run", _scenario, "--out", _folder["qpsk"], "--set", "phy.modulation=qpsk");

        Assert.Equal(2, (await Run("report", _folder["bpsk"], _folder["qpsk"], "--out", _folder["bpsk"])).Code);
        Assert.Equal(0, (await Run("report", _folder["bpsk"], _folder["qpsk"], _folder["bpsk/"], "--out", _folder["both"])).Code);
        Assert.All([">bpsk<", ">qpsk<"], label => Assert.Contains(label, _folder.Read("both/plots/bit_error_rate.svg")));
    }

    [Fact]
    public async Task A_single_replication_says_what_its_intervals_are_conditional_on() =>
        Assert.Contains("conditional on this drop", (await Run("run", _scenario, "--out", _folder["out"], "--set", "run.replications=1")).Output);

    [Fact]
    public async Task What_check_prints_is_a_scenario_that_checks_the_same()
    {
        (int code, string output, _) = await Run("check", _scenario, "--set", "run.replications=7");
        Assert.Equal(0, code);
        Assert.Contains("# Replications in all: 14\n", output);
        Assert.Contains("# Replications in all: 14\n", (await Run("check", _folder.Write("resolved.yaml", output))).Output);
    }

    [Theory]
    [InlineData("rnu", "Did you mean 'run'?")]
    [InlineData("run", "Required argument missing")]
    [InlineData("run --thread 2 SCENARIO", "Did you mean '--threads'?")]
    [InlineData("run SCENARIO --threads 0", "from 1 to 1024")]
    [InlineData("run SCENARIO --seed x", "--seed takes a whole number")]
    [InlineData("run SCENARIO --set channel.esn0=10 dB", "Quote a value")]
    [InlineData("run SCENARIO --set chanel.esn0=10dB", "Did you mean 'channel'?")]
    [InlineData("run SCENARIO --out SCENARIO", "A file has that name")]
    [InlineData("run masive-mtc", "Did you mean the example 'massive-mtc'?")]
    [InlineData("check massive-mtc.yaml", "neither a file nor")]
    [InlineData("examples masive-mtc", "Did you mean 'massive-mtc'?")]
    [InlineData("resume SCENARIO", "is not a folder")]
    [InlineData("report FOLDER", "holds no run.db")]
    public async Task Bad_input_is_explained_with_exit_code_2(string line, string explanation)
    {
        (int code, string output, string error) = await Run([.. line.Split(' ').Select(word => word == "SCENARIO" ? _scenario : word == "FOLDER" ? _folder.Root : word)]);
        Assert.Contains(explanation, error);
        Assert.DoesNotContain("   at ", error);
        Assert.Equal((2, ""), (code, output));
    }

    [Fact]
    public async Task A_name_cannot_send_commands_to_the_terminal()
    {
        (_, string output, string error) = await Run("run", _folder.Write("\u001b[2J.yaml", File.ReadAllText(_scenario)), "--out", _folder["out"]);
        Assert.Contains("[2J", output);
        Assert.DoesNotContain('\u001b', output + error);
    }

    [Fact(Explicit = true)]
    public async Task Every_example_is_built_in_with_its_files_and_says_what_it_answers_and_how_long_it_takes()
    {
        Assert.Equal(Directory.GetFiles(Repository.File("examples"), "*.yaml").Select(Path.GetFileNameWithoutExtension).Order(StringComparer.Ordinal), Examples.Names);
        string list = (await Run("examples")).Output;
        foreach (string name in Examples.Names)
        {
            Assert.Matches($@"(?m)^{name} .*\?$", list);
            Assert.Contains("Takes about", Examples.Text(name));
            Assert.Equal(File.ReadAllText(Repository.File($"examples/{name}.yaml")), (await Run("examples", name)).Output);
            Assert.Equal(0, (await Run("examples", name, "--out", _folder[name])).Code);
            Assert.Equal(Examples.Files(name).Keys, Scenario.Load(ScenarioSource.FromFile(_folder[$"{name}/{name}.yaml"])).Source.Files.Keys);
        }
    }

    [Fact]
    public async Task An_edited_copy_of_an_example_is_not_overwritten()
    {
        _folder.Write("massive-mtc.yaml", "mine");
        Assert.Equal(2, (await Run("examples", "massive-mtc", "--out", _folder.Root)).Code);
        Assert.Equal("mine", _folder.Read("massive-mtc.yaml"));
    }

    [Fact]
    public async Task Without_a_terminal_progress_comes_as_plain_lines_that_grow_rarer()
    {
        using var error = new StringWriter();
        var clock = new ManualClock();
        var display = new ProgressDisplay(new Terminal(TextWriter.Null, error), clock);
        await display.WhileAsync(() => Task.FromResult(0));
        for (TimeSpan hour = TimeSpan.FromHours(1); clock.Elapsed < hour; clock.Elapsed += TimeSpan.FromSeconds(1))
        {
            display.Show(new RunProgress(clock.Elapsed / hour, 1, 0, 1, hour - clock.Elapsed));
        }

        string[] lines = error.ToString().Split(Environment.NewLine, StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal("  0 %  0/1 replications, 2.0 s, about 59 min 58 s left", lines[0]);
        Assert.InRange(lines.Length, 20, 50);
    }

    private static async Task<(int Code, string Output, string Error)> Run(params string[] arguments)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new();
        int code = await Application.RunAsync(arguments, new Terminal(output, error), TestContext.Current.CancellationToken);
        return (code, output.ToString(), error.ToString());
    }
}
