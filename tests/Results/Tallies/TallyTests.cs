using CsCheck;
using NetSim.Results.Metrics;
using NetSim.Results.Tallies;

namespace NetSim.Results.Tests.Tallies;

public sealed class TallyTests
{
    private static readonly TallyLayout Layout = MadeUpRuns.Layout with { KeepPackets = true };

    private static readonly Gen<(int Kind, int Group, long Time, long Length)[]> Additions =
        Gen.Select(Gen.Int[0, 5], Gen.Int[0, 1], Gen.Long[0, 1200], Gen.OneOf(Gen.Long[0, 50], Gen.Long[0, 1L << 50])).Array[0, 40];

    [Fact]
    public void The_order_of_additions_does_not_change_a_byte() => Additions.Seeded().Sample(
        additions => Assert.Equal(Filled(additions.Index()).ToBytes(), Filled(additions.Index().Reverse()).ToBytes()),
        threads: 1);

    [Fact]
    public void Bytes_give_the_tally_back() => Additions.Seeded().Sample(
        additions =>
        {
            Tally tally = Filled(additions.Index()), read = Tally.FromBytes(tally.ToBytes());
            Assert.Equal(tally.ToBytes(), read.ToBytes());
            Assert.Equal(tally.Packets, read.Packets);
            Assert.Equal(tally.Sums(0, Metric.AgeOfInformation)?.Total(), read.Sums(0, Metric.AgeOfInformation)?.Total());
        },
        threads: 1);

    [Fact]
    public void Bytes_that_are_cut_short_or_of_a_later_format_are_refused()
    {
        byte[] bytes = Filled(new[] { (1, 0, 5L, 7L), (2, 1, 30L, 9L) }.Index()).ToBytes();
        Assert.All(Enumerable.Range(0, bytes.Length), length => Assert.Throws<InvalidDataException>(() => Tally.FromBytes(bytes[..length])));
        Assert.Contains("later", Assert.Throws<InvalidDataException>(() => Tally.FromBytes([2, .. bytes[1..]])).Message);
    }

    [Fact]
    public void Metrics_and_sections_of_a_later_version_are_passed_over()
    {
        var tally = new Tally(Layout, 0);
        tally.Add((Metric)19, Scope.All, 0, 1, 2);
        tally.Add(Metric.FrameErrorRate, Scope.All, 0, 3, 4);
        Assert.Equal((3, 4), Tally.FromBytes([.. tally.ToBytes(), 1, 2, 3]).Sums(0, Metric.FrameErrorRate)!.Total());
        Assert.Empty(MadeUpRuns.Run(2, each => each.Add((Metric)19, Scope.All, 0, 1, 2)).Rows);
    }

    [Fact]
    public void A_group_counts_for_all_and_a_hop_does_not()
    {
        RunResults results = MadeUpRuns.Run(1, tally =>
        {
            tally.Add(Metric.FrameErrorRate, Scope.Group(0), 0, 1, 10);
            tally.Add(Metric.FrameErrorRate, Scope.Group(1), 0, 2, 20);
            tally.Add(Metric.FrameErrorRate, Scope.Hop(0), 0, 4, 40);
        });
        Assert.Equal([("all", 3L, 30L), ("near", 1, 10), ("far", 2, 20), ("far->station", 4, 40)], results.Rows.Select(row => (row.Scope, row.Events!.Value, row.Trials!.Value)));
    }

    [Fact]
    public void Batches_share_out_every_slot()
    {
        var tally = new Tally(Layout with { Duration = 330 }, 0);
        for (int slot = 0; slot < 33; slot++)
        {
            tally.Add(Metric.FrameErrorRate, Scope.All, 10 * slot, 0, 1);
        }

        Assert.All(Enumerable.Range(0, tally.Batches), batch => Assert.Equal(tally.ShareOf(batch).Slots, tally.Sums(0, Metric.FrameErrorRate)!.Denominator(batch)));
    }

    [Fact]
    public void Percentiles_are_within_a_bin_of_those_of_the_sorted_values() => Gen.OneOf(Gen.Long[0, 2000], Gen.Long[0, long.MaxValue / 2]).Array[1, 100].Seeded().Sample(
        values =>
        {
            var histogram = new LatencyHistogram();
            Array.ForEach(values, histogram.Add);
            Assert.All(values.Order().Index(), sorted => Assert.Equal(sorted.Item, histogram.ValueAt(sorted.Index + 1), sorted.Item / 256.0));
        },
        iter: 30,
        threads: 1);

    [Fact]
    public void Bins_that_widen_and_merge_hold_what_falls_within_them() => Gen.Select(Gen.Long[0, 3000].Array[1, 20], Gen.Long[0, 100].Array[1, 20]).Seeded().Sample(
        (far, near) =>
        {
            BinnedSums one = new(1, 8, 3), other = new(1, 8, 3);
            Array.ForEach(near, position => one.Add(position, 0, 1));
            Array.ForEach(far, position => other.Add(position, 0, 1));
            one.Add(other);
            Assert.Equal(far.Concat(near).Max() / one.Width, one.Count - 1);
            Assert.All(Enumerable.Range(0, one.Count), bin => Assert.Equal(far.Concat(near).Count(position => position / one.Width == bin), one[bin, 0]));
        },
        threads: 1);

    [Fact]
    public void The_map_thins_a_large_group_and_keeps_a_small_one()
    {
        var tally = new Tally(Layout with { Groups = [new("many", "sensor", 50_000), new("few", "relay", 20)] }, 0);
        for (int node = 0; node < 50_020; node++)
        {
            tally.PlaceNode(node < 50_000 ? 0 : 1, node, node, 0);
        }

        Assert.InRange(tally.Map.Nodes.Count(node => node.Group == 0), 1990, 2010);
        Assert.Equal(20, tally.Map.Nodes.Count(node => node.Group == 1));
    }

    private static Tally Filled(IEnumerable<(int Index, (int Kind, int Group, long Time, long Length) Item)> additions)
    {
        var tally = new Tally(Layout, 0);
        tally.PlaceNode(0, 0, 1.5, -2);
        foreach ((int index, (int kind, int group, long time, long length)) in additions)
        {
            var scope = Scope.Group(group);
            Action add = kind switch
            {
                0 => () => tally.Add(Metric.BitErrorRate, scope, time, length / 3, length),
                1 => () => tally.AddPacket(new PacketRecord(group, group, index, time, time + length, LossReason.None, 8, 1, length % 999)),
                2 => () => tally.AddPacket(new PacketRecord(group, group, index, time, time + length, LossReason.Collision, 8, 2)),
                3 => () => tally.AddTransmission(scope, time, time + length, 0.1 * time),
                4 => () => tally.AddAge(scope, 0, time, time + length),
                _ => () => tally.AddInterference(scope, time, 1.0 / (1 + length)),
            };
            add();
        }

        return tally;
    }
}
