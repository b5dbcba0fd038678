using NetSim.Phy.Channels;
using NetSim.Scenarios.Channels;
using NetSim.Scenarios.Geometry;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Tells whether a link's quality is drawn once for a replication, so that a sender may fail in all its slots or in none.</summary>
internal static class LastingLinks
{
    public static bool In(ScenarioSpec spec) =>
        spec.Channel.Fading is TappedFadingSpec { Redraw: Redraw.Never } or DelayDopplerSpec { Redraw: Redraw.Never }
        || spec.Channel is { Shadowing.Db: > 0 } or { PathLoss.IsRandom: true }
        || spec.Nodes.Values.Any(group => IsRandom(group.Position) || DrawsOnce(group.Offsets));

    private static bool IsRandom(PositionSpec? position) =>
        position is DiscLayout or CellLayout or RingLayout { Spread: Spread.Random } or LineLayout { Spread: Spread.Random };

    private static bool DrawsOnce(OffsetsSpec offsets) =>
        (offsets.Timing is { Value: null } && !offsets.PerFrame.Contains(OffsetKind.Timing))
        || (offsets.Frequency is { Value: null } && !offsets.PerFrame.Contains(OffsetKind.Frequency))
        || (offsets.Phase is { Value: null } && !offsets.PerFrame.Contains(OffsetKind.Phase));
}
