using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NetSim.Phy.Numerics;

/// <summary>Moves values between lanes, and between vectors and spans whose length is no multiple of sixteen.</summary>
internal static class VectorLanes
{
    /// <summary>The sixteen values from <paramref name="start"/> on, with zeros beyond the end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Load(ReadOnlySpan<float> values, int start)
    {
        ReadOnlySpan<float> rest = values[start..];
        return rest.Length >= VectorMath.Lanes ? Vector512.Create(rest) : LoadShort(rest);
    }

    /// <summary>Stores as many lanes as fit from <paramref name="start"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Vector512<float> vector, Span<float> values, int start)
    {
        Span<float> rest = values[start..];
        if (rest.Length >= VectorMath.Lanes)
        {
            vector.CopyTo(rest);
        }
        else
        {
            StoreShort(vector, rest);
        }
    }

    /// <summary>The first sixteen bytes, one to a lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<int> Widen(ReadOnlySpan<byte> bytes)
    {
        Vector128<byte> narrow = Vector128.Create(bytes);
        if (Avx512F.IsSupported)
        {
            return Avx512F.ConvertToVector512Int32(narrow);
        }

        Vector256<ushort> halves = Vector256.WidenLower(narrow.ToVector256Unsafe());
        return Vector512.Create(Vector256.WidenLower(halves), Vector256.WidenUpper(halves)).AsInt32();
    }

    /// <summary>The first index, below sixteen, that starts a cache line. Should the collector move the array, only speed suffers.</summary>
    public static unsafe int FirstAligned(float[] values) => (int)((0 - (nuint)Unsafe.AsPointer(ref MemoryMarshal.GetArrayDataReference(values))) % 64 / sizeof(float));

    public static Span<float> Floats(Span<Vector512<float>> vectors) => MemoryMarshal.Cast<Vector512<float>, float>(vectors);

    /// <summary>Lane i of the result is lane <c>indices[i]</c>, from 0 to 15, of the source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Permute(Vector512<float> source, Vector512<int> indices) =>
        Avx512F.IsSupported
            ? Avx512F.PermuteVar16x32(source, indices)
            : Vector512.Create(Pick(source, indices.GetLower()), Pick(source, indices.GetUpper()));

    /// <summary>The same from two sources: indices from 16 to 31 name the lanes of the second.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Permute(Vector512<float> first, Vector512<float> second, Vector512<int> indices)
    {
        if (Avx512F.IsSupported)
        {
            return Avx512F.PermuteVar16x32x2(first, indices, second);
        }

        Vector512<int> within = indices & Vector512.Create(15);
        return Vector512.ConditionalSelect(Vector512.Equals(indices, within).AsSingle(), Permute(first, within), Permute(second, within));
    }

    /// <summary>The greatest lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float Max(Vector512<float> values)
    {
        Vector256<float> half = Vector256.MaxNative(values.GetLower(), values.GetUpper());
        Vector128<float> quarter = Vector128.MaxNative(half.GetLower(), half.GetUpper());
        quarter = Vector128.MaxNative(quarter, Vector128.Shuffle(quarter, Vector128.Create(2, 3, 0, 1)));
        return Vector128.MaxNative(quarter, Vector128.Shuffle(quarter, Vector128.Create(1, 0, 3, 2))).ToScalar();
    }

    /// <summary>Holds each lane to within <paramref name="limit"/> of zero.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Limit(Vector512<float> values, float limit) =>
        Vector512.MinNative(Vector512.MaxNative(values, Vector512.Create(-limit)), Vector512.Create(limit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Pick(Vector512<float> source, Vector256<int> indices) =>
        Avx2.IsSupported
            ? Avx.BlendVariable(Avx2.PermuteVar8x32(source.GetLower(), indices), Avx2.PermuteVar8x32(source.GetUpper(), indices), (indices << 28).AsSingle())
            : Vector256.Create(Pick(source, indices.GetLower()), Pick(source, indices.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Pick(Vector512<float> source, Vector128<int> indices)
    {
        // A byte shuffle gives zero for an index out of range, so each lane comes from one quarter only.
        Vector128<byte> bytes = ((indices * 0x04040404) + Vector128.Create(0x03020100)).AsByte();
        Vector256<byte> low = source.GetLower().AsByte(), high = source.GetUpper().AsByte();
        return (Vector128.Shuffle(low.GetLower(), bytes)
            | Vector128.Shuffle(low.GetUpper(), bytes - Vector128.Create((byte)16))
            | Vector128.Shuffle(high.GetLower(), bytes - Vector128.Create((byte)32))
            | Vector128.Shuffle(high.GetUpper(), bytes - Vector128.Create((byte)48))).AsSingle();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> FirstLanes(int count) => Vector512.LessThan(Vector512<int>.Indices, Vector512.Create(count)).AsSingle();

    // A call to copy the values would make the caller's loop keep its vectors in memory.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Vector512<float> LoadShort(ReadOnlySpan<float> values)
    {
        if (Avx512F.IsSupported)
        {
            fixed (float* first = &MemoryMarshal.GetReference(values))
            {
                return Avx512F.MaskLoad(first, FirstLanes(values.Length), Vector512<float>.Zero);
            }
        }

        return CopyToVector(values);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void StoreShort(Vector512<float> vector, Span<float> values)
    {
        if (Avx512F.IsSupported)
        {
            fixed (float* first = &MemoryMarshal.GetReference(values))
            {
                Avx512F.MaskStore(first, FirstLanes(values.Length), vector);
            }
        }
        else
        {
            CopyFromVector(vector, values);
        }
    }

    private static Vector512<float> CopyToVector(ReadOnlySpan<float> values)
    {
        Vector512<float> vector = default;
        values.CopyTo(Floats(new Span<Vector512<float>>(ref vector)));
        return vector;
    }

    private static void CopyFromVector(Vector512<float> vector, Span<float> values) =>
        Floats(new Span<Vector512<float>>(ref vector))[..values.Length].CopyTo(values);
}
