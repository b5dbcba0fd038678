using CsCheck;
using NetSim.Phy.Coding.Ldpc;

namespace NetSim.Phy.Tests.Coding;

public sealed class AlistTests
{
    private static readonly string[] Lines = ["# A comment", "4 2", "2 3", "1 2 1 1", "3 2", "1 0", "1 2", "1 0", "2 0", "1 2 3", "4 2 0"];

    [Theory]
    [InlineData("\n")]
    [InlineData("\t \r\n\r\n")]
    [InlineData(" 0 0\n")]
    public void Blank_lines_and_padding_do_not_matter(string end)
    {
        ParityCheckMatrix matrix = Alist.Parse(new StringReader(string.Join("\n", Lines[..6]) + string.Concat(Lines[6..].Select(line => end + line))));
        Assert.Equal(4, matrix.Columns);
        Assert.Equal([[0, 1, 2], [1, 3]], matrix.Rows);
    }

    [Theory]
    [InlineData(2, "4", "two numbers")]
    [InlineData(2, "4000000 2", "4000000 columns")]
    [InlineData(4, "1 2 1 1 1", "5 column weights")]
    [InlineData(4, "1 3 1 1", "weight of 3")]
    [InlineData(5, "3 3", "add up to 5")]
    [InlineData(6, "-1 0", "'-1'")]
    [InlineData(7, "1 0", "weight of column 2 is 2")]
    [InlineData(7, "1 3", "no row 3")]
    [InlineData(7, "2 2", "twice")]
    [InlineData(10, "1 2 4", "Row 1 lists column 4")]
    [InlineData(11, "", "ends before the entries of row 2")]
    [InlineData(12, "7", "after the last")]
    public void A_mistake_is_named_with_its_line(int line, string text, string expected)
    {
        string[] lines = [.. Lines[..(line - 1)], text, .. Lines.Skip(line)];
        AlistException mistake = Assert.Throws<AlistException>(() => Alist.Parse(new StringReader(string.Join("\n", lines) + "\n")));
        Assert.Equal(line, mistake.Line);
        Assert.Contains(expected, mistake.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Damaged_text_gives_a_usable_matrix_or_a_mistake_on_one_of_its_lines() =>
        Gen.Select(Gen.Int[0, 200], Gen.Int[0, 3], Gen.OneOf("", "0", "1", "2", "9", " ", "\n", "#", "x", "\0", "65536", "2147483647", "99999999999")).Array[1, 4].Seeded().Sample(
            edits =>
            {
                string text = string.Join("\n", Lines);
                foreach ((int place, int removed, string inserted) in edits)
                {
                    int at = place % text.Length;
                    text = text[..at] + inserted + text[Math.Min(at + removed, text.Length)..];
                }

                try
                {
                    var graph = new TannerGraph(Alist.Parse(new StringReader(text)));
                    var code = new LdpcCode(graph, graph.Encoder.DataPositions.Length, 1);
                    return graph.Matrix.IsCodeWord(code.Encoded([.. Enumerable.Repeat((byte)1, code.DataBits)]));
                }
                catch (AlistException mistake)
                {
                    return mistake.Line >= 1 && mistake.Line <= text.Split('\n').Length;
                }
            },
            iter: 5000);
}
