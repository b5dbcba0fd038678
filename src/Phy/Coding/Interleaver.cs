using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace NetSim.Phy.Coding;

/// <summary>A permutation of a code word's bits. Immutable.</summary>
internal sealed class Interleaver
{
    private readonly int[] _order;
    private readonly int[] _inverse;

    /// <param name="order">For each sent bit, its position in the code word.</param>
    public Interleaver(ReadOnlySpan<int> order)
    {
        (_order, _inverse) = (order.ToArray(), new int[order.Length]);
        for (int sent = 0; sent < order.Length; sent++)
        {
            _inverse[order[sent]] = sent;
        }
    }

    public ReadOnlySpan<int> Order => _order;

    /// <summary>From the order of the code word to that on air.</summary>
    public void Apply<T>(ReadOnlySpan<T> coded, Span<T> sent) => Gather(coded, _order, sent);

    public void Undo<T>(ReadOnlySpan<T> sent, Span<T> coded) => Gather(sent, _inverse, coded);

    /// <summary>The constructor has seen every position to be in range, so none is checked here.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather<T>(ReadOnlySpan<T> source, int[] positions, Span<T> target)
    {
        ref T from = ref MemoryMarshal.GetReference(source[..positions.Length]), to = ref MemoryMarshal.GetReference(target[..positions.Length]);
        ref int position = ref MemoryMarshal.GetArrayDataReference(positions);
        nint i = 0;
        for (; i + 4 <= positions.Length; i += 4)
        {
            Unsafe.Add(ref to, i) = Unsafe.Add(ref from, Unsafe.Add(ref position, i));
            Unsafe.Add(ref to, i + 1) = Unsafe.Add(ref from, Unsafe.Add(ref position, i + 1));
            Unsafe.Add(ref to, i + 2) = Unsafe.Add(ref from, Unsafe.Add(ref position, i + 2));
            Unsafe.Add(ref to, i + 3) = Unsafe.Add(ref from, Unsafe.Add(ref position, i + 3));
        }

        for (; i < positions.Length; i++)
        {
            Unsafe.Add(ref to, i) = Unsafe.Add(ref from, Unsafe.Add(ref position, i));
        }
    }
}
