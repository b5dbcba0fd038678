using System.Runtime.InteropServices;

namespace NetSim.Actors.Medium;

/// <summary>The frames that a listener may still hear, in the fixed order in which signals are summed.</summary>
internal sealed class FramesOnAir
{
    private readonly List<Frame> _frames = [];

    /// <summary>One for each frame, so that sorting and searching need not visit the frames.</summary>
    private readonly List<Place> _places = [];

    /// <summary>Adds one window's frames, which all start after those of earlier windows.</summary>
    public void Append(List<Frame> frames)
    {
        int first = _frames.Count;
        foreach (Frame frame in frames)
        {
            _frames.Add(frame);
            _places.Add(new Place(frame.Id.Start, ((long)frame.Id.Sender << 32) + frame.Id.Addressee));
        }

        CollectionsMarshal.AsSpan(_places)[first..].Sort(CollectionsMarshal.AsSpan(_frames)[first..]);
    }

    /// <summary>The frames that start from <paramref name="from"/> up to, but not at, <paramref name="until"/>.</summary>
    public ReadOnlySpan<Frame> Starting(long from, long until) => CollectionsMarshal.AsSpan(_frames)[CountBefore(from)..CountBefore(until)];

    public void ForgetBefore(long start)
    {
        int count = CountBefore(start);
        _frames.RemoveRange(0, count);
        _places.RemoveRange(0, count);
    }

    private int CountBefore(long start)
    {
        int low = 0, high = _frames.Count;
        while (low < high)
        {
            int middle = (low + high) / 2;
            (low, high) = _places[middle].Start < start ? (middle + 1, high) : (low, middle);
        }

        return low;
    }

    /// <param name="Link">Orders by sender, then by addressee.</param>
    private readonly record struct Place(long Start, long Link) : IComparable<Place>
    {
        public int CompareTo(Place other) => Start != other.Start ? Start.CompareTo(other.Start) : Link.CompareTo(other.Link);
    }
}
