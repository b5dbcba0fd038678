using CsCheck;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Ldpc;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Coding;

public sealed class LdpcTests
{
    [Fact]
    public void The_encoder_reaches_exactly_the_null_space_of_any_matrix() =>
        Gen.Int[2, 9].SelectMany(columns => Gen.Int[0, columns - 1].Array[0, 5].Array[1, 10].Select(rows => new ParityCheckMatrix(columns, [.. rows.Select(row => row.Distinct().Order().ToArray())]))).Seeded().Sample(
            matrix =>
            {
                var graph = new TannerGraph(matrix);
                var code = new LdpcCode(graph, graph.Encoder.DataPositions.Length, 1);
                IEnumerable<byte[]> solutions = Words.All(matrix.Columns).Where(word => matrix.Rows.All(row => row.Sum(column => word[column]) % 2 == 0));
                Assert.Equal(solutions.Select(Convert.ToHexString).Order(), Words.All(code.DataBits).Select(code.Encoded).Select(Convert.ToHexString).Order());
                Assert.All(Words.All(code.DataBits), data => Assert.Equal(data, code.DataPositions.ToArray().Select(position => code.Encoded(data)[position])));
            });

    [Theory]
    [InlineData("CCSDS_64_128", 64)]
    [InlineData("MACKAY_504_1008", 504)]
    [InlineData("WIFI_540_648", 540)]
    [InlineData("WIMAX_288_576", 288)]
    [InlineData("WIMAX_480_576", 480)]
    [InlineData("WRAN_360_480", 360)]
    public void Published_matrices_are_read_and_encoded(string name, int dataBits)
    {
        TannerGraph graph = Words.SharedGraph(name);
        RandomStream random = Words.Stream(1);
        Assert.Equal(dataBits, graph.Encoder.DataPositions.Length);
        Assert.True(graph.Matrix.IsCodeWord(new LdpcCode(graph, dataBits, 1).Encoded(Words.Bits(dataBits, ref random))));
    }

    [Fact]
    public void Every_schedule_and_rule_gives_the_posteriors_of_the_plain_decoder() =>
        Gen.Select(Gen.Int[60, 200], Gen.Int[8, 40], Gen.Bool, Gen.Bool, Gen.Int[1, 4], Gen.Long).Seeded().Sample(
            (length, checks, layered, minSum, iterations, seed) =>
            {
                RandomStream random = Words.Stream(seed);
                var graph = new TannerGraph(ProgressiveEdgeGrowth.Build(length, checks, 3));
                var code = new LdpcCode(graph, graph.Encoder.DataPositions.Length, iterations, layered, minSum ? 0.8f : null);
                byte[] data = Words.Bits(code.DataBits, ref random);
                float[] llrs = Words.Received(code.Encoded(data), 1.2, ref random), extrinsic = new float[length];
                IDecoder decoder = code.CreateDecoder();
                decoder.Decode([.. llrs.Reverse()], data);
                decoder.Decode(llrs, data, extrinsic);
                Words.AssertClose(PlainLdpcDecoder.Posteriors(code, llrs), extrinsic.Zip(llrs, (added, llr) => added + llr), 2e-3);
            },
            iter: 60,
            threads: 1);

    [Theory]
    [InlineData(3, 15)]
    [InlineData(400, 15)]
    [InlineData(400, 0)]
    public void One_check_stays_exact_at_great_ratios_and_degrees(int degree, int esn0)
    {
        var code = new LdpcCode(new TannerGraph(new ParityCheckMatrix(degree, [[.. Enumerable.Range(0, degree)]])), degree - 1, 1);
        float[] llrs = [.. Enumerable.Range(0, degree).Select(i => (float)(esn0 * (2 + Math.Sin(i))))], extrinsic = new float[degree];
        code.CreateDecoder().Decode(llrs, new byte[degree - 1], extrinsic);

        // When all are sure, the odds of an error add. When none is, nothing is learnt.
        Words.AssertClose(llrs.Select((_, i) => esn0 == 0 ? 0 : -Math.Log(llrs.Where((_, j) => j != i).Sum(llr => Math.Exp(-llr)))), extrinsic, 1e-3);
    }

    [Theory]
    [InlineData(640, 448, 3, 8)]
    [InlineData(1008, 504, 3, 8)]
    [InlineData(200, 100, 4, 6)]
    public void Grown_graphs_have_even_degrees_and_no_short_cycles(int length, int checks, int degree, int leastGirth)
    {
        ParityCheckMatrix matrix = ProgressiveEdgeGrowth.Build(length, checks, degree);
        ILookup<int, int> checksOf = matrix.Rows.SelectMany((row, check) => row.Select(column => (column, check))).ToLookup(edge => edge.column, edge => edge.check);
        Assert.All(Enumerable.Range(0, length), column => Assert.Equal(degree, checksOf[column].Distinct().Count()));
        Assert.All(matrix.Rows, row => Assert.Equal((double)length * degree / checks, row.Length, 2.0));

        // Without cycles shorter than g, all walks of fewer than g / 2 edges that do not turn back end in different nodes.
        IEnumerable<int> Neighbours(int node) => node < length ? checksOf[node].Select(check => length + check) : matrix.Rows[node - length];
        IEnumerable<int> Ends(int node, int from, int edges) =>
            edges == 0 ? [node] : Neighbours(node).Where(next => next != from).SelectMany(next => Ends(next, node, edges - 1)).Append(node);
        Assert.All(Enumerable.Range(0, length), column => Assert.Distinct(Ends(column, -1, (leastGirth / 2) - 1)));
    }

    [Fact]
    public void Data_positions_that_dependent_rows_leave_over_are_known_zeros()
    {
        // With an even variable degree all rows add up to zero.
        var code = new LdpcCode(new TannerGraph(ProgressiveEdgeGrowth.Build(100, 50, 4)), 50, 20);
        RandomStream random = Words.Stream(1);
        byte[] data = Words.Bits(50, ref random), decided = new byte[50];
        float[] llrs = Words.Received(code.Encoded(data), 3, ref random);
        llrs[Assert.Single(code.ZeroPositions.ToArray())] = -1e6f;
        IDecoder decoder = code.CreateDecoder();
        decoder.Decode(llrs, decided);
        Assert.True(decoder.Converged);
        Assert.Equal(data, decided);
    }
}
