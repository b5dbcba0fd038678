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

    [Fact]
    public void A_short_span_loads_with_zeros_and_stores_nothing_beyond_its_end() =>
        Gen.Select(Gen.Float[1, 9].Array[20], Gen.Int[0, 20]).Seeded().Sample(
            (values, length) =>
            {
                float[] expected = [.. values.Select((value, i) => i < Math.Min(length, 16) ? value : 0)], stored = new float[20];
                Assert.Equal(Vector512.Create(expected), VectorLanes.Load(values.AsSpan(0, length), 0));
                VectorLanes.Store(Vector512.Create(values), stored.AsSpan(0, length), 0);
                Assert.Equal(expected, stored);
            });
}
