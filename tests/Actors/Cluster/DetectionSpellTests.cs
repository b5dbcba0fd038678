using NetSim.Actors.Cluster.Working;
using NetSim.Actors.Detection;
using NetSim.Actors.Medium;
using NetSim.Phy.Air;
using NetSim.Phy.Numerics;

namespace NetSim.Actors.Tests.Cluster;

public sealed class DetectionSpellTests
{
    [Theory]
    [InlineData(30_000, 10, true)]
    [InlineData(100, 2, false)]
    [InlineData(100_000, 10, false)]
    public void Help_is_offered_once_after_a_spell_that_took_longer_than_sending_its_samples_would(int samples, int milliseconds, bool offered)
    {
        var clock = new ManualClock { Elapsed = TimeSpan.FromSeconds(1) };
        var spell = new DetectionSpell(clock);
        foreach (long start in new[] { 700, 500 })
        {
            spell.Add(new Detect(null!, 0, [new DetectionJob(new Listen(0, 0, start), new Observation(Rendering.Grid, [new ComplexBuffer(samples)], 1, [], []))]));
            clock.Elapsed += TimeSpan.FromMilliseconds(milliseconds / 2);
        }

        Assert.Equal(offered ? 700 : null, spell.End()?.Start);
        Assert.Null(spell.End());
    }
}
