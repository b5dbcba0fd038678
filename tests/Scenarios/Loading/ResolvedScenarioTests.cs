using System.Text.Json;
using static NetSim.Scenarios.Tests.Loading.Loaded;

namespace NetSim.Scenarios.Tests.Loading;

public class ResolvedScenarioTests
{
    public static TheoryData<string> Examples => [.. Directory.GetFiles(Repository.File("examples"), "*.yaml").Select(file => Path.GetFileName(file))];

    [Theory]
    [InlineData("seed=2", "channel.fading.redraw=null", "channel.carrier=~")]
    [InlineData("name=null and \"void\": #1", "description='null'")]
    [InlineData("run.until.precision=5 %")]
    [InlineData("nodes.a <b>: #={ role: base-station }")]
    [InlineData("nodes.meters.phy={ code: none, spreading: none }", "sweep.phy.payload=[8 bit, 16 bit]")]
    [InlineData("nodes.meters.phy.waveform.prefix=4 samples", "sweep.phy.waveform.subcarriers=[64, 128]")]
    [InlineData("sweep.channel.fading.type=[none, rice]", "sweep.channel.esn0={ from: 1, to: 3, step: 1 }")]
    [InlineData("sweep.channel.fading=[rayleigh, rice]", "sweep.phy.code.generators.0=[23, 35]")]
    [InlineData("sweep.phy.spreading=[none, { length: 4 }]", "sweep.nodes.meters.access.retries=[0, 2]")]
    [InlineData("nodes.meters.offsets={ phase: 45 deg, timing: { min: 0, max: 1 us } }")]
    [InlineData("nodes.meters.position={ type: ring, radius: 1 km, centre: [1 m, 2 m] }", "sweep.nodes.meters.position.spread=[even, random]")]
    [InlineData("nodes.station.position=[[1 m, 2 m]]", "nodes.meters.position=[0, 5 m]")]
    [InlineData("nodes.meters.traffic=[{ model: poisson, mean_interval: 1 h }, { model: burst, window: 1 s }]")]
    public void It_loads_to_the_same_points_as_YAML_and_as_JSON(params string[] overrides) => AssertReloads(new Loaded(Cell, overrides));

    [Fact]
    public void An_override_inside_a_swept_section_is_kept() =>
        AssertReloads(new Loaded($"{Cell}sweep:\n  channel.fading: [rayleigh, rice]\n", "channel.fading.taps=5"));

    [Theory]
    [MemberData(nameof(Examples))]
    public void That_of_each_example_loads_to_the_same_points(string example) =>
        AssertReloads(new Loaded(ScenarioSource.FromFile(Repository.File($"examples/{example}"))));

    [Fact]
    public void It_shows_defaults_but_not_those_that_do_not_apply()
    {
        Assert.Contains("run:\n  duration: 100 slots\n  replications: 1  # default\n", new Loaded(Cell).Yaml, StringComparison.Ordinal);

        using var json = JsonDocument.Parse(new Loaded(Cell, "run.until.precision=5 %").Json);
        JsonElement run = json.RootElement.GetProperty("run");
        Assert.False(run.TryGetProperty("replications", out _));
        Assert.Equal(10_000, run.GetProperty("until").GetProperty("max_replications").GetInt32());
    }

    [Fact]
    public void A_source_carries_its_files_to_a_machine_without_them()
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        Loaded loaded;
        try
        {
            string path = Path.Combine(folder.CreateSubdirectory("study").FullName, "cell.yaml");
            File.WriteAllText(path, Cell);
            File.WriteAllText(Path.Combine(folder.FullName, "sites.csv"), "x,y\n3,4\n");
            loaded = new Loaded(ScenarioSource.FromFile(path, [@"nodes.station.position={ type: file, file: ..\sites.csv }"], seed: 5));

            string[] mistakes = Mistakes(() => new Loaded(ScenarioSource.FromFile(path, ["nodes.station.position={ type: file, file: ../site.csv }"])));
            Assert.EndsWith("Did you mean 'sites.csv'?", Assert.Single(mistakes), StringComparison.Ordinal);
        }
        finally
        {
            folder.Delete(recursive: true);
        }

        byte[] bytes = loaded.Source.ToBytes();
        Assert.Equal(loaded.Spec, new Loaded(ScenarioSource.FromBytes(bytes)).Spec);
        Assert.Equal(5, loaded.Spec.Seed);
        Assert.Throws<InvalidDataException>(() => ScenarioSource.FromBytes(bytes[..^3]));
    }

    private static void AssertReloads(Loaded loaded)
    {
        foreach (string text in new[] { loaded.Yaml, loaded.Json })
        {
            var again = new Loaded(ScenarioSource.FromText(text) with { Files = loaded.Source.Files });
            Assert.Equal(loaded.Points, again.Points);
            Assert.Equal(loaded.Axes.SelectMany(axis => axis.Values), again.Axes.SelectMany(axis => axis.Values));
        }
    }
}
