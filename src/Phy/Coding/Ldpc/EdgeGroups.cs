using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Coding.Ldpc;

/// <summary>
/// The edges of nodes in groups of up to sixteen, a lane for each node. A group has as many vectors of edges as its
/// greatest degree. Each edge names a position in an array of values, up to that of the padding. Immutable.
/// </summary>
internal sealed class EdgeGroups
{
    public EdgeGroups(IEnumerable<int[][]> groups, int padding)
    {
        List<int> targets = [], degrees = [];
        foreach (int[][] nodes in groups)
        {
            degrees.Add(nodes.Max(edges => edges.Length));
            for (int i = 0; i < degrees[^1] * VectorMath.Lanes; i++)
            {
                (int edge, int lane) = Math.DivRem(i, VectorMath.Lanes);
                targets.Add(lane < nodes.Length && edge < nodes[lane].Length ? nodes[lane][edge] : padding);
            }
        }

        // Gather and Scatter rely on this instead of checking every index.
        ArgumentOutOfRangeException.ThrowIfGreaterThan(targets.DefaultIfEmpty().Max(target => (uint)target), (uint)padding);
        Targets = [.. targets];
        Degrees = [.. degrees];
        Padding = padding;
    }

    public int[] Targets { get; }

    public int[] Degrees { get; }

    public int Padding { get; }

    public int Vectors => Targets.Length / VectorMath.Lanes;

    /// <summary>The values that one vector of edges names. Plain loads are no slower than gather instructions, and run anywhere.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector512<float> Gather(Span<float> values, int vector)
    {
        ref float first = ref values[..(Padding + 1)][0];
        ref uint targets = ref TargetsOf(vector);
        return Vector512.Create(
            Vector256.Create(Four(ref first, ref targets), Four(ref first, ref Unsafe.Add(ref targets, 4))),
            Vector256.Create(Four(ref first, ref Unsafe.Add(ref targets, 8)), Four(ref first, ref Unsafe.Add(ref targets, 12))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Scatter(Vector512<float> lanes, Span<float> values, int vector)
    {
        ref float first = ref values[..(Padding + 1)][0];
        ref uint targets = ref TargetsOf(vector);
        Four(lanes.GetLower().GetLower(), ref first, ref targets);
        Four(lanes.GetLower().GetUpper(), ref first, ref Unsafe.Add(ref targets, 4));
        Four(lanes.GetUpper().GetLower(), ref first, ref Unsafe.Add(ref targets, 8));
        Four(lanes.GetUpper().GetUpper(), ref first, ref Unsafe.Add(ref targets, 12));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<float> Four(ref float values, ref uint targets) => Vector128.Create(
        Unsafe.Add(ref values, targets),
        Unsafe.Add(ref values, Unsafe.Add(ref targets, 1)),
        Unsafe.Add(ref values, Unsafe.Add(ref targets, 2)),
        Unsafe.Add(ref values, Unsafe.Add(ref targets, 3)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Four(Vector128<float> lanes, ref float values, ref uint targets)
    {
        Unsafe.Add(ref values, targets) = lanes[0];
        Unsafe.Add(ref values, Unsafe.Add(ref targets, 1)) = lanes[1];
        Unsafe.Add(ref values, Unsafe.Add(ref targets, 2)) = lanes[2];
        Unsafe.Add(ref values, Unsafe.Add(ref targets, 3)) = lanes[3];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref uint TargetsOf(int vector) => ref MemoryMarshal.Cast<int, uint>(Targets.AsSpan(vector * VectorMath.Lanes, VectorMath.Lanes))[0];
}
