using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>Sixteen neighbouring grid points at a time.</summary>
internal static unsafe class Lanes
{
    /// <summary>The values from <paramref name="start"/> on, with zeros for those outside the span.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Load(ReadOnlySpan<float> values, int start) => start >= 0 && start <= values.Length - VectorMath.Lanes
        ? Vector512.LoadUnsafe(ref MemoryMarshal.GetReference(values), (nuint)start)
        : Avx512F.IsSupported ? LoadMasked(values, start) : LoadAcrossEdge(values, start);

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

    /// <summary>Unlike a call, this leaves the vectors of the loop around it in their registers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> LoadMasked(ReadOnlySpan<float> values, int start)
    {
        Vector512<uint> inside = Vector512.LessThan(Vector512<uint>.Indices + Vector512.Create((uint)start), Vector512.Create((uint)values.Length));
        fixed (float* first = &MemoryMarshal.GetReference(values))
        {
            return Avx512F.MaskLoad(first + start, inside.AsSingle(), Vector512<float>.Zero);
        }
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
