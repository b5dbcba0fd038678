using NetSim.Actors.Runs;
using NetSim.Phy.Access;
using NetSim.Scenarios.Traffic;

namespace NetSim.Actors.Tests.Runs;

public sealed class FailureTests
{
    private static readonly EngineOptions Spread = new(Threads: 2, Partitions: 2);

    [Fact(Timeout = 60_000)]
    public async Task An_exception_in_a_detector_fails_the_run_with_its_cause()
    {
        ActivityDetectors.Register("broken", () => new BrokenDetector());
        ArithmeticException cause = await Assert.ThrowsAsync<ArithmeticException>(() => Engine.RunAsync(Spread, Cells.Spread, "nodes.station.receiver.activity=broken"));
        Assert.Equal("in the detector", cause.Message);
    }

    [Fact(Timeout = 60_000)]
    public async Task An_exception_in_a_device_fails_the_run_with_its_cause()
    {
        TrafficModels.Register("breaks-later", request => request.Index == 13 ? BreakLater() : []);
        ArithmeticException cause = await Assert.ThrowsAsync<ArithmeticException>(() => Engine.RunAsync(Spread, Cells.Spread, "nodes.sensors.traffic=breaks-later"));
        Assert.Equal("in the device", cause.Message);
    }

    private static IEnumerable<double> BreakLater()
    {
        yield return 0.01;
        throw new ArithmeticException("in the device");
    }

    private sealed class BrokenDetector : IActivityDetector
    {
        public void Detect(ActivityProblem problem, ICollection<int> active) => throw new ArithmeticException("in the detector");
    }
}
