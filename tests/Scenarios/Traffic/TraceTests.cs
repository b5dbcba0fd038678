using NetSim.Scenarios.Tests.Loading;
using static NetSim.Scenarios.Tests.Distribution;

namespace NetSim.Scenarios.Tests.Traffic;

public class TraceTests
{
    private static string[] Settings(string keys, int count) => [$"nodes.meters.traffic={{ model: trace, file: data.csv, {keys} }}", $"nodes.meters.count={count}"];

    private static double[][] Replay(string csv, string keys, int count, double seconds) =>
        TrafficTests.Arrivals(Loaded.WithFile(csv, Settings(keys, count)).Meters.Traffic!, seconds, count);

    [Theory]
    [InlineData("time_s,device\n0,9\n0.003,10\n61.5,9\n", "")]
    [InlineData("Device ID,rssi,Time (ms)\n10,-1,3\n9,-2,61500\n9,-3,0\n", "")]
    [InlineData("Export of the gateway, time in seconds\n\ntime;node\n0;a\n;\n0,003;b\n61,5;A\n", "time_unit: s")]
    [InlineData("when,who,device\n0 s,a,x\n3ms,b,x\n1.025 min,a,x\n", "time_column: When, device_column: who")]
    [InlineData("timestamp_ms,sensor\n1700000061500,a\n1700000000000,a\n1700000000003,b\n", "")]
    [InlineData("time_s,sensor\n100,a\n100.003,b\n161.5,a\n", "time_origin: first")]
    [InlineData("time,device\n2023-12-31T23:59:30Z,a\n2024-01-01T01:59:30.003+02:00,b\n2024-01-01 00:00:31.5 UTC,a\n", "")]
    [InlineData("date;device\n2024-02-29 23:59;a\n29.02.2024 23:59:00,003;b\n20240301T000001.5;a\n", "")]
    [InlineData("Time,Meter\n1 Mar 2024 9:00,a\n01-Mar-2024 09:00:00.003,b\n2024/03/01 9:01:01.5,a\n", "")]
    public void Each_form_of_a_trace_gives_the_same_arrivals(string csv, string keys) =>
        Assert.Equal([[0, 61.5], [0.003]], Replay(csv, keys, 2, 100));

    [Theory]
    [InlineData("time_s\n2.5\n1\n")]
    [InlineData("Meter 7\ntime_s\n2,5\n1\n")]
    public void A_single_column_is_one_device_and_keeps_its_times(string csv) => Assert.Equal([[1, 2.5]], Replay(csv, "", 1, 100));

    [Fact]
    public void Clones_loop_through_the_trace_from_a_uniformly_random_point()
    {
        // With the mean gap of 2 s added, a loop takes 6 s.
        double[][] arrivals = Replay("time_s\n10\n11\n14\n", "clone: true", 5000, 12);
        static List<double> Gaps(double[] times) => [.. times.Zip(times[1..], (early, late) => Math.Round(late - early, 4))];

        Assert.All(arrivals, times => Assert.Contains(string.Concat(Gaps(times)), "1321321321", StringComparison.Ordinal));
        AssertFollows(arrivals.Select(times => times[Gaps(times).IndexOf(1)]), time => time / 6);
        Assert.All(arrivals, times => Assert.Equal(6, times.Length));
    }

    [Fact]
    public void Clones_with_a_greatest_shift_play_once()
    {
        double[][] arrivals = Replay("time_s,device\n1,a\n2,b\n5,a\n", "clone: true, max_shift: 3 s", 4000, 100);

        AssertFollows(arrivals.Select((times, index) => times[0] - 1 - (index % 2)), shift => shift / 3);
        Assert.All(arrivals.Index(), device => Assert.Equal(device.Index % 2 == 0 ? 4 : 0, device.Item[^1] - device.Item[0], 1e-5));
    }

    [Fact]
    public void A_real_LoRaWAN_trace_loads_as_it_is()
    {
        string csv = File.ReadAllText(Repository.Shared("reference/traffic/lorawan_saint_eynard.csv"));
        double[] times = Replay(csv, "", 1, 100 * 86_400)[0];

        Assert.Equal(csv.Split('\n', StringSplitOptions.RemoveEmptyEntries)[1..].Select(line => long.Parse(line.Split(',')[0], null) / 1000.0), times);
        Assert.Equal(9418, times.Length);
        AssertMean(9417 * 86_400 / times[^1], Replay(csv, "clone: true", 1000, 86_400).Select(day => (double)day.Length));
    }

    [Fact]
    public void A_run_shorter_than_the_trace_is_warned_of() =>
        Assert.Contains("goes on until 9 s", Assert.Single(Loaded.WithFile("t_s\n1\n9\n", [.. Settings("", 1), "run.duration=5 s"]).Warnings).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("time\n1\n", "", "data.csv:1: nodes.meters.traffic.file: The column 'time' does not say its unit.")]
    [InlineData("time_ms\n1\n", "time_unit: s", "is in ms, but time_unit says s")]
    [InlineData("1,a\n2,b\n", "", "The trace has no header.")]
    [InlineData("at,device\n1,a\n", "", "No column is named like a time.")]
    [InlineData("arrived,device\n1,a\n", "time_column: arived", "Did you mean 'arrived'?")]
    [InlineData("date,time\n2024-01-01,10:00\n", "", "Both 'date' and 'time' could be the column.")]
    [InlineData("time\n01/02/2024 10:00\n", "", "data.csv:2: nodes.meters.traffic.file: '01/02/2024 10:00' does not show which number is the day")]
    [InlineData("time\n2024-02-30T10:00\n", "", "is not a date")]
    [InlineData("time\n2024-01-01T10:00Z\n2024-01-01T11:00\n", "", "is not written like the time in line 2")]
    [InlineData("time_s,device\n1,a\n2\n", "", "The column 'device' is empty in this row.")]
    [InlineData("time_s\n1700000000000\n", "", "more than 140 years")]
    [InlineData("time_s\n", "", "no rows below its header")]
    [InlineData("time_s\n-1\n", "", "The trace has times before zero.")]
    [InlineData("time_s\n1\n", "clone: true", "no length to loop over")]
    [InlineData("time_s\n1\n", "max_shift: 1 s", "does not apply without 'clone: true'")]
    [InlineData("time_s,device\n1,a\n1,b\n", "", "nodes.meters.count: The count is 1, but the number of devices in data.csv is 2.")]
    public void A_trace_that_is_wrong_or_ambiguous_is_refused(string csv, string keys, string expected) =>
        Assert.Contains(expected, Assert.Single(Loaded.Mistakes(() => Loaded.WithFile(csv, Settings(keys, 1)))), StringComparison.Ordinal);
}
