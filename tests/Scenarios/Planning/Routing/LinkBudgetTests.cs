using MathNet.Numerics.Statistics;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Geometry;
using NetSim.Scenarios.Planning;

namespace NetSim.Scenarios.Tests.Planning;

public sealed class LinkBudgetTests
{
    private const string Cell = """
        nodes:
          station: { role: base-station, position: [0 m, 0 m], transmit_power: 14 dBm }
          sensors: { role: sensor, count: 2000, position: { type: ring, radius: 1 km }, traffic: { model: poisson, mean_interval: 1 s } }
        phy: { modulation: dqpsk, spreading: { length: 16 }, waveform: { type: cp-ofdm, spacing: 10 kHz } }
        channel: { carrier: 1 GHz, path_loss: free-space }
        run: { duration: 1 s }
        """;

    [Fact]
    public void Free_space_follows_Friis()
    {
        // 92.45 dB at 1 km and 1 GHz; a symbol of 100 us sees noise of -174 + 5 + 40 dBm.
        Drop drop = DropOf();
        Assert.Equal(14 - 92.448 + 129, Decibels(drop.EsN0(drop.Plan.Kinds[0], 1, 0)), 0.001);
        Assert.Equal(640e3 * 1000 / 299_792_458, drop.Budget!.Flight(1, 0), 1e-9);
    }

    /// <summary>Worked out from the standard's table, at 2 GHz, where the breakpoint lies at 320.2 m.</summary>
    [Theory]
    [InlineData(100, false, 98.18)]
    [InlineData(1000, false, 136.81)]
    [InlineData(100, true, 78.28)]
    [InlineData(1000, true, 108.91)]
    public void The_urban_macro_cell_follows_its_standard(double metres, bool sees, double loss)
    {
        RandomStream unused = default;
        Assert.Equal(loss, new UrbanMacroLoss { LineOfSight = sees ? Sight.Always : Sight.Never }.LossDb(metres, 2e9, ref unused), 0.01);
    }

    [Fact]
    public void A_line_of_sight_has_the_standards_probability()
    {
        LinkBudget budget = DropOf("channel.path_loss={ type: urban-macro, line_of_sight: random }", "nodes.sensors.position.radius=100 m").Budget!;
        double[] powers = [.. Enumerable.Range(1, 2000).Select(node => budget.Received(node, 0))];
        double weakest = powers.Min();
        Assert.Equal(0.3477, powers.Count(power => power > 2 * weakest) / 2000.0, 4 * Math.Sqrt(0.25 / 2000));
    }

    [Fact]
    public void Shadowing_is_log_normal_and_the_same_in_both_directions()
    {
        LinkBudget plain = DropOf().Budget!, shadowed = DropOf("channel.shadowing=8 dB").Budget!;
        double[] draws = [.. Enumerable.Range(1, 2000).Select(node => Decibels(shadowed.Received(node, 0) / plain.Received(node, 0)))];
        Assert.Equal(0, draws.Mean(), 4 * 8 / Math.Sqrt(2000));
        Assert.Equal(8, draws.StandardDeviation(), 4 * 8 / Math.Sqrt(4000));
        Assert.All(Enumerable.Range(1, 2000), node => Assert.Equal(shadowed.Received(node, 0), shadowed.Received(0, node)));
    }

    [Fact]
    public void Sensors_attach_to_the_strongest_station_and_a_cell_shares_a_partition()
    {
        Drop drop = DropOf("nodes.station.count=3", "nodes.station.position={ type: ring, radius: 500 m }", "channel.shadowing=8 dB");
        Assert.All(Enumerable.Range(3, 2000), node =>
        {
            int strongest = Enumerable.Range(0, 3).MaxBy(station => drop.Budget!.Received(node, station));
            Assert.Equal(strongest, drop.Routes[node]!.Destination);
            Assert.All([2, 3], partitions => Assert.Equal(drop.PartitionOf(strongest, partitions), drop.PartitionOf(node, partitions)));
        });
        Assert.Equal(3, Enumerable.Range(0, 3).Select(station => drop.PartitionOf(station, 3)).Distinct().Count());
    }

    private static double Decibels(double ratio) => 10 * Math.Log10(ratio);

    private static Drop DropOf(params string[] overrides) => new(Scenario.Load(ScenarioSource.FromText(Cell, overrides: overrides)).Points[0].Plan, 0);
}
