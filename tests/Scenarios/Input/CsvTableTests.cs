using System.Text;
using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Tests.Input;

public class CsvTableTests
{
    private static readonly double[][] Expected = [[1234.5, -2], [0.25, 4]];

    private static double[][] Read(string text) => Read(Encoding.UTF8.GetBytes(text));

    private static double[][] Read(byte[] content)
    {
        var table = new CsvTable(new InputFile("data.csv", content));
        return [.. table.NamedRows().Select(row => new[] { table.Number(row, 0), table.Number(row, 1) })];
    }

    [Theory]
    [InlineData("1234.5,-2\n0.25,4")]
    [InlineData("a,b\r\n1234.5,-2\r\n0.25,4\r\n\u001A")]
    [InlineData("a,b\r1234.5,-2\r0.25,4\r")]
    [InlineData("a;b\n1234,5;-2\n0,25;4\n")]
    [InlineData("1234,5;-2,0\n0,25;4,0\n")]
    [InlineData("sep=;\na;b\n1.234,5;-2\n,25;4\n")]
    [InlineData("a\tb\n1,234.5\t\u22122\n2.5E-01\t+4\n")]
    [InlineData("a|b\n1\u00A0234,5|-2\n0,25|4\n")]
    [InlineData("  1234.5   -2\n  0.25   4\n")]
    [InlineData("\"a\",\"b\"\n\"1234,5\", \"-2\"\n\"0,25\",\"4\"\n")]
    [InlineData("Survey, north side\n,,\n\na,b,\n1234.5,-2,\n,,\n# checked\n 0.25 , 4 ,\n\n")]
    [InlineData("a,b\n1234.5,-2\n\uFEFFa,b\n0.25,4\n")]
    [InlineData("a,b,note\n1234.5,-2,5\" pipe; old\n0.25,4,3\" pipe; new\n")]
    [InlineData("a,b,note\n1234.5,-2,\"two\nlines, \"\"quoted\"\"\"\n0.25,4,\n")]
    public void Tables_as_people_save_them_give_the_same_numbers(string text) => Assert.Equal(Expected, Read(text));

    [Theory]
    [InlineData(65001, true)]
    [InlineData(1200, true)]
    [InlineData(1200, false)]
    [InlineData(1201, true)]
    [InlineData(1201, false)]
    [InlineData(12000, true)]
    [InlineData(12001, true)]
    [InlineData(1252, false)]
    [InlineData(1250, false)]
    public void Every_encoding_gives_the_same_text(int codePage, bool marked)
    {
        const string Text = "µs,°\n1234.5,-2\n0.25,4\n";
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage);
        byte[] content = [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(Text.Replace("\n", "\r\n", StringComparison.Ordinal))];

        Assert.Equal(Text, TextDecoder.Decode(content, "data.csv"));
        Assert.Equal(Expected, Read(content));
    }

    [Fact]
    public void A_legacy_byte_in_UTF_8_spoils_nothing_else() => Assert.Equal("é 9 µs", TextDecoder.Decode([0xE9, .. " 9 µs"u8], "cell.yaml"));

    [Theory]
    [InlineData("1,234;0\n0,5;0", 1.234)]
    [InlineData("1,234;0\n2;0", 1.234)]
    [InlineData("1,234\t0\n0.5\t0", 1234)]
    [InlineData("1.234;0\n1.234.567;0", 1234)]
    [InlineData("1.234,0\n2,0", 1.234)]
    public void A_mark_before_three_digits_is_read_by_the_rest_of_its_column(string text, double first) => Assert.Equal(first, Read(text)[0][0]);

    [Theory]
    [InlineData("a,b\n\"1,234\",0\n", 2, "could stand for decimals or for thousands")]
    [InlineData("a;b\n1.234;0,5\n", 2, "could stand for decimals or for thousands")]
    [InlineData("a,b\n1,2\n\n1,5,2\n", 4, "This row has 3 cells, but the header names 2.")]
    [InlineData("a,b\n1,2\n3,\n", 3, "The column 'b' is empty in this row.")]
    [InlineData("a,b\n1,2\nTotal,2\n", 3, "This looks like a row of totals.")]
    [InlineData("a,b\n1,2\n#N/A,2\n", 3, "The column 'a' holds '#N/A', which is not a number.")]
    [InlineData("a,b\n1,2\n1,NaN\n", 3, "not a number")]
    [InlineData("1.O,2\n1,2\n", 1, "Column 1 holds '1.O'")]
    [InlineData("a,b,c\n1,2,\"open\n3,4,x\n", 2, "A quote opens in this row")]
    [InlineData("PK\u0003\u0004", 0, "workbook")]
    [InlineData("\0\0\0\0\u0001\u0002", 0, "not a text file")]
    public void What_cannot_be_read_for_certain_is_refused_at_its_line(string text, int line, string message)
    {
        var mistake = Assert.Throws<InputException>(() => Read(text));
        Assert.Equal(("data.csv", line), (mistake.File, mistake.Line));
        Assert.Contains(message, mistake.Message, StringComparison.Ordinal);
    }
}
