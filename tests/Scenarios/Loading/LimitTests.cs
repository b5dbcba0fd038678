using static NetSim.Scenarios.Tests.Loading.Loaded;

namespace NetSim.Scenarios.Tests.Loading;

public class LimitTests
{
    private static string Repeat(int count, Func<int, string> part) => string.Concat(Enumerable.Range(0, count).Select(part));

    [Theory]
    [InlineData("size", "the limit is 1 MiB")]
    [InlineData("nesting", "nested more than 32 deep")]
    [InlineData("nesting by aliases", "nested more than 32 deep")]
    [InlineData("aliases", "more than 1,000 aliases")]
    [InlineData("doubling aliases", "more than 200,000 keys and values")]
    [InlineData("circular alias", "No finished anchor is named 'a'")]
    [InlineData("groups", "the limit is 1,000")]
    [InlineData("devices", "the limit is 10,000,000")]
    [InlineData("points", "The sweep has 1,000,000 points")]
    public void Input_past_a_limit_is_refused_by_name(string limit, string expected)
    {
        string text = limit switch
        {
            "size" => Cell + new string('#', Limits.ScenarioBytes),
            "nesting" => $"a: {new string('[', 100_000)}",
            "nesting by aliases" => "a0: &a0 []\n" + Repeat(40, level => $"a{level + 1}: &a{level + 1} [*a{level}]\n"),
            "aliases" => $"a: &a 1\nb: [{Repeat(1001, _ => "*a, ")}]",
            "doubling aliases" => "a0: &a0 []\n" + Repeat(30, level => $"a{level + 1}: &a{level + 1} [*a{level}, *a{level}]\n"),
            "circular alias" => "a: &a [*a]",
            "groups" => Edited("nodes:\n", "nodes:\n" + Repeat(1000, group => $"  g{group}: {{ role: sensor }}\n")),
            "devices" => Edited("count: 36", "count: 10000000"),
            _ => $"{Cell}sweep:\n  seed: {{ from: 1, to: 1000, step: 1 }}\n  nodes.meters.count: {{ from: 1, to: 1000, step: 1 }}\n",
        };
        Assert.Contains(expected, Mistake(text), StringComparison.Ordinal);
    }

    [Fact]
    public void A_file_past_the_limit_is_refused_unread()
    {
        string path = Path.GetTempFileName();
        try
        {
            using (FileStream file = File.OpenWrite(path))
            {
                file.SetLength(Limits.FileBytes + 1L);
            }

            ScenarioSource source = ScenarioSource.FromText(Cell, overrides: ["nodes.meters.traffic.model=trace", $"nodes.meters.traffic.file={path}"]) with { Folder = "." };
            Assert.Contains("the limit is 256 MiB", Assert.Single(Mistakes(() => new Loaded(source))), StringComparison.Ordinal);
            Assert.Contains("the limit is 1 MiB", Assert.Single(Mistakes(() => new Loaded(ScenarioSource.FromFile(path)))), StringComparison.Ordinal);
        }
        finally
        {
            File.Delete(path);
        }
    }

    [Fact]
    public void An_endless_line_is_refused()
    {
        string[] mistakes = Mistakes(() => WithFile($"x,y\n1,2\n{new string('1', Limits.LineLength + 1)}", "nodes.station.position={ type: file, file: data.csv }"));
        Assert.StartsWith("data.csv:3: nodes.station.position.file: This line is too long", Assert.Single(mistakes), StringComparison.Ordinal);
    }

    [Fact]
    public void A_replication_that_would_not_fit_in_memory_is_refused()
    {
        var source = ScenarioSource.FromText(Cell, overrides: ["nodes.meters.count=9000000", "nodes.meters.traffic=saturated", "phy.payload=20000 bit", "phy.spreading.pool=12"]);
        Assert.Contains("the limit is 64 GiB", Assert.Throws<ScenarioException>(() => Scenario.Load(source)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_flood_of_mistakes_is_cut_short() => Assert.Equal(Limits.Problems, Mistakes(Cell + Repeat(20_000, key => $"k{key}: 1\n")).Length);
}
