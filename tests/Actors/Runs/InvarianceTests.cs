using NetSim.Actors.Runs;
using NetSim.Results;

namespace NetSim.Actors.Tests.Runs;

public sealed class InvarianceTests
{
    public static TheoryData<string, string[]> Cases => new()
    {
        { Cells.Spread, [] },
        { Cells.Spread, ["nodes.station.count=3"] },
        { Cells.Spread, ["nodes.sensors.access.retries=2", "nodes.sensors.access.backoff.window=4 slots"] },
        { Cells.Spread, ["nodes.sensors.clock={ drift: 1 ppm, resync_every: 10 s }", "run.duration=15 slots"] },
        { Cells.Spread, ["nodes.sensors.access.timing=symbol-aligned", "run.duration=8 slots"] },
        { Cells.Spread, ["nodes.sensors.access={ timing: unslotted, retries: 1 }", "run.duration=6 slots"] },
        { Cells.Aloha, ["nodes.sensors.access.timing=unslotted"] },
        { Cells.Aloha, ["nodes.sensors.access={ timing: unslotted, retries: 3, acknowledgements: ideal, queue: 2, barring: { admit: 50 %, wait: 5 ms } }"] },
        { Cells.Lte, [] },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public async Task Results_depend_on_neither_threads_nor_partitions_nor_windows(string scenario, string[] settings)
    {
        RunResults plain = await Engine.RunAsync(scenario, settings);
        Assert.NotEqual(0, plain.Events("delivery_ratio"));
        foreach (EngineOptions engine in (EngineOptions[])[new(Threads: 3, Partitions: 3, WindowTicks: 77), new(Threads: 2, Partitions: 2, WindowTicks: 1_000_000), new(Threads: 3, Partitions: 4)])
        {
            Assert.Equal(plain.Fingerprint, (await Engine.RunAsync(engine, scenario, settings)).Fingerprint);
        }
    }
}
