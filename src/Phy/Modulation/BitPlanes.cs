using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Modulation;

/// <summary>Sorts up to sixteen symbols' values, such as their bits' ratios, into a vector for each position in the symbol, and back.</summary>
internal static class BitPlanes
{
    public static void Load(ReadOnlySpan<float> values, Span<Vector512<float>> planes)
    {
        planes.Clear();
        Span<float> lanes = VectorLanes.Floats(planes);
        for (int symbol = 0, next = 0; symbol < VectorMath.Lanes && next < values.Length; symbol++)
        {
            for (int lane = symbol; lane < lanes.Length; lane += VectorMath.Lanes)
            {
                lanes[lane] = values[next++];
            }
        }
    }

    public static void Store(Span<Vector512<float>> planes, Span<float> values)
    {
        Span<float> lanes = VectorLanes.Floats(planes);
        for (int symbol = 0, next = 0; symbol < VectorMath.Lanes && next < values.Length; symbol++)
        {
            for (int lane = symbol; lane < lanes.Length; lane += VectorMath.Lanes)
            {
                values[next++] = lanes[lane];
            }
        }
    }
}
