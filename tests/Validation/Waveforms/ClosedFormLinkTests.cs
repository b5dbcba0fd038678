using NetSim.Results;

namespace NetSim.Validation.Tests.Waveforms;

public sealed class ClosedFormLinkTests
{
    public static TheoryData<int> Links => [.. Enumerable.Range(0, ClosedFormLink.All.Length)];

    [Theory]
    [MemberData(nameof(Links))]
    public async Task The_bit_error_rate_is_that_of_the_closed_form(int index)
    {
        ClosedFormLink link = ClosedFormLink.All[index];
        RunResults results = await link.Simulation(slots: 20, replications: 20).RunAsync(null, new RunOptions { Threads = 1 }, TestContext.Current.CancellationToken);
        ResultRow row = results.Find("bit_error_rate")!;

        // The 95 % interval's whole width is about four standard deviations.
        Assert.InRange(row.High - row.Low, 0, 0.3 * link.BitErrorRate);
        Assert.Equal(link.BitErrorRate, row.Value, row.High - row.Low);
    }
}
