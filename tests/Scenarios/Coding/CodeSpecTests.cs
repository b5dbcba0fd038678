using System.Text;
using NetSim.Phy.Coding;
using NetSim.Scenarios.Keys;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Tests.Coding;

public sealed class CodeSpecTests
{
    // The Hamming code of length 7, with a fourth row that is the sum of the first two.
    private const string Hamming = "7 4\n3 4\n3 3 2 3 2 2 1\n4 4 4 4\n1 3 4\n2 3 4\n1 2\n1 2 3\n1 4\n2 4\n3\n1 3 4 5\n2 3 4 6\n1 2 4 7\n1 2 5 6\n";

    [Theory]
    [InlineData(188, "code: none", 204)]
    [InlineData(188, "crc: crc24, code: convolutional", 436)]
    [InlineData(188, "code: { generators: [31, 33] }", 416)]
    [InlineData(1024, "crc: none, code: { feedback: 23, generators: 33 }", 2056)]
    [InlineData(1024, "crc: none, code: { feedback: 23, generators: [23, 33], decoder: bcjr }", 2056)]
    [InlineData(278, "code: { puncture: [110, 101] }", 400)]
    [InlineData(176, "code: { type: ldpc, rate: 0.3 }", 640)]
    [InlineData(92, "crc: crc8, code: { type: ldpc, rate: 2/3, variable_degree: 4 }", 150)]
    [InlineData(100, "code: { type: ldpc, length: 333, rule: min-sum, scale: 0.75 }", 333)]
    [InlineData(4, "crc: none, code: { type: ldpc, matrix: h.alist }", 7)]
    [InlineData(1008, "code: turbo", 3084)]
    [InlineData(1008, "code: { type: turbo, puncture: [11, 10, 01] }", 2060)]
    [InlineData(1488, "code: { type: turbo, interleaver: arp, period: 651, shifts: [0, 89, 528, 852, 1501, 1396, 688, 490], tail_biting: true, puncture: [01111110, 11000001] }", 2256)]
    public void Keys_give_a_code_of_the_expected_length(int payload, string keys, int codedBits)
    {
        PacketDesign design = Design(Load(payload, keys));
        Assert.Equal((payload, codedBits), (design.PayloadBits, design.Code.CodedBits));
    }

    [Theory]
    [InlineData(188, "code: turbo", "184 bit or 192 bit")]
    [InlineData(7000, "code: turbo", "payload to 6128 bit,")]
    [InlineData(40, "code: { type: turbo, tail_biting: true }", "32 bit or 48 bit")]
    [InlineData(113, "code: { type: turbo, interleaver: arp, period: 113, shifts: [0, 54, 51, 99] }", "112 bit or 116 bit")]
    [InlineData(112, "code: { type: turbo, interleaver: arp, period: 2 }", "no permutation of 128 bits")]
    [InlineData(112, "code: { type: turbo, interleaver: arp }", "needs a period")]
    [InlineData(112, "code: { type: turbo, period: 3 }", "does not apply")]
    [InlineData(112, "code: { type: turbo, puncture: [1] }", "2 or 3 masks")]
    [InlineData(112, "code: { type: turbo, puncture: [10, 00] }", "cannot be recovered")]
    [InlineData(188, "crc: none, code: { type: ldpc, matrix: h.alist }", "payload to 4 bit")]
    [InlineData(188, "code: { type: ldpc, matrix: h.alist }", "shorter CRC")]
    [InlineData(188, "code: { type: ldpc, matrix: bad.alist }", "bad.alist:13")]
    [InlineData(188, "code: { type: ldpc, length: 100 }", "payload to 80 bit")]
    [InlineData(188, "code: { type: ldpc, rate: 0.999 }", "length of at least 208")]
    [InlineData(188, "code: { type: ldpc, rate: 1e-9 }", "raise the rate")]
    [InlineData(188, "code: { type: ldpc, rate: 3/2 }", "not a code rate")]
    [InlineData(188, "code: { type: ldpc, rate: 1/2, length: 500 }", "does not apply")]
    [InlineData(188, "code: { type: ldpc, scale: 0.5 }", "does not apply")]
    [InlineData(188, "code: { generators: [] }", "2 to 8 outputs")]
    [InlineData(188, "code: { generators: [5, 0] }", "generator 0")]
    [InlineData(188, "code: { generators: [1, 1] }", "constraint length of 1")]
    [InlineData(188, "code: { generators: [7777777, 5] }", "constraint length of 21")]
    [InlineData(188, "code: { generators: [33], feedback: 7 }", "shorter than")]
    [InlineData(188, "code: { puncture: [11, 1] }", "differ in length")]
    [InlineData(188, "code: { puncture: [12, 11] }", "not a puncturing mask")]
    public void A_mistake_is_refused_with_a_way_out(int payload, string keys, string expected) =>
        Assert.Contains(expected, Assert.Single(Assert.Throws<ScenarioException>(() => Load(payload, keys)).Problems).ToString(), StringComparison.Ordinal);

    [Fact]
    public void A_catastrophic_code_draws_a_warning()
    {
        Assert.Contains(Load(188, "code: { generators: [5, 6] }").Warnings, warning => warning.Message.Contains("catastrophic", StringComparison.Ordinal));
        Assert.Empty(Load(188, "code: { generators: [5, 7] }").Warnings);
    }

    private static PacketDesign Design(Scenario scenario)
    {
        PhySpec phy = scenario.Points[0].Spec.Phy;
        return phy.Packet(phy.Payload.Bits, new Checks())!;
    }

    private static Scenario Load(int payload, string keys)
    {
        ScenarioSource source = ScenarioSource.FromText($$"""
            nodes:
              sender: { role: sensor, to: station, traffic: { model: saturated } }
              station: { role: base-station }
            phy: { payload: {{payload}} bit, {{keys}} }
            channel: { esn0: 3 dB }
            run: { duration: 1 slot }
            """);
        return Scenario.Load(source with
        {
            Files = source.Files.Add("h.alist", Encoding.UTF8.GetBytes(Hamming)).Add("bad.alist", Encoding.UTF8.GetBytes(Hamming.Replace("2 3 4 6", "2 3 4 9", StringComparison.Ordinal))),
        });
    }
}
