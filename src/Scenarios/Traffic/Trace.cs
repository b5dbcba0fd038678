namespace NetSim.Scenarios.Traffic;

/// <summary>The times of a trace in nanoseconds, ascending, for each of its devices. Nothing else of the file is kept.</summary>
internal sealed class Trace(IReadOnlyList<long[]> devices, bool dated)
{
    /// <summary>Three years: no trace that counts from its own start begins so late, and no Unix time so early.</summary>
    private const long UnixTimesFrom = 100_000_000_000_000_000;

    public IReadOnlyList<long[]> Devices { get; } = devices;

    public long First { get; } = devices.Min(times => times[0]);

    public long Last { get; } = devices.Max(times => times[^1]);

    public long Rows { get; } = devices.Sum(times => times.LongLength);

    public bool IsCalendarTime => dated || First >= UnixTimesFrom;

    /// <summary>The length of a loop: the span and one mean gap, so that the last row and the first do not coincide.</summary>
    public double Period => (Last - First) * (double)Rows / (Rows - 1);

    /// <summary>How many of the times lie less than <paramref name="length"/> after <paramref name="zero"/>.</summary>
    public static int CountBefore(long[] times, long zero, double length)
    {
        int low = 0;
        for (int high = times.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = times[middle] - zero < length ? (middle + 1, high) : (low, middle);
        }

        return low;
    }
}
