using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding.Ldpc;

/// <summary>
/// The exact check rule. With e = exp(-|L|), the odds that a sign is wrong, an XOR has the odds (e1 + e2) / (1 + e1 e2).
/// Keeping numerator and denominator apart needs no subtraction, so it stays accurate where tanh(L / 2) would round to 1.
/// </summary>
internal readonly struct SumProduct(int greatestDegree) : ICheckRule
{
    // Each edge can double a denominator; dividing it out this often keeps it in range.
    private const int EdgesBetweenDivisions = 32;

    private readonly (Vector512<float> Odds, Vector512<float> Wrong, Vector512<float> Right)[] _before =
        new (Vector512<float>, Vector512<float>, Vector512<float>)[greatestDegree];

    public float Limit => 60;

    public void Update(ReadOnlySpan<Vector512<float>> incoming, Span<Vector512<float>> outgoing)
    {
        Span<(Vector512<float> Odds, Vector512<float> Wrong, Vector512<float> Right)> before = _before.AsSpan(0, incoming.Length);
        Vector512<float> signBit = Vector512.Create(-0f), signs = default, wrong = default, right = Vector512<float>.One;
        for (int edge = 0; edge < incoming.Length; edge++)
        {
            Vector512<float> odds = VectorMath.Exp(Vector512.MaxNative(incoming[edge] | signBit, Vector512.Create(-Limit)));
            signs ^= incoming[edge];
            before[edge].Odds = odds;
            before[edge].Wrong = wrong;
            before[edge].Right = right;
            Include(odds, edge, ref wrong, ref right);
        }

        // Starting from the least odds bounds the message of a check that has one edge only.
        (wrong, right) = (Vector512.Create(8.7565e-27f), Vector512<float>.One);
        for (int edge = incoming.Length - 1; edge >= 0; edge--)
        {
            Vector512<float> numerator = VectorMath.Fma(before[edge].Wrong, wrong, before[edge].Right * right);
            Vector512<float> denominator = VectorMath.Fma(before[edge].Wrong, right, before[edge].Right * wrong);
            outgoing[edge] = VectorMath.Log(numerator / denominator) ^ ((signs ^ incoming[edge]) & signBit);
            Include(before[edge].Odds, edge, ref wrong, ref right);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Include(Vector512<float> odds, int edge, ref Vector512<float> wrong, ref Vector512<float> right)
    {
        (wrong, right) = (VectorMath.Fma(right, odds, wrong), VectorMath.Fma(wrong, odds, right));
        if ((edge & (EdgesBetweenDivisions - 1)) == EdgesBetweenDivisions - 1)
        {
            (wrong, right) = (wrong / right, Vector512<float>.One);
        }
    }
}
