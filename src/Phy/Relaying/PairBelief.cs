using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace NetSim.Phy.Relaying;

/// <summary>Weights of the four values of a pair of bits (a, b), in lane 2 a + b of a vector.</summary>
internal static class PairBelief
{
    /// <summary>Keeps a product of weights, and that times a check's message, clear of underflow.</summary>
    public const float Least = 1e-18f;

    /// <summary>Scales to a sum of 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<float> Normalised(Vector128<float> weights)
    {
        Vector128<float> sums = weights + OtherB(weights);
        return Vector128.MaxNative(weights / (sums + OtherA(sums)), Vector128.Create(Least));
    }

    /// <summary>The likelier value of a XOR b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte Xor(Vector128<float> weights) => weights[1] + weights[2] > weights[0] + weights[3] ? (byte)1 : (byte)0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> OtherA(Vector128<float> weights) => Vector128.Shuffle(weights, Vector128.Create(2, 3, 0, 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> OtherB(Vector128<float> weights) => Vector128.Shuffle(weights, Vector128.Create(1, 0, 3, 2));
}
