using NetSim.Results;

namespace NetSim.Validation.Tests.Relaying;

public sealed class RelayTests
{
    public static TheoryData<string> ClosedForms => [.. RelayCase.ClosedForms.Select(known => known.Name)];

    public static TheoryData<string> MultipleAccess => [.. RelayCase.MultipleAccess.Select(known => known.Name)];

    public static TheoryData<string> MultipleAccessAtLowSnr => [.. RelayCase.MultipleAccess.Where(known => known.Name.StartsWith("2 at 10", StringComparison.Ordinal)).Select(known => known.Name)];

    [Fact]
    public void The_closed_forms_give_their_published_values()
    {
        Assert.Equal(0.1813, RelayTheory.ChainOutage(1, 10, 10), 4);
        Assert.Equal(0.0666, RelayTheory.ChainBitErrors(10, 10, 10), 4);
        Assert.Equal(2.591, RelayTheory.AmplifiedSnr(10, 20, 5), 3);
        Assert.Equal(0.5759, RelayTheory.AmplifiedOutage(3, 5, 40, 1, 1, 1), 4);
        Assert.Equal(0.3194, RelayTheory.AmplifiedOutage(1, 10, 10, 0, 1, 11), 4);
        Assert.Equal(0.3353, RelayTheory.AmplifiedOutage(1, 10, 10, 2, 1, 1), 4);
        Assert.Equal(4.878, RelayTheory.TwoWaySnr(10, 20), 3);
        Assert.Equal(0.1091, RelayTheory.XorErrors(1), 4);
        Assert.Equal(RelayTheory.ChainBitErrors(10), RelayTheory.BitErrorsUnder(threshold => RelayTheory.ChainOutage(threshold, 10)), 6);
    }

    [Theory]
    [MemberData(nameof(ClosedForms))]
    public async Task Relays_meet_their_closed_forms(string name)
    {
        RelayCase known = RelayCase.ClosedForms.Single(other => other.Name == name);
        AssertNear(known.Expected, await known.MeasureAsync(), widest: 0.3);
    }

    [Fact]
    public async Task The_shared_chain_meets_its_closed_form()
    {
        RunResults results = await Simulation.FromFile(Repository.Shared("scenarios/chain.yaml")).With("run.duration", "300 slots").RunAsync(cancellation: TestContext.Current.CancellationToken);
        AssertNear(RelayTheory.ChainBitErrors(10, 10, 10), results.Find("bit_error_rate")!, widest: 0.2);
    }

    [Theory]
    [InlineData("decode-and-forward", 1.0 / 2)]
    [InlineData("xor", 2.0 / 3)]
    [InlineData("plnc", 1)]
    [InlineData("amplify-and-forward", 1)]
    public async Task Two_way_throughput_counts_the_phases(string scheme, double expected) =>
        Assert.Equal(expected, (await RelayCase.Throughput(scheme, expected).MeasureAsync()).Value, 6);

    [Fact]
    public async Task Two_way_throughput_counts_guard_and_pilots()
    {
        RelayCase plain = RelayCase.Throughput("plnc", 1);
        ResultRow row = await (plain with { Settings = [.. plain.Settings, "phy.guard=150 samples", "phy.pilots=100"] }).MeasureAsync();
        Assert.Equal(1000.0 / 1250, row.Value, 6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public async Task Selection_meets_a_closed_form_whose_slope_is_the_number_of_relays(int relays)
    {
        var known = RelayCase.Selection(relays, 10);
        AssertNear(known.Expected, await known.MeasureAsync(), widest: 0.35);
        Assert.Equal(relays, Math.Log10(RelayCase.Selection(relays, 30).Expected / RelayCase.Selection(relays, 40).Expected), 0.02);
    }

    /// <summary>At these SNRs the closed form has reached nine tenths of its final slope.</summary>
    [Theory(Explicit = true)]
    [InlineData(1, 4)]
    [InlineData(2, 30)]
    [InlineData(3, 250)]
    public async Task Selecting_among_n_relays_shows_diversity_n(int relays, int effort)
    {
        ResultRow low = await RelayCase.Selection(relays, 15).MeasureAsync(Math.Max(4, effort / 10)), high = await RelayCase.Selection(relays, 21).MeasureAsync(effort);
        double deviation = Math.Sqrt((1.0 / low.Events!.Value) + (1.0 / high.Events!.Value)) / Math.Log(10) / 0.6;
        Assert.InRange(Math.Log10(low.Value / high.Value) / 0.6, (0.9 * relays) - (4 * deviation), relays + (4 * deviation));
        Assert.InRange(4 * deviation, 0, 0.4);
    }

    [Theory]
    [MemberData(nameof(MultipleAccessAtLowSnr))]
    public async Task The_multiple_access_relay_meets_its_table_at_a_low_SNR(string name)
    {
        RelayCase known = RelayCase.MultipleAccess.Single(other => other.Name == name);
        AssertNear(known.Expected, await known.MeasureAsync(), widest: 0.5);
    }

    /// <summary>The table itself is good to 10 %, and to 30 % below 1e-3.</summary>
    [Theory(Explicit = true)]
    [MemberData(nameof(MultipleAccess))]
    public async Task The_multiple_access_relay_meets_its_table(string name)
    {
        RelayCase known = RelayCase.MultipleAccess.Single(other => other.Name == name);
        ResultRow row = await known.MeasureAsync(known.Expected < 1e-3 ? 60 : known.Expected < 5e-3 ? 25 : 6);
        double allowed = (known.Expected < 1e-3 ? 0.3 : 0.1) * known.Expected;
        Assert.InRange(known.Expected, row.Low - allowed, row.High + allowed);
        Assert.InRange(row.High - row.Low, 0, 0.7 * known.Expected);
    }

    /// <summary>Within the width of the 95 % interval, which is about four standard errors, and that a small share of the value.</summary>
    private static void AssertNear(double expected, ResultRow row, double widest)
    {
        Assert.Equal(expected, row.Value, row.High - row.Low);
        Assert.InRange(row.High - row.Low, 0, widest * expected);
    }
}
