using System.Runtime.Intrinsics;

namespace NetSim.Phy.Coding.Ldpc;

/// <summary>Scaled min-sum: a message is as sure as the least sure of the other edges, times a factor.</summary>
internal readonly struct MinSum(float scale) : ICheckRule
{
    public float Limit => 1e4f;

    public void Update(ReadOnlySpan<Vector512<float>> incoming, Span<Vector512<float>> outgoing)
    {
        Vector512<float> signBit = Vector512.Create(-0f), signs = default, least = Vector512.Create(Limit), second = least;
        foreach (Vector512<float> message in incoming)
        {
            Vector512<float> size = Vector512.Abs(message);
            signs ^= message;
            second = Vector512.MinNative(second, Vector512.MaxNative(least, size));
            least = Vector512.MinNative(least, size);
        }

        for (int edge = 0; edge < incoming.Length; edge++)
        {
            Vector512<float> others = Vector512.ConditionalSelect(Vector512.Equals(Vector512.Abs(incoming[edge]), least), second, least);
            outgoing[edge] = (others * scale) ^ ((signs ^ incoming[edge]) & signBit);
        }
    }
}
