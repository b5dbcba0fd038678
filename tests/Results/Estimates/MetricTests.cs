using NetSim.Results.Estimates;
using NetSim.Results.Metrics;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Units;

namespace NetSim.Results.Tests.Estimates;

public sealed class MetricTests
{
    [Fact]
    public void A_stop_rule_can_name_every_metric_of_the_catalogue() => Assert.Equal(MetricCatalogue.All.Select(metric => metric.Name), UntilSpec.MetricNames);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Metrics_are_what_a_calculation_by_hand_gives(int replications)
    {
        RunResults results = MadeUpRuns.Run(replications, tally =>
        {
            var near = Scope.Group(0);
            tally.AddPacket(new PacketRecord(0, 0, 0, 0, 10, LossReason.None, 100, 1));
            tally.AddPacket(new PacketRecord(0, 0, 1, 200, 220, LossReason.None, 100, 1));
            tally.AddPacket(new PacketRecord(0, 0, 2, 400, 460, LossReason.None, 300, 2));
            tally.AddPacket(new PacketRecord(0, 0, 3, 600, 700, LossReason.RetryLimit, 100, 2));
            Array.ForEach([0, 200, 400, 440, 600, 650], start => tally.AddTransmission(near, start, start + 10, 0.002));
            tally.AddEnergy(near, 0, 0.003);
            tally.AddAge(near, 0, 10, 220);
            tally.AddAge(near, 200, 220, 460);
            tally.AddInterference(near, 0, 0.5);
            tally.AddInterference(near, 500, 2.5);
            tally.Add(Metric.AccessDelay, near, 0, 25, 1);
        });

        Dictionary<string, double> expected = new()
        {
            ["access_delay_mean"] = 0.025,
            ["delivery_ratio"] = 0.75,
            ["lost_retry_limit"] = 0.25,
            ["packet_throughput"] = 3,
            ["throughput"] = 500,
            ["spectral_efficiency"] = 0.01,
            ["latency_mean"] = 0.03,
            ["latency_median"] = 0.02,
            ["latency_p95"] = 0.06,
            ["latency_p99"] = 0.06,
            ["transmissions_per_packet"] = 2,
            ["energy_per_packet"] = 0.005,
            ["age_of_information"] = ((210 * 0.115) + (240 * 0.140)) / 450,
            ["interference_to_noise"] = 1.5,
        };
        Assert.Equal(expected.Keys, results.Rows.Where(row => row.Scope == "all").Select(row => row.Metric));
        Assert.All(results.Rows, row => Assert.Equal(expected[row.Metric], row.Value, 1e-12));
        Assert.All(results.Rows, row => Assert.False(row.Low > row.Value || row.High < row.Value, row.Metric));
    }

    [Fact]
    public void A_loss_in_one_replication_is_a_share_of_the_packets_of_all()
    {
        ResultRow lost = MadeUpRuns.Run(4, tally => MadeUpRuns.Frames(tally, tally.Replication == 2 ? 8 : 0)).Find("lost_collision")!;
        Assert.Equal((8, 400), (lost.Events, lost.Trials));
    }

    [Fact]
    public void A_queue_that_drains_after_the_duration_does_not_raise_the_throughput()
    {
        // 200 packets come within a second, and one leaves every 10 ms. The other group is on time.
        RunResults results = MadeUpRuns.Run(2, tally =>
        {
            Array.ForEach([.. Enumerable.Range(0, 200)], index => tally.AddPacket(new PacketRecord(0, 0, index, 5 * index, 10 * (index + 1), LossReason.None, 1, 1)));
            MadeUpRuns.Frames(tally, 30, group: 1);
        });
        Assert.Equal(100, results.Find("packet_throughput", 0, "near")!.Value, 1e-9);
        Assert.Equal(70, results.Find("packet_throughput", 0, "far")!.Value, 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void Replications_that_agree_exactly_leave_the_throughput_as_uncertain_as_the_delivery(int errors)
    {
        RunResults results = MadeUpRuns.Run(3, tally => MadeUpRuns.Frames(tally, errors));
        (ResultRow delivery, ResultRow throughput) = (results.Find("delivery_ratio")!, results.Find("throughput")!);
        Assert.True(delivery.High - delivery.Low > 0.01);
        Assert.Equal(10_000 * delivery.Low, throughput.Low, 1e-6);
        Assert.Equal(10_000 * delivery.High, throughput.High, 1e-6);
    }

    [Fact]
    public void The_timeline_is_the_mean_over_replications()
    {
        IReadOnlyList<TimelineBin> timeline = MadeUpRuns.Run(2, tally =>
        {
            tally.AddPacket(new PacketRecord(0, 0, 0, 3, 30, tally.Replication == 0 ? LossReason.None : LossReason.Collision, 1, 1));
            tally.AddTransmission(Scope.Group(0), 15, 30);
        }).Points[0].Timeline;
        Assert.Equal([new(0, 0.01, 1, 0, 1, 0, 0), new(0.01, 0.02, 0, 0.5, 1, 0, 0), new TimelineBin(0.02, 0.03, 0, 1, 0, 0.5, 0.5)], timeline);
    }

    [Theory]
    [InlineData("frame_error_rate", 50, 10, nameof(StopReason.Precision))]
    [InlineData("frame_error_rate", 10, 36, nameof(StopReason.Precision))]
    [InlineData("frame_error_rate", 0, 60, nameof(StopReason.MaxReplications))]
    [InlineData("relay_frame_error_rate", 10, 10, nameof(StopReason.MetricNotMeasured))]
    [InlineData("lost_no_route", 10, 60, nameof(StopReason.MaxReplications))]
    public void A_point_stops_when_its_metric_is_precise_enough(string metric, int errors, int replications, string reason)
    {
        // At 10 % errors, 1.96 sqrt(0.9 / errors) is 10 % at 346 errors; the exact interval needs a few more.
        var rule = new StopRule(new RunSpec { Until = new UntilSpec { Metric = metric, Precision = new Ratio(0.1), MaxReplications = 60 } });
        while (rule.Reason == StopReason.Unfinished)
        {
            var tally = new Tally(MadeUpRuns.Layout, rule.Count);
            MadeUpRuns.Frames(tally, errors);
            rule.Add(tally);
        }

        Assert.Equal((replications, reason), (rule.Count, rule.Reason.ToString()));
    }
}
