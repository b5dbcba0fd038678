using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>Sixteen neighbouring grid points at a time.</summary>
internal static class Lanes
{
    /// <summary>The values from <paramref name="start"/> on, with zeros for those outside the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Load(ReadOnlySpan<float> values, int start) => start >= 0 && start <= values.Length - VectorMath.Lanes
        ? Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)start)
        : LoadAcrossEdge(values, start);

    /// <summary>A span whose length is a multiple of sixteen, as vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector512<float>> Of(Span<float> values) => MemoryMarshal.Cast<float, Vector512<float>>(values);

    /// <summary>The first <paramref name="length"/> items of scratch space that grows as needed. Its content is arbitrary.</summary>
    public static Span<T> Scratch<T>(ref T[] space, int length)
    {
        if (space.Length < length)
        {
            space = new T[length + (length / 8)];
        }

        return space.AsSpan(0, length);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Vector512<float> LoadAcrossEdge(ReadOnlySpan<float> values, int start)
    {
        Vector512<float> result = default;
        int first = Math.Max(start, 0), end = Math.Min(start + VectorMath.Lanes, values.Length);
        if (first < end)
        {
            values[first..end].CopyTo(VectorLanes.Floats(new Span<Vector512<float>>(ref result))[(first - start)..]);
        }

        return result;
    }
}
