using System.Runtime.Intrinsics;
using CsCheck;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Numerics;

public sealed class VectorLanesTests
{
    [Fact]
    public void Permutations_pick_the_named_lanes() =>
        Gen.Select(Gen.Float[-9, 9].Array[32], Gen.Int[0, 31].Array[16]).Seeded().Sample(
            (values, indices) =>
            {
                Vector512<float> first = Vector512.Create(values), second = Vector512.Create(values, 16);
                Assert.Equal(Vector512.Create([.. indices.Select(i => values[i])]), VectorLanes.Permute(first, second, Vector512.Create(indices)));
                Assert.Equal(Vector512.Create([.. indices.Select(i => values[i % 16])]), VectorLanes.Permute(first, Vector512.Create([.. indices.Select(i => i % 16)])));
                Assert.Equal(values[..16].Max(), VectorLanes.Max(first));
            });
}
