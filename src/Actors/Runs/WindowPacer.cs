using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Runs;

/// <summary>Chooses the windows of one replication. Their lengths decide speed and memory, never results.</summary>
/// <param name="fixedLength">Ticks in a window, in place of the pacer's own choice.</param>
internal sealed class WindowPacer(Drop drop, long? fixedLength)
{
    /// <summary>A window's frames and samples should stay within a core's second-level cache.</summary>
    private const long TargetBytes = 1 << 19;

    private const long MostSlots = 4096;

    private long _slots = Math.Clamp(TargetBytes / drop.Plan.PeakBytesPerSlot, 1, MostSlots);
    private long _issued;

    /// <summary>The next window, which skips ahead to take in the next event.</summary>
    public Window Next(long nextEvent)
    {
        long end = nextEvent + (fixedLength ?? (_slots * drop.Plan.SlotTicks));
        if (drop.Plan.ReactionPeriod > 0)
        {
            long nextReaction = drop.ReactionAtOrAfter(nextEvent + 1);
            end = fixedLength is null ? nextReaction : Math.Min(end, nextReaction);
        }

        return new Window(_issued++, end);
    }

    /// <summary>Adapts the length to the bytes that the last window took.</summary>
    public void Observe(long bytes) => _slots = Math.Clamp(_slots * TargetBytes / Math.Max(bytes, TargetBytes / 4), 1, MostSlots);
}
