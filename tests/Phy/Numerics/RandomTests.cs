using CsCheck;
using MathNet.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Numerics;

public sealed class RandomTests
{
    private static readonly RandomKey Key = RandomKey.ForReplication(1, 0);

    [Fact]
    public void Threefry_gives_the_known_answer_of_Random123()
    {
        uint x0 = 0, x1 = 0, x2 = 0, x3 = 0;
        Threefry.Encrypt(default, ref x0, ref x1, ref x2, ref x3);
        Assert.Equal((0x531c7e4fu, 0x39491ee5u, 0x2c855a92u, 0x3d6abf9au), (x0, x1, x2, x3));
    }

    [Fact]
    public void Stretches_of_noise_agree_where_they_overlap() =>
        Gen.Select(Gen.Long[-500, 500], Gen.Int[0, 100], Gen.Int[0, 100]).Seeded().Sample(
            (first, skip, length) =>
            {
                ComplexBuffer whole = new(skip + length), part = new(length);
                GaussianNoise.Fill(Key, first, 2, whole.Span);
                GaussianNoise.Fill(Key, first + skip, 2, part.Span);
                return whole.Re[skip..].SequenceEqual(part.Re) && whole.Im[skip..].SequenceEqual(part.Im);
            });

    [Theory]
    [InlineData(0.0)]
    [InlineData(1.0)]
    [InlineData(2.5)]
    [InlineData(4.0)]
    public void Noise_has_the_Gaussian_tail_in_both_parts(double deviations)
    {
        var noise = new ComplexBuffer(4_000_000);
        GaussianNoise.Fill(Key, 0, 2, noise.Span);
        double expected = noise.Length * SpecialFunctions.Erfc(deviations / Math.Sqrt(2)) / 2, allowed = 4 * Math.Sqrt(expected);
        Assert.InRange(noise.Re.ToArray().Count(x => x > deviations), expected - allowed, expected + allowed);
        Assert.InRange(noise.Im.ToArray().Count(x => x < -deviations), expected - allowed, expected + allowed);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(16)]
    [InlineData(32)]
    public void Noise_is_white_across_lanes_and_blocks(int lag)
    {
        const int Count = 250_000;
        var noise = new ComplexBuffer(Count + lag);
        GaussianNoise.Fill(Key, 0, 1, noise.Span);
        System.Numerics.Complex sum = 0;
        for (int i = 0; i < Count; i++)
        {
            sum += noise.Span[i] * noise.Span[i + lag].Conjugate();
        }

        Assert.InRange(sum.Magnitude, 0, 4 * Math.Sqrt(Count));
    }

    [Fact]
    public void Keys_of_neighbouring_nodes_and_times_give_uniform_draws()
    {
        var purpose = new Purpose("test");
        int[] bins = new int[100];
        for (int i = 0; i < 100_000; i++)
        {
            bins[Key.For(purpose, i % 300, i / 300).Stream().NextInt(bins.Length)]++;
        }

        // Chi-squared with 99 degrees of freedom: mean 99, deviation 14.
        Assert.InRange(bins.Sum(count => (count - 1000.0) * (count - 1000.0) / 1000), 99 - (4 * 14), 99 + (4 * 14));
    }

    [Fact]
    public void Random_bits_are_those_of_the_stream_lowest_first() =>
        Gen.Select(Gen.Long, Gen.Int[0, 200]).Seeded().Sample(
            (seed, count) =>
            {
                RandomStream stream = RandomKey.ForReplication(seed, 0).Stream(), same = stream;
                byte[] bits = new byte[count];
                stream.FillBits(bits);
                ulong[] words = [same.NextBits(), same.NextBits(), same.NextBits(), same.NextBits()];
                Assert.Equal(Enumerable.Range(0, count).Select(bit => (byte)((words[bit / 64] >> bit) & 1)), bits);
            });
}
