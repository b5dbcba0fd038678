using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NetSim.Phy.Relaying;

/// <summary>Four of <see cref="PairBelief"/> side by side in one vector.</summary>
internal static class PairBeliefs
{
    public const int Count = 4;

    /// <summary>The beliefs at four places of an array.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Gather(ReadOnlySpan<Vector128<float>> beliefs, in Places at) =>
        Vector512.Create(Vector256.Create(beliefs[at.First], beliefs[at.Second]), Vector256.Create(beliefs[at.Third], beliefs[at.Fourth]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Scatter(Vector512<float> four, Span<Vector128<float>> beliefs, in Places at)
    {
        beliefs[at.First] = four.GetLower().GetLower();
        beliefs[at.Second] = four.GetLower().GetUpper();
        beliefs[at.Third] = four.GetUpper().GetLower();
        beliefs[at.Fourth] = four.GetUpper().GetUpper();
    }

    /// <inheritdoc cref="PairBelief.Normalised"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Normalised(Vector512<float> weights)
    {
        Vector512<float> sums = weights + OtherB(weights);
        return Vector512.MaxNative(weights / (sums + OtherA(sums)), Vector512.Create(PairBelief.Least));
    }

    /// <summary>The Walsh-Hadamard transform, which turns a convolution under XOR into a product. Done twice it multiplies by 4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> WalshHadamard(Vector512<float> weights)
    {
        Vector512<float> half = OtherB(weights) + (weights ^ Vector512.Create(Vector128.Create(0f, -0f, 0f, -0f)));
        return OtherA(half) + (half ^ Vector512.Create(Vector128.Create(0f, 0f, -0f, -0f)));
    }

    /// <summary>Divides each belief by its first weight.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> OverFirst(Vector512<float> weights) =>
        weights / (Avx512F.IsSupported ? Avx512F.Permute4x32(weights, 0) : ShuffleEach(weights, Vector128<int>.Zero));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> OtherA(Vector512<float> weights) => Avx512F.IsSupported ? Avx512F.Permute4x32(weights, 0b01_00_11_10) : ShuffleEach(weights, Vector128.Create(2, 3, 0, 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> OtherB(Vector512<float> weights) => Avx512F.IsSupported ? Avx512F.Permute4x32(weights, 0b10_11_00_01) : ShuffleEach(weights, Vector128.Create(1, 0, 3, 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> ShuffleEach(Vector512<float> four, Vector128<int> lanes) => Vector512.Create(ShuffleEach(four.GetLower(), lanes), ShuffleEach(four.GetUpper(), lanes));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> ShuffleEach(Vector256<float> two, Vector128<int> lanes) => Avx.IsSupported
        ? Avx.PermuteVar(two, Vector256.Create(lanes))
        : Vector256.Create(Vector128.Shuffle(two.GetLower(), lanes), Vector128.Shuffle(two.GetUpper(), lanes));

    public readonly record struct Places(int First, int Second, int Third, int Fourth)
    {
        /// <summary>A place for each of up to four nodes. The last node fills the lanes that are left, and so does its work twice.</summary>
        public static Places Of(IReadOnlyList<int> nodes, Func<int, int> place)
        {
            int At(int lane) => place(nodes[Math.Min(lane, nodes.Count - 1)]);
            return new(At(0), At(1), At(2), At(3));
        }
    }
}
