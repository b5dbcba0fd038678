using CsCheck;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Convolutional;
using NetSim.Phy.Coding.Turbo;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Coding;

public sealed class TurboTests
{
    private static readonly int[] Arp1504 = ArpInterleaver.Create(1504, 651, [0, 89, 528, 852, 1501, 1396, 688, 490])!;
    private static readonly int[] Arp128 = ArpInterleaver.Create(128, 113, [0, 54, 51, 99])!;

    [Fact]
    public void The_lte_interleavers_are_the_188_permutations_of_the_standard()
    {
        long[][] rows = [.. File.ReadLines(Repository.Shared("reference/matrices/lte_qpp_interleaver.csv")).Skip(1).Select(line => line.Split(',').Select(long.Parse).ToArray())];
        Assert.Equal(rows.Select(row => (int)row[1]), QppInterleaver.Sizes);
        foreach (long[] row in rows)
        {
            int[] order = QppInterleaver.Create((int)row[1]);
            Assert.True(order.Select((bit, i) => bit == ((row[2] * i) + (row[3] * i * i)) % row[1]).All(same => same));
            Assert.Equal(order.Length, order.Distinct().Count());
        }
    }

    [Fact]
    public void Arp_follows_its_formula_and_refuses_what_is_no_permutation()
    {
        Assert.Equal([0, 740, 326, 1301], Arp1504[..4]);
        Assert.Null(ArpInterleaver.Create(128, 112, [0]));
        Assert.Null(ArpInterleaver.Create(128, 113, [0, 3, 0, 0]));
    }

    [Fact]
    public void The_word_is_made_of_two_terminated_recursive_words()
    {
        RandomStream random = Words.Stream(1);
        int[] order = QppInterleaver.Create(40);
        byte[] data = Words.Bits(40, ref random);
        var constituent = new ConvolutionalCode(new Trellis([0b1011, 0b1101], 0b1011), 40);
        byte[] first = constituent.Encoded(data), second = constituent.Encoded([.. order.Select(bit => data[bit])]);
        byte[] expected = [.. data.SelectMany((bit, i) => new[] { bit, first[(2 * i) + 1], second[(2 * i) + 1] }), .. first[80..], .. second[80..]];
        Assert.Equal(expected, new TurboCode(order, false, 1, 1).Encoded(data));
    }

    [Fact]
    public void Rotating_the_data_rotates_a_tail_biting_word() =>
        Gen.Select(Gen.Int[8, 60].Where(bits => bits % 7 != 0), Gen.Long).Seeded().Sample(
            (bits, seed) =>
            {
                RandomStream random = Words.Stream(seed);
                var code = new TurboCode([.. Enumerable.Range(0, bits)], true, 1, 1);
                byte[] data = Words.Bits(bits, ref random), coded = code.Encoded(data);
                Assert.Equal([.. coded[3..], .. coded[..3]], code.Encoded([.. data[1..], data[0]]));
            });

    [Fact]
    public void The_decoder_equals_iterating_two_general_bcjr_decoders() =>
        Gen.Select(Gen.Int[8, 90], Gen.Int[1, 3], Gen.Long).Seeded().Sample(
            (bits, iterations, seed) =>
            {
                RandomStream random = Words.Stream(seed);
                int[] order = [.. Enumerable.Range(0, bits)];
                random.Shuffle<int>(order);
                var code = new TurboCode(order, false, iterations, 0.75f);
                byte[] data = Words.Bits(bits, ref random);
                float[] llrs = Words.Received(code.Encoded(data), 0.3, ref random), extrinsic = new float[llrs.Length];
                code.CreateDecoder().Decode(llrs, data, extrinsic);
                double[] expected = PlainExtrinsic(order, iterations, llrs);
                Words.AssertClose(expected, extrinsic, 2e-3);
                Assert.Equal(data.Select((_, i) => expected[3 * i] + llrs[3 * i] < 0 ? (byte)1 : (byte)0), data);
            },
            iter: 40);

    [Fact]
    public void The_short_tail_biting_code_has_the_independently_computed_error_rate() =>
        Words.AssertSameRate(Words.FrameErrors(new TurboCode(Arp128, true, 8, 0.75f), 1, 3000), 3000, 7560, 60_000);

    [Fact]
    public void The_punctured_code_of_rate_two_thirds_has_the_independently_computed_error_rate()
    {
        bool[] Mask(string digits) => [.. digits.Select(digit => digit == '1')];
        PuncturedCode code = PuncturedCode.ByMasks(new TurboCode(Arp1504, true, 8, 0.75f), [Mask("01111110"), Mask("11000001"), Mask("11000001")]);
        Assert.Equal(2256, code.CodedBits);
        Words.AssertSameRate(Words.FrameErrors(code, 2, 800), 800, 960, 4000);
    }

    private static double[] PlainExtrinsic(int[] order, int iterations, float[] llrs)
    {
        int bits = order.Length;
        IDecoder decoder = new ConvolutionalCode(TurboCode.Constituent, bits).CreateDecoder();
        double[] extrinsic = new double[llrs.Length];
        float[] prior = new float[bits];
        for (int half = 0; half < 2 * iterations; half++)
        {
            int which = half % 2, tail = (3 * bits) + (6 * which);
            int[] positions = [.. order.SelectMany((bit, i) => new[] { 3 * (which == 0 ? i : bit), (3 * i) + 1 + which }), .. Enumerable.Range(tail, 6)];
            bool IsData(int position) => position < 3 * bits && position % 3 == 0;
            float[] input = [.. positions.Select(position => llrs[position] + (IsData(position) ? prior[position / 3] : 0))], output = new float[input.Length];
            decoder.Decode(input, new byte[bits], output);
            foreach ((int i, int position) in positions.Index())
            {
                extrinsic[position] = input[i] + output[i] - llrs[position];
                if (IsData(position))
                {
                    prior[position / 3] = 0.75f * output[i];
                }
            }
        }

        return extrinsic;
    }
}
