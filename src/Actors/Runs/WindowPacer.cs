using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Runs;

/// <summary>Chooses the windows of one replication. Their lengths decide speed and memory, never results.</summary>
/// <param name="partitions">How many wait for each other in every window.</param>
/// <param name="fixedLength">Ticks in a window, in place of the pacer's own choice.</param>
internal sealed class WindowPacer(Drop drop, int partitions, long? fixedLength)
{
    /// <summary>A window's frames and samples should stay within a core's second-level cache.</summary>
    private const long TargetBytes = 1 << 19;

    private const long MostSlots = 4096;
    private const int MostInRow = 64;

    private long _slots = Math.Clamp(TargetBytes / drop.Plan.PeakBytesPerSlot, 1, MostSlots);
    private long _issued;
    private long _end;
    private int _inRow = 1;

    /// <summary>
    /// The next windows, of which the first skips ahead to take in the next event. While short windows follow each other
    /// without a gap, ever more are given out at once, which spares the partitions a round trip to the clock for each.
    /// </summary>
    public Window[] Next(long nextEvent)
    {
        long end = nextEvent + (fixedLength ?? (_slots * drop.Plan.SlotTicks));
        if (drop.Plan.ReactionPeriod > 0)
        {
            long nextReaction = drop.ReactionAtOrAfter(nextEvent + 1);
            end = fixedLength is null ? nextReaction : Math.Min(end, nextReaction);
            _inRow = partitions > 1 && end == drop.ReactionAtOrAfter(_end + 1) ? Math.Min(2 * _inRow, MostInRow) : 1;
        }

        var windows = new Window[_inRow];
        for (int index = 0; index < windows.Length; index++)
        {
            _end = index == 0 ? end : drop.ReactionAtOrAfter(_end + 1);
            windows[index] = new Window(_issued++, _end);
        }

        return windows;
    }

    /// <summary>Adapts the length to the bytes that the last window took.</summary>
    public void Observe(long bytes) => _slots = Math.Clamp(_slots * TargetBytes / Math.Max(bytes, TargetBytes / 4), 1, MostSlots);
}
