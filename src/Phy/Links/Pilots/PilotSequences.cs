using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Pilots;

/// <summary>
/// A sequence of unit magnitude for each sender. As many senders as there are pilots get orthogonal ones: rows of
/// the Fourier matrix, scrambled and shuffled so that no delay or offset turns one into another. Each further such
/// set has another scrambling, and correlates with the rest as random sequences do.
/// </summary>
internal sealed class PilotSequences
{
    private static readonly Purpose Phases = new("pilot phases");

    private readonly int _setSize;

    // In turns of 2^32: the phase of sender 0, and the steps from sender to sender and from set to set.
    private readonly uint[] _first;
    private readonly uint[] _senderSteps;
    private readonly uint[] _setSteps;

    /// <param name="halfShared">Whether the pilots with even indices are the same for all; the others then form the sets.</param>
    public PilotSequences(int length, bool halfShared)
    {
        _setSize = halfShared ? length / 2 : length;
        (_first, _senderSteps, _setSteps) = (new uint[VectorMath.Padded(length)], new uint[VectorMath.Padded(length)], new uint[VectorMath.Padded(length)]);
        RandomStream random = default(RandomKey).For(Phases).Stream();
        for (int i = 0; i < length; i++)
        {
            _first[i] = (uint)random.NextBits();
        }

        int[] order = [.. Enumerable.Range(0, _setSize)];
        random.Shuffle<int>(order);
        for (int own = 0; own < _setSize; own++)
        {
            int i = halfShared ? (2 * own) + 1 : own;
            _setSteps[i] = (uint)random.NextBits();
            _senderSteps[i] = (uint)(((ulong)order[own] << 32) / (ulong)_setSize);
        }
    }

    /// <summary>Sixteen of a sender's pilots from <paramref name="start"/>, a multiple of sixteen, on.</summary>
    public ComplexLanes Block(int sender, int start)
    {
        (int set, int member) = Math.DivRem(sender, _setSize);
        return ComplexLanes.Phasor(
            Vector512.Create(_first, start) + (Vector512.Create(_senderSteps, start) * (uint)member) + (Vector512.Create(_setSteps, start) * (uint)set));
    }
}
