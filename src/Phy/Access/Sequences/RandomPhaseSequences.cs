using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>Chips of equal magnitude with independent, uniform phases.</summary>
internal sealed class RandomPhaseSequences(int length) : SequenceFamily(length)
{
    public override ChipSource Draw(RandomKey key, int count) => (band, index, chips) =>
    {
        for (int start = 0; start < Length; start += VectorMath.Lanes)
        {
            Vector512<uint> x0 = Vector512.CreateSequence((uint)start, 1u), x1 = Vector512.Create((uint)index), x2 = Vector512.Create((uint)band), x3 = default;
            Threefry.Encrypt(key, ref x0, ref x1, ref x2, ref x3);
            ComplexLanes.Phasor(x0).Store(chips, start);
        }
    };
}
