using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding;

/// <summary>A rule for ln(e^a + e^b), the sum of probabilities that are kept as logarithms.</summary>
internal interface ILogSum
{
    /// <summary>Stands for the logarithm of 0. It is finite so that differences are numbers.</summary>
    const float Impossible = -1e30f;

    static abstract Vector512<float> Add(Vector512<float> a, Vector512<float> b);

    static abstract float AddLanes(Vector512<float> values);
}

/// <summary>The greatest term stands for the sum.</summary>
internal readonly struct MaxLogSum : ILogSum
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Add(Vector512<float> a, Vector512<float> b) => Vector512.MaxNative(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float AddLanes(Vector512<float> values) => VectorLanes.Max(values);
}

/// <summary>The Jacobian logarithm, max(a, b) + ln(1 + e^-|a - b|).</summary>
internal readonly struct ExactLogSum : ILogSum
{
    // A term this far below the greatest is lost in rounding; stopping here keeps the logarithm clear of denormals.
    private const float Negligible = -30;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<float> Add(Vector512<float> a, Vector512<float> b) =>
        Vector512.MaxNative(a, b) + VectorMath.Log(Vector512<float>.One + Weight(-Vector512.Abs(a - b)));

    public static float AddLanes(Vector512<float> values)
    {
        float greatest = VectorLanes.Max(values);
        return greatest + VectorMath.Log(Vector512.Create(VectorMath.Sum(Weight(values - Vector512.Create(greatest))))).ToScalar();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector512<float> Weight(Vector512<float> gap) => VectorMath.Exp(Vector512.MaxNative(gap, Vector512.Create(Negligible)));
}
