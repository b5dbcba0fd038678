using System.Runtime.InteropServices;

namespace NetSim.Actors.Medium;

/// <summary>The frames that a listener may still hear, in the fixed order in which signals are summed.</summary>
internal sealed class FramesOnAir
{
    private readonly List<Frame> _frames = [];

    /// <summary>Adds one window's frames, which all start after those of earlier windows.</summary>
    public void Append(List<Frame> frames)
    {
        CollectionsMarshal.AsSpan(frames).Sort(static (a, b) =>
            a.Id.Start != b.Id.Start ? a.Id.Start.CompareTo(b.Id.Start) :
            a.Id.Sender != b.Id.Sender ? a.Id.Sender.CompareTo(b.Id.Sender) : a.Id.Addressee.CompareTo(b.Id.Addressee));
        _frames.AddRange(frames);
    }

    /// <summary>The frames that start from <paramref name="from"/> up to, but not at, <paramref name="until"/>.</summary>
    public ReadOnlySpan<Frame> Starting(long from, long until) => CollectionsMarshal.AsSpan(_frames)[CountBefore(from)..CountBefore(until)];

    public void ForgetBefore(long start) => _frames.RemoveRange(0, CountBefore(start));

    private int CountBefore(long start)
    {
        int low = 0, high = _frames.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = _frames[middle].Id.Start < start ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
