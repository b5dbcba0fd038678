using System.Numerics;
using System.Runtime.Intrinsics;
using CsCheck;
using MathNet.Numerics.Distributions;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Convolutional;
using NetSim.Phy.Coding.Ldpc;
using NetSim.Phy.Coding.Turbo;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Relaying;
using NetSim.Phy.Tests.Coding;

namespace NetSim.Phy.Tests.Relaying;

public sealed class PairDecoderTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void On_a_tree_the_pair_beliefs_are_the_marginals_over_all_pairs_of_words(bool layered)
    {
        var matrix = new ParityCheckMatrix(9, [[0, 1, 2], [2, 3, 4, 5], [5, 6, 7], [2, 8]]);
        byte[][] words = [.. Words.All(9).Where(word => matrix.IsCodeWord(word))];
        RandomStream random = Words.Stream(1);
        var graph = new PairSumProduct(matrix, layered);
        float[][] weights = [.. Words.Received(new byte[36], 0.2, ref random).Select(log => (float)Math.Exp(log)).Chunk(4)];
        weights.Select(four => Vector128.Create(four)).ToArray().CopyTo(graph.Intrinsic, 0);
        graph.Reset();
        for (int iteration = 0; iteration < 4; iteration++)
        {
            graph.Iterate();
        }

        for (int column = 0; column < 9; column++)
        {
            double[] marginal = new double[4];
            foreach (int[] pairs in words.SelectMany(a => words.Select(b => a.Zip(b, (x, y) => (2 * x) + y).ToArray())))
            {
                marginal[pairs[column]] += pairs.Select((pair, i) => i == column ? 1.0 : weights[i][pair]).Aggregate((x, y) => x * y);
            }

            Words.AssertClose(marginal.Select(weight => weight / marginal.Sum()), Enumerable.Range(0, 4).Select(pair => graph.Extrinsic[column][pair]), 1e-5);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void Gjcnc_gives_the_marginals_of_symbol_pairs_when_symbols_and_checks_form_a_tree(int width)
    {
        // With QPSK only the symbol of bits 2 and 3 joins the two checks; the others have a free bit or the padding.
        var matrix = new ParityCheckMatrix(7, [[0, 2], [3, 4, 6]]);
        var code = new LdpcCode(new TannerGraph(matrix), 5, 6);
        PacketCodec codec = new PacketDesign(Crc.None, code, new Mapping(width == 1 ? Constellation.Bpsk : Constellation.Qpsk), Interleaved: false).Draw(default);
        int pairs = 1 << (2 * width), symbols = codec.Design.Symbols, compared = 0;
        int[][] labels = [.. Words.All(5).Select(data => codec.Encoded(data).Chunk(width).Select(bits => bits.Aggregate(0, (label, bit) => (2 * label) + bit)).ToArray())];
        int[][] sequences = [.. labels.SelectMany(a => labels.Select(b => a.Zip(b, (x, y) => (x << width) + y).ToArray()))];
        RandomStream random = Words.Stream(2);
        for (int trial = 0; trial < 60 && compared < 3; trial++)
        {
            float[] likelihoods = Words.Received(new byte[symbols * pairs], 0.2, ref random), extrinsic = new float[likelihoods.Length];

            // The decoder stops early at a code word, before its messages have crossed the tree.
            if (new Gjcnc(codec).Decode(likelihoods, [], new byte[5], extrinsic).Settled)
            {
                continue;
            }

            compared++;
            for (int s = 0; s < symbols; s++)
            {
                double[] logs = [.. Enumerable.Range(0, pairs).Select(pair => Words.LogSum(
                    sequences.Where(sequence => sequence[s] == pair).Select(sequence => sequence.Select((other, t) => t == s ? 0.0 : likelihoods[(t * pairs) + other]).Sum())))];
                Words.AssertClose(logs.Select(log => Math.Exp(log - logs.Max())), extrinsic.Skip(s * pairs).Take(pairs).Select(log => (float)Math.Exp(log)), 1e-4);
            }
        }

        Assert.Equal(3, compared);
    }

    [Fact]
    public void The_pair_demapper_sums_over_all_pairs_and_leaves_out_the_own_prior() =>
        Gen.Select(Gen.OneOf(Constellation.Bpsk, Constellation.Qpsk, Constellation.Psk8), Gen.Enum<PairBits>(), Gen.Int[1, 20], Gen.Long).Seeded().Sample(
            (points, bits, symbols, seed) =>
            {
                RandomStream random = Words.Stream(seed);
                int width = points.BitsPerSymbol, pairs = points.Size * points.Size;
                float[] likelihoods = Words.Received(new byte[symbols * pairs], 1, ref random), ratios = Words.Received(new byte[symbols * width], 0.3, ref random);
                float[] priors = new float[likelihoods.Length], llrs = new float[ratios.Length];
                var demapper = new PairDemapper(new Mapping(points));
                demapper.AddPriors(ratios, bits, priors);
                demapper.Demap(likelihoods, priors, bits, llrs);

                int Bit(int pair, int j) => (bits switch { PairBits.A => pair / points.Size, PairBits.B => pair % points.Size, _ => (pair / points.Size) ^ (pair % points.Size) } >> (width - 1 - j)) & 1;
                double With(int s, int j, int value) => Words.LogSum(Enumerable.Range(0, pairs).Where(pair => Bit(pair, j) == value).Select(pair =>
                    likelihoods[(s * pairs) + pair] - Enumerable.Range(0, width).Where(k => k != j).Sum(k => Bit(pair, k) * (double)ratios[(s * width) + k])));
                Words.AssertClose(llrs.Select((_, i) => With(i / width, i % width, 0) - With(i / width, i % width, 1)), llrs, 1e-3);
            },
            iter: 40);

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void The_uncoded_xor_error_follows_the_closed_form(double ebn0Db)
    {
        double s = Math.Sqrt(0.5 / Math.Pow(10, ebn0Db / 10)), h = 1 + (s * s / 2 * Math.Log(1 + Math.Sqrt(1 - Math.Exp(-4 / (s * s)))));
        double Q(double x) => Normal.CDF(0, s, -x);
        double expected = Q(h) + (Q(2 - h) / 2) - (Q(2 + h) / 2);
        int errors = Errors(new PacketDesign(Crc.None, new Uncoded(1000), new Mapping(Constellation.Bpsk)), "jcnc", 0, ebn0Db, 400).Bits;
        Assert.Equal(expected, errors / 4e5, 4 * Math.Sqrt(expected / 4e5));
    }

    [Theory]
    [InlineData(0, 2.5, 2000, 1190, 1054)]
    [InlineData(0, 3, 2000, 325, 245)]
    [InlineData(45, 2, 1933, 1999, 577)]
    [InlineData(45, 3, 607, 1103, 4)]
    [InlineData(90, 2, 151, 2000, 151)]
    [InlineData(90, 3.5, 0, 735, 0)]
    public void The_decoders_lose_as_many_words_as_an_independent_script(double degrees, double ebn0Db, int scd, int jcnc, int gjcnc)
    {
        const int Frames = 500;
        var design = new PacketDesign(Crc.None, new LdpcCode(Words.SharedGraph("WIMAX_288_576"), 288, 20), new Mapping(Constellation.Bpsk));
        Words.AssertSameRate(Errors(design, "scd", degrees, ebn0Db, Frames).Frames, Frames, scd, 2000);
        Words.AssertSameRate(Errors(design, "jcnc", degrees, ebn0Db, Frames).Frames, Frames, jcnc, 2000);
        Words.AssertSameRate(Errors(design, "gjcnc", degrees, ebn0Db, Frames).Frames, Frames, gjcnc, 2000);
    }

    [Theory]
    [InlineData("scd", "none")]
    [InlineData("scd", "convolutional")]
    [InlineData("scd", "turbo")]
    [InlineData("jcnc", "convolutional")]
    [InlineData("jcnc", "turbo")]
    [InlineData("jcnc", "ldpc")]
    [InlineData("gjcnc", "ldpc")]
    public void With_qpsk_and_little_noise_every_code_gives_the_xor_and_passes_its_crc(string decoder, string type)
    {
        IChannelCode code = type switch
        {
            "none" => new Uncoded(128),
            "convolutional" => new ConvolutionalCode(new Trellis([5, 7, 7]), 127),
            "turbo" => new TurboCode(QppInterleaver.Create(128), true, 4, 0.75f),
            _ => new LdpcCode(new TannerGraph(ProgressiveEdgeGrowth.Build(257, 129, 4)), 128, 20, Layered: true),
        };
        var design = new PacketDesign(Crc.Crc16, code, new Mapping(Constellation.Qpsk));
        Assert.Equal((0, 0), Errors(design, decoder, 30, 25, 10));
        Assert.Equal(10, Errors(design, decoder, 30, -5, 10).Frames);
    }

    [Fact]
    public void At_phase_zero_qpsk_is_two_bpsk_channels_for_gjcnc()
    {
        var design = new PacketDesign(Crc.None, new LdpcCode(Words.SharedGraph("WIMAX_288_576"), 288, 20), new Mapping(Constellation.Qpsk));
        Words.AssertSameRate(Errors(design, "gjcnc", 0, 2.5, 500).Frames, 500, 1054, 2000);
    }

    /// <summary>For y = a + exp(j phase) b + n. It also checks that a CRC tells right words from wrong ones.</summary>
    private static (int Frames, int Bits) Errors(PacketDesign design, string name, double degrees, double ebn0Db, int frames)
    {
        PacketCodec codec = design.Draw(RandomKey.ForReplication(1, 0));
        IPairDecoder decoder = name switch { "scd" => new Scd(codec), "jcnc" => new Jcnc(codec), _ => new Gjcnc(codec) };
        Constellation points = design.Mapping.Constellation;
        double variance = design.Symbols / (design.PayloadBits * Math.Pow(10, ebn0Db / 10));
        Complex turn = Complex.FromPolarCoordinates(1, double.DegreesToRadians(degrees));
        Complex[] sums = [.. Enumerable.Range(0, points.Size * points.Size).Select(pair => points[pair / points.Size] + (turn * points[pair % points.Size]))];
        ComplexSpan sentA = new ComplexBuffer(design.Symbols).Span, sentB = new ComplexBuffer(design.Symbols).Span;
        float[] likelihoods = new float[design.Symbols * sums.Length];
        byte[] decided = new byte[design.PayloadBits];
        RandomStream random = Words.Stream(3);
        (int Frames, int Bits) errors = default;
        for (int frame = 0; frame < frames; frame++)
        {
            byte[] a = Words.Bits(decided.Length, ref random), b = Words.Bits(decided.Length, ref random);
            points.Map(codec.Encoded(a), sentA);
            points.Map(codec.Encoded(b), sentB);
            for (int s = 0, next = 0; s < design.Symbols; s++)
            {
                Complex y = sentA[s] + (turn * sentB[s]) + (Math.Sqrt(variance) * random.NextComplexGaussian());
                foreach (Complex sum in sums)
                {
                    likelihoods[next++] = (float)(-((y - sum) * Complex.Conjugate(y - sum)).Real / variance);
                }
            }

            bool accepted = decoder.Decode(likelihoods, [], decided, []).Accepted;
            int wrong = Words.Xor(Words.Xor(a, b), decided).Count(bit => bit == 1);
            Assert.Equal(wrong == 0 || design.Crc.Bits == 0, accepted);
            errors = (errors.Frames + Math.Sign(wrong), errors.Bits + wrong);
        }

        return errors;
    }
}
