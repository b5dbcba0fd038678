using CsCheck;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Convolutional;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Coding;

public sealed class ConvolutionalTests
{
    private static readonly Gen<Trellis> Trellises =
        from memory in Gen.Int[1, 7]
        from first in Gen.Int[1 << memory, (2 << memory) - 1]
        from outputs in Gen.OneOf(2, 2, 3, 4)
        from others in Gen.Int[1, (2 << memory) - 1].Array[outputs - 1]
        from recursive in Gen.Bool
        select new Trellis([first, .. others], recursive ? first : 0);

    [Theory]
    [InlineData("conv_5_7", new[] { 5, 7 })]
    [InlineData("conv_5_7_7", new[] { 5, 7, 7 })]
    public void The_encoder_gives_the_reference_vectors(string name, int[] generators)
    {
        string[][] rows = [.. File.ReadLines(Repository.Shared($"reference/vectors/{name}.csv")).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(10, rows.Length);
        var code = new ConvolutionalCode(new Trellis(generators), 500);
        Assert.All(rows, row => Assert.Equal(Words.Bits(row[1]), code.Encoded(Words.Bits(row[0]))[..(500 * generators.Length)]));
    }

    [Fact]
    public void The_impulse_response_spells_the_generators() =>
        Assert.Equal(Words.Bits("11" + "01" + "11" + "11" + "00" + "10" + "11"), new ConvolutionalCode(new Trellis([0b1011011, 0b1111001]), 1).Encoded([1]));

    [Fact]
    public void Without_feedback_each_output_is_the_convolution_with_its_generator() =>
        Gen.Select(Gen.Int[2, 1023].Array[2], Gen.Int[1, 140], Gen.Long).Seeded().Sample(
            (generators, bits, seed) =>
            {
                RandomStream random = Words.Stream(seed);
                var trellis = new Trellis(generators);
                byte[] data = Words.Bits(bits, ref random);
                IEnumerable<byte> expected =
                    from step in Enumerable.Range(0, bits + trellis.Memory)
                    from generator in generators
                    select (byte)(Enumerable.Range(0, trellis.Memory + 1).Sum(delay => data.ElementAtOrDefault(step - delay) * (generator >> (trellis.Memory - delay))) & 1);
                Assert.Equal(expected, new ConvolutionalCode(trellis, bits).Encoded(data));
            });

    [Fact]
    public void The_recursive_impulse_response_is_the_quotient_of_the_polynomials()
    {
        // (1 + D + D^3) / (1 + D^2 + D^3)
        byte[] coded = new ConvolutionalCode(new Trellis([0b1011, 0b1101], 0b1011), 8).Encoded(Words.Bits("10000000"));
        Assert.Equal(Words.Bits("11" + "01" + "01" + "01" + "00" + "00" + "01" + "00"), coded[..16]);
    }

    [Fact]
    public void Viterbi_and_bcjr_agree_with_trying_every_word() =>
        Gen.Select(Trellises, Gen.Int[1, 7], Gen.Bool, Gen.Long).Seeded().Sample(
            (trellis, bits, logMap, seed) =>
            {
                RandomStream random = Words.Stream(seed);
                var code = new ConvolutionalCode(trellis, bits, logMap);
                float[] llrs = Words.Received(code.Encoded(Words.Bits(bits, ref random)), 0.1, ref random), extrinsic = new float[llrs.Length];
                double With(int position, int bit) =>
                    Words.LogSum(Words.All(bits).Where(data => data[position] == bit).Select(data => Words.LogLikelihood(code.Encoded(data), llrs)), !logMap);
                byte[] expected = [.. Enumerable.Range(0, bits).Select(i => With(i, 1) > With(i, 0) ? (byte)1 : (byte)0)], hard = new byte[bits], soft = new byte[bits];

                IDecoder decoder = code.CreateDecoder();
                decoder.Decode(llrs, hard);
                decoder.Decode(llrs, soft, extrinsic);

                Assert.Equal(expected, hard);
                Assert.Equal(expected, soft);
                Words.AssertClose(Words.Extrinsic(code, llrs, !logMap), extrinsic, 1e-3);
            },
            iter: 150,
            threads: 1);

    [Fact]
    public void On_long_words_viterbi_finds_the_best_metric_at_any_scale() =>
        Gen.Select(Trellises, Gen.Int[60, 400], Gen.Int[-15, 15], Gen.Long).Seeded().Sample(
            (trellis, bits, decades, seed) =>
            {
                RandomStream random = Words.Stream(seed);
                var code = new ConvolutionalCode(trellis, bits);
                float[] llrs = Words.Received(code.Encoded(Words.Bits(bits, ref random)), 0.3, ref random);
                byte[] decided = new byte[bits];
                code.CreateDecoder().Decode([.. llrs.Select(llr => (float)(llr * Math.Pow(10, decades)))], decided);
                Assert.Equal(BestMetric(trellis, llrs), Words.LogLikelihood(code.Encoded(decided), llrs), 1e-3);
            },
            iter: 150,
            threads: 1);

    [Fact]
    public void A_punctured_code_is_decoded_as_the_shorter_code_it_is()
    {
        RandomStream random = Words.Stream(1);
        var mother = new ConvolutionalCode(new Trellis([5, 7]), 7, logMap: true);
        PuncturedCode code = PuncturedCode.ByMasks(mother, [[true, true, false], [true, false, true]]);
        byte[] data = Words.Bits(7, ref random);
        Assert.Equal(mother.Encoded(data).Where((_, i) => i % 6 is not (3 or 4)), code.Encoded(data));

        float[] llrs = Words.Received(code.Encoded(data), 0.5, ref random), extrinsic = new float[llrs.Length];
        code.CreateDecoder().Decode(llrs, data, extrinsic);
        Words.AssertClose(Words.Extrinsic(code, llrs, maxLog: false), extrinsic, 1e-3);
    }

    private static double BestMetric(Trellis trellis, float[] llrs)
    {
        double[] metrics = [.. Enumerable.Range(0, trellis.States).Select(state => state == 0 ? 0 : double.NegativeInfinity)];
        foreach (float[] step in llrs.Chunk(trellis.Outputs))
        {
            double[] before = metrics;
            double Via(int branch) => before[branch / 2] + Words.LogLikelihood(BitConverter.GetBytes(trellis.OutputBytes[branch])[..step.Length], step);
            metrics = [.. Enumerable.Range(0, trellis.States).Select(state => Math.Max(Via(state), Via(state + trellis.States)))];
        }

        return metrics[0];
    }
}
