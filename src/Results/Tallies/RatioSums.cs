using System.Numerics;
using System.Runtime.CompilerServices;

namespace NetSim.Results.Tallies;

/// <summary>The numerator and denominator of one metric in one scope, by batch of time.</summary>
internal sealed class RatioSums(int batches)
{
    // Slots beyond this many share bits, which can only widen the bound made from them.
    private const long DistinctSlots = 1 << 24;

    private readonly Int128[] _sums = new Int128[2 * batches];
    private ulong[] _slotBits = [];

    /// <summary>How many different slots held a trial: the most independent chances of an error that are known to exist.</summary>
    public long Slots { get; private set; }

    public Int128 Numerator(int batch) => _sums[2 * batch];

    public Int128 Denominator(int batch) => _sums[(2 * batch) + 1];

    public (Int128 Numerator, Int128 Denominator) Total()
    {
        Int128 numerator = 0, denominator = 0;
        for (int batch = 0; batch < batches; batch++)
        {
            numerator += Numerator(batch);
            denominator += Denominator(batch);
        }

        return (numerator, denominator);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int batch, long slot, Int128 numerator, Int128 denominator)
    {
        _sums[2 * batch] += numerator;
        _sums[(2 * batch) + 1] += denominator;
        if (denominator > 0)
        {
            Mark((int)(slot & (DistinctSlots - 1)));
        }
    }

    public RatioSums Copy()
    {
        var copy = new RatioSums(batches) { Slots = Slots, _slotBits = [.. _slotBits] };
        _sums.CopyTo(copy._sums, 0);
        return copy;
    }

    public void Write(BinaryWriter writer)
    {
        writer.Write7BitEncodedInt64(Slots);
        writer.WriteSums(_sums);
    }

    public static RatioSums Read(BinaryReader reader, int batches)
    {
        var read = new RatioSums(batches) { Slots = reader.Read7BitEncodedInt64() };
        foreach (ref Int128 sum in read._sums.AsSpan())
        {
            sum = reader.ReadSum();
        }

        return read;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Mark(int slot)
    {
        int word = slot >> 6;
        if (word >= _slotBits.Length)
        {
            Array.Resize(ref _slotBits, (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(4, word + 1)));
        }

        ulong bit = 1UL << slot;
        Slots += (_slotBits[word] & bit) == 0 ? 1 : 0;
        _slotBits[word] |= bit;
    }
}
