using NetSim.Actors.Cluster.Messaging;
using NetSim.Actors.Detection;

namespace NetSim.Actors.Cluster.Working;

/// <summary>
/// An unbroken stretch of a member's own detection. How long a receiver iterates varies so much that one member often
/// ends a window well before another, and it then offers to help, provided that sending samples is worth it.
/// </summary>
internal sealed class DetectionSpell(TimeProvider time)
{
    /// <summary>After less, an offer would come too late.</summary>
    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(5);

    /// <summary>Samples that are detected faster than a gigabit link carries them stay where they are.</summary>
    private const double LinkBytesPerSecond = 100e6;

    private long _began;
    private long _bytes;
    private long _latestStart;

    public void Add(Detect request)
    {
        _began = _bytes == 0 ? time.GetTimestamp() : _began;
        foreach (DetectionJob job in request.Jobs)
        {
            _bytes += job.Observation.Bytes;
            _latestStart = Math.Max(_latestStart, job.Listen.Start);
        }
    }

    /// <summary>Ends the spell, and gives the offer to make to the others, if any.</summary>
    public Spare? End()
    {
        TimeSpan elapsed = time.GetElapsedTime(_began);
        bool pays = _bytes > 0 && elapsed >= Shortest && _bytes < LinkBytesPerSecond * elapsed.TotalSeconds;
        _bytes = 0;
        return pays ? new Spare(_latestStart) : null;
    }
}
