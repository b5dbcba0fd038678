using System.Text.Json.Nodes;
using NetSim.Results.Output;
using NetSim.Results.Store;

namespace NetSim.Results.Tests.Output;

public sealed class OutputTests
{
    [Fact]
    public void The_files_have_their_columns()
    {
        using var folder = new ScratchFolder();
        RunDescription run = MadeUpRuns.Describe(("phy.modulation", "", ["bpsk"]), ("channel.esn0", "dB", ["-2.5", "5"]));
        RunResults results = MadeUpRuns.Run(run, 2, (tally, point) => MadeUpRuns.Frames(tally, 3 * point), folder.Root, MadeUpRuns.Layout with { KeepPackets = true });

        const string Keys = "point,phy.modulation,channel.esn0,";
        string bound = (1 - Math.Pow(0.025, 1.0 / 200)).ToString("g8", System.Globalization.CultureInfo.InvariantCulture);
        Assert.StartsWith($"{Keys}scope,metric,unit,value,ci_low,ci_high,events,trials\n0,bpsk,-2.5,all,frame_error_rate,,0,0,{bound},0,200\n", folder.Read("results.csv"));
        Assert.Contains("\n1,bpsk,5,near,latency_mean,s,0.01,0.01,0.01,,194\n", folder.Read("results.csv"));
        Assert.StartsWith($"{Keys}start_s,end_s,arrivals,active_devices,backlog,deliveries,losses\n0,bpsk,-2.5,0,0.01,1,0,0,1,0\n", folder.Read("timeline.csv"));
        Assert.StartsWith($"{Keys}from_m,to_m,created,delivered,delivery_ratio\n0,bpsk,-2.5,0,3.2,8,8,1\n", folder.Read("distance.csv"));
        Assert.StartsWith($"{Keys}replication,group,node,sequence,created_s,ended_s,outcome,transmissions,distance_m\n", folder.Read("packets.csv"));
        Assert.Contains("\n1,bpsk,5,1,near,2,2,0.02,0.03,collision,1,2\n", folder.Read("packets.csv"));
        Assert.Equal(401, File.ReadAllLines(folder["packets.csv"]).Length);

        JsonNode json = JsonNode.Parse(folder.Read("run.json"))!;
        Assert.Equal(results.Fingerprint, (string?)json["fingerprint"]);
        Assert.Equal(-2.5, (double?)json["points"]![0]!["values"]!["channel.esn0"]);
        Assert.Equal(2, (int?)json["points"]![1]!["computed_by"]![0]!["replications"]);
    }

    [Theory]
    [InlineData("meters", "meters")]
    [InlineData("-2.5", "-2.5")]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("-a->b", "'-a->b")]
    [InlineData("[31, \"33\"]", "\"[31, \"\"33\"\"]\"")]
    [InlineData("a\n=b", "a\uFFFD=b")]
    public void A_name_stays_one_field_of_text(string name, string field) => Assert.Equal(field, PlainText.CsvField(name));

    [Theory]
    [InlineData(0.0123456, "0.0123")]
    [InlineData(0.000123456, "1.23e-4")]
    [InlineData(0.99999712, "0.9999971")]
    [InlineData(1, "1")]
    [InlineData(29961.4, "29961")]
    public void Numbers_keep_the_digits_that_matter(double value, string text) => Assert.Equal(text, Readable.Number(value));

    [Fact]
    public void A_note_names_its_points_unless_it_holds_for_all() =>
        Assert.Equal(["All.", "Points 0-1, 3: Some.", "Point 2: One."], RunNotes.Merge([["All.", "Some."], ["All.", "Some."], ["All.", "One."], ["All.", "Some."]]));

    [Fact]
    public void The_table_shows_groups_only_where_they_differ_from_all()
    {
        Assert.Equal(["all"], RunNotes.Telling(MadeUpRuns.Run(2, tally => MadeUpRuns.Frames(tally, 1)).Points[0]).Select(row => row.Scope).Distinct());
        RunResults two = MadeUpRuns.Run(2, tally => Array.ForEach([0, 1], group => MadeUpRuns.Frames(tally, 1, group)));
        Assert.Equal(["all", "near", "far"], RunNotes.Telling(two.Points[0]).Select(row => row.Scope).Distinct());
    }
}
