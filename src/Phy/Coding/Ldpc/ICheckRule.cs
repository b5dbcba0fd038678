using System.Runtime.Intrinsics;

namespace NetSim.Phy.Coding.Ldpc;

/// <summary>The update of sixteen parity checks, one in each lane.</summary>
internal interface ICheckRule
{
    /// <summary>The greatest magnitude of a message. The channel's ratios are held to it too, so checks can outvote them.</summary>
    float Limit { get; }

    /// <summary>Gives each edge the ratio of the XOR of all the other edges' bits.</summary>
    void Update(ReadOnlySpan<Vector512<float>> incoming, Span<Vector512<float>> outgoing);
}
