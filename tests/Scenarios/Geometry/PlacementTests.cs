using NetSim.Phy.Numerics;
using NetSim.Scenarios.Geometry;
using NetSim.Scenarios.Tests.Loading;
using static NetSim.Scenarios.Tests.Distribution;

namespace NetSim.Scenarios.Tests.Geometry;

public class PlacementTests
{
    private static readonly string[] SevenCells = ["nodes.station.count=7", "nodes.station.position={ type: hexagonal, spacing: 1 km }"];

    private static Position[] Of(Loaded loaded, int group = 0, int replication = 0)
    {
        var placement = new Placement(loaded.Spec.Nodes, RandomKey.ForReplication(1, replication));
        return [.. Enumerable.Range(0, loaded.Spec.Nodes.Values[group].Count).Select(index => placement.Of(group, index))];
    }

    private static Loaded Meters(string position, int count, params string[] more) => new(Loaded.Cell, [$"nodes.meters.position={position}", $"nodes.meters.count={count}", .. more]);

    private static Loaded FromFile(string csv, string keys) => Loaded.WithFile(csv, $"nodes.meters.position={{ type: file, file: data.csv, {keys} }}", "nodes.meters.count=2");

    private static double Turns(Position position) => ((Math.Atan2(position.Y, position.X) / (2 * Math.PI)) + 1) % 1;

    [Theory]
    [InlineData("[3 m, 1 km]", new double[] { 3, 1000, 3, 1000 })]
    [InlineData("{ x: 3 m }", new double[] { 3, 0 })]
    [InlineData("[[1 m, 2 m], { y: 4 m }]", new double[] { 1, 2, 0, 4 })]
    [InlineData("{ type: ring, radius: 2 m, angle: 90 deg, centre: [1 m, 0] }", new double[] { 1, 2, -1, 0, 1, -2, 3, 0 })]
    [InlineData("{ type: grid, spacing: 2 m }", new double[] { -1, -1, 1, -1, -1, 1, 1, 1 })]
    [InlineData("{ type: grid, spacing: 2 m, columns: 3 }", new double[] { -2, -1, 0, -1, 2, -1, -2, 1 })]
    [InlineData("{ type: line, from: [1 m, 0], to: [5 m, 2 m] }", new double[] { 1, 0, 3, 1, 5, 2 })]
    [InlineData("{ type: line, to: [4 m, 0] }", new double[] { 2, 0 })]
    public void Regular_layouts_put_nodes_where_they_say(string position, double[] coordinates) =>
        Assert.Equal(coordinates, Of(Meters(position, coordinates.Length / 2)).SelectMany(each => new[] { each.X + 0.0, each.Y + 0.0 }));

    [Fact]
    public void Hexagonal_sites_fill_the_lattice_ring_by_ring()
    {
        Position[] sites = Of(Meters("{ type: hexagonal, spacing: 1 m }", 61));
        int Neighbours(Position site) => sites.Count(other => site.DistanceTo(other) < 1.001) - 1;

        Assert.All(sites, site => Assert.Equal(1, sites.Where(other => other != site).Min(site.DistanceTo), 1e-12));
        Assert.Equal(61, sites.Distinct().Count());
        Assert.All(sites[..37], site => Assert.Equal(6, Neighbours(site)));
        Assert.Equal([0, 1, 2, 3], new[] { 1, 7, 19, 37 }.Select(count => Math.Round(sites[..count].Max(site => site.DistanceTo(default)), 9)));
    }

    [Fact]
    public void Random_layouts_are_uniform_and_drawn_anew_in_each_replication()
    {
        Loaded disc = Meters("{ type: disc, radius: 5 m, inner_radius: 3 m }", 5000);
        AssertFollows(Of(disc).Select(each => each.DistanceTo(default)), radius => ((radius * radius) - 9) / 16);
        AssertFollows(Of(disc).Select(Turns), turns => turns);
        AssertFollows(Of(Meters("{ type: ring, radius: 5 m, spread: random }", 5000)).Select(Turns), turns => turns);
        AssertFollows(Of(Meters("{ type: line, to: [5 m, 0], spread: random }", 5000)).Select(each => each.X), x => x / 5);

        Assert.Equal(Of(disc), Of(disc));
        Assert.Empty(Of(disc).Intersect(Of(disc, replication: 1)));
    }

    [Fact]
    public void Cells_around_hexagonal_sites_are_their_Voronoi_cells_and_evenly_filled()
    {
        Loaded network = Meters("{ type: cell, spacing: 1 km, around: Station }", 7003, SevenCells);
        Position[] sites = Of(network, group: 1), meters = Of(network);
        int[] nearest = [.. meters.Select(meter => Array.IndexOf(sites, sites.MinBy(meter.DistanceTo)))];

        Assert.Equal(nearest.Order(), nearest);
        Assert.All(nearest.CountBy(site => site), cell => Assert.InRange(cell.Value, 1000, 1001));

        // The mean square distance from the centre of a hexagon of side a is 5 a^2 / 12, and a^2 is a third of the spacing's square.
        AssertMean(5e6 / 36, meters.Select((meter, index) => Math.Pow(meter.DistanceTo(sites[nearest[index]]), 2)));
        AssertMean(0, meters.Select((meter, index) => meter.Y - sites[nearest[index]].Y));
    }

    [Fact]
    public void A_layout_around_a_group_is_repeated_at_each_member()
    {
        Loaded network = Meters("{ type: ring, radius: 100 m, around: station }", 14, SevenCells);
        Assert.Equal(Of(network, group: 1).SelectMany(site => new[] { site + new Position(100, 0), site + new Position(-100, 0) }), Of(network));
    }

    [Theory]
    [InlineData("1500,-2\n0,4.5\n", "")]
    [InlineData("Sites\n1500 -2\n0 4.5\n", "")]
    [InlineData("Survey 2024\n\nname;Y (m);X (km)\na;-2;1,5\nb;4,5;0\n", "")]
    [InlineData("easting,northing\n1.5,-2 m\n0,0.0045\n", "unit: km")]
    [InlineData("a,b,c\n-2,1500,0\n4.5,0,0\n", "x_column: b, y_column: a")]
    public void Each_form_of_a_file_gives_the_same_coordinates(string csv, string keys) =>
        Assert.Equal([new Position(1500, -2), new Position(0, 4.5)], Of(FromFile(csv, keys)));

    [Theory]
    [InlineData("lat,lon\n45.1,5.7\n45.2,5.8\n", "degrees of latitude and longitude")]
    [InlineData("1,2,3\n4,5,6\n", "no header says which are the coordinates")]
    [InlineData("x,y\n1,2\n", "The count is 2, but the number of places is 1.")]
    [InlineData("x,y\n1,2\n3,4 ft\n", "data.csv:3: nodes.meters.position.file: The column 'y' holds '4 ft'")]
    [InlineData("", "There are no coordinates")]
    public void A_wrong_file_is_refused(string csv, string expected) =>
        Assert.Contains(expected, Assert.Single(Loaded.Mistakes(() => FromFile(csv, ""))), StringComparison.Ordinal);

    [Theory]
    [InlineData("{ around: staton }", "Did you mean 'station'?")]
    [InlineData("{ around: station }", "The group 'station' has no position.")]
    [InlineData("{ around: meters }", "in a circle")]
    [InlineData("[1 m, 2 m, 3 m]", "Write [x, y], or")]
    [InlineData("{ radius: 5 m }", "Remove it, or use the type disc or ring.")]
    public void A_wrong_position_is_refused(string position, string expected) =>
        Assert.Contains(expected, Loaded.Mistake(Loaded.Cell, $"nodes.meters.position={position}"), StringComparison.Ordinal);
}
