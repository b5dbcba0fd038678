namespace NetSim.Results.Tallies;

/// <summary>
/// Columns of sums over equal bins of an axis that starts at zero and has no known end. The bins double in width
/// whenever they run out, so the result depends only on what was added and not on the order.
/// </summary>
internal sealed class BinnedSums(int columns, int capacity, long width)
{
    private Int128[] _sums = [];

    public long Width { get; private set; } = width;

    /// <summary>The number of bins up to the last one that was added to.</summary>
    public int Count { get; private set; }

    public Int128 this[int bin, int column] => _sums[(bin * columns) + column];

    public void Add(long position, int column, Int128 amount)
    {
        int bin = Reach(position);
        _sums[(bin * columns) + column] += amount;
    }

    /// <summary>Adds to each bin the length of its overlap with the span from <paramref name="start"/> up to <paramref name="end"/>.</summary>
    public void AddSpan(long start, long end, int column)
    {
        if (end <= start)
        {
            return;
        }

        Reach(end - 1);
        for (long bin = start / Width; bin * Width < end; bin++)
        {
            _sums[((int)bin * columns) + column] += Math.Min(end, (bin + 1) * Width) - Math.Max(start, bin * Width);
        }
    }

    /// <summary>Adds sums that began with the same width.</summary>
    public void Add(BinnedSums other)
    {
        for (int bin = other.Count - 1; bin >= 0; bin--)
        {
            int first = Reach(bin * other.Width) * columns;
            for (int column = 0; column < columns; column++)
            {
                _sums[first + column] += other[bin, column];
            }
        }
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Width);
        writer.Write7BitEncodedInt(Count);
        writer.WriteSums(_sums.AsSpan(0, Count * columns));
    }

    public void Read(BinaryReader reader)
    {
        Width = reader.Read7BitEncodedInt64();
        Count = reader.ReadCount();
        if (Width <= 0 || Count > capacity)
        {
            throw new InvalidDataException("The bins of a tally are out of range.");
        }

        _sums = Count == 0 ? [] : new Int128[capacity * columns];
        foreach (ref Int128 sum in _sums.AsSpan(0, Count * columns))
        {
            sum = reader.ReadSum();
        }
    }

    /// <summary>Makes room for a position, and gives its bin.</summary>
    private int Reach(long position)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(position);
        if (_sums.Length == 0)
        {
            _sums = new Int128[capacity * columns];
        }

        long bin = position / Width;
        for (; bin >= capacity; bin /= 2)
        {
            for (int index = columns; index < Count * columns; index++)
            {
                _sums[(index / columns / 2 * columns) + (index % columns)] += _sums[index];
                _sums[index] = 0;
            }

            Count = (Count + 1) / 2;
            Width *= 2;
        }

        Count = Math.Max(Count, (int)bin + 1);
        return (int)bin;
    }
}
