using System.Numerics;
using System.Runtime.InteropServices;

namespace NetSim.Results.Tallies;

/// <summary>
/// A mergeable histogram of ticks with 256 bins to the octave. Each bin keeps its least and greatest value, so
/// percentiles are exact where latencies take few values and within 0.4 % elsewhere.
/// </summary>
internal sealed class LatencyHistogram
{
    private const int OctaveBits = 8;

    private readonly Dictionary<int, Bin> _bins = [];

    public long Count { get; private set; }

    public static int IndexOf(long value)
    {
        int shift = Math.Max(0, BitOperations.Log2((ulong)value) - OctaveBits);
        return (shift << OctaveBits) + (int)(value >> shift);
    }

    public void Add(long value) => Add(new Bin(1, value, value));

    public void Add(LatencyHistogram other)
    {
        foreach (Bin bin in other._bins.Values)
        {
            Add(bin);
        }
    }

    /// <summary>The bins that hold something, in ascending order.</summary>
    public Bin[] Bins() => [.. _bins.Values.OrderBy(bin => bin.Least)];

    /// <summary>The value of the given rank, counted from 1, taking the values of a bin as evenly spaced.</summary>
    public double ValueAt(long rank)
    {
        foreach (Bin bin in Bins())
        {
            if (rank <= bin.Count)
            {
                return bin.Least + (bin.Count == 1 ? 0 : (bin.Greatest - bin.Least) * (rank - 1.0) / (bin.Count - 1));
            }

            rank -= bin.Count;
        }

        throw new ArgumentOutOfRangeException(nameof(rank));
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt(_bins.Count);
        long previous = 0;
        foreach (Bin bin in Bins())
        {
            writer.Write7BitEncodedInt64(bin.Count);
            writer.Write7BitEncodedInt64(bin.Least - previous);
            writer.Write7BitEncodedInt64(bin.Greatest - bin.Least);
            previous = bin.Greatest;
        }
    }

    public static LatencyHistogram Read(BinaryReader reader)
    {
        var histogram = new LatencyHistogram();
        long previous = 0;
        for (int left = reader.ReadCount(); left > 0; left--)
        {
            long count = reader.Read7BitEncodedInt64();
            long least = previous + reader.Read7BitEncodedInt64();
            previous = least + reader.Read7BitEncodedInt64();
            histogram.Add(new Bin(count, least, previous));
        }

        return histogram;
    }

    private void Add(Bin added)
    {
        ref Bin bin = ref CollectionsMarshal.GetValueRefOrAddDefault(_bins, IndexOf(added.Least), out bool exists);
        bin = exists ? new Bin(bin.Count + added.Count, Math.Min(bin.Least, added.Least), Math.Max(bin.Greatest, added.Greatest)) : added;
        Count += added.Count;
    }

    internal readonly record struct Bin(long Count, long Least, long Greatest);
}
