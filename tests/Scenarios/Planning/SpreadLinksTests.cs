using System.Text;
using NetSim.Phy.Access;
using NetSim.Phy.Air;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Input;
using NetSim.Scenarios.Planning;

namespace NetSim.Scenarios.Tests.Planning;

public sealed class SpreadLinksTests
{
    private const string Cell = """
        nodes:
          meters: { role: sensor, count: 36, to: station, traffic: { model: bernoulli, probability: 0.1 } }
          station: { role: base-station }
        phy:
          payload: 188 bit
          code: { type: convolutional, generators: [31, 33] }
          modulation: dqpsk
          spreading: { length: 12, hop_every: 12 symbols }
          waveform: { type: cp-ofdm, subcarriers: 256, spacing: 10.071 kHz, prefix: 2 samples }
        channel: { esn0: 20 dB }
        run: { duration: 1 slots }
        """;

    private const string Receiver = "nodes.station.receiver.";
    private const string Spreading = "phy.spreading.";

    [Theory]
    [InlineData(228, 228)]
    [InlineData(209, 209, Spreading + "hop_every=none")]
    [InlineData(228, 228, Spreading + "along=time")]
    [InlineData(228, 2736, Spreading + "along=time", Spreading + "band_subcarriers=1")]
    [InlineData(228, 228, Spreading + "along=both", Spreading + "tile_subcarriers=4")]
    [InlineData(252, 252, "phy.modulation=qpsk", Spreading + "pilots=2")]
    [InlineData(216, 216, "phy.modulation=qpsk", Receiver + "channel_knowledge=perfect")]
    [InlineData(240, 240, Spreading + "pool=20")]
    public void The_frame_has_the_symbols_that_its_keys_ask_for(int spread, int multicarrier, params string[] overrides)
    {
        var design = (McsmDesign)Plan(overrides).Kinds[0].Design!;
        Assert.Equal((188, spread, multicarrier), (design.PayloadBits, design.Layout.Symbols, design.Modem.Symbols));
    }

    [Theory]
    [InlineData((int)Knowledge.None)]
    [InlineData((int)Knowledge.ActiveCount, Receiver + "active_count=known")]
    [InlineData((int)Knowledge.ActiveSet, Receiver + "activity=GENIE")]
    [InlineData((int)Knowledge.Channels, "phy.modulation=qpsk", Receiver + "channel_knowledge=perfect")]
    public void A_receiver_is_told_only_what_it_asks_for(int told, params string[] overrides) => Assert.Equal((Knowledge)told, Plan(overrides).Receivers[0].Design!.Told);

    [Theory]
    [InlineData("Did you mean 'music'?", Receiver + "activity=musik")]
    [InlineData("22 times 12 sub-carriers", Spreading + "bands=22")]
    [InlineData("Choose from: 1, 2, 3, 4, 6, 12.", Spreading + "along=both", Spreading + "tile_subcarriers=5")]
    [InlineData("multiple of 12 symbols", Spreading + "along=time", Spreading + "hop_every=18 symbols")]
    [InlineData("at least 2 symbols", Spreading + "hop_every=1 symbols")]
    [InlineData("whole number", Spreading + "hop_every=2.5 symbols")]
    [InlineData("has only 31 of length 6", Spreading + "type=pn", Spreading + "length=6")]
    [InlineData("at least 6 bit", Spreading + "pool=8", Spreading + "identity=5 bit")]
    [InlineData("need a file", Spreading + "type=file")]
    [InlineData("differential", Spreading + "pilots=2")]
    [InlineData("Without pilots", "phy.modulation=qpsk", Spreading + "pilots=0")]
    [InlineData("no use for the channels", Receiver + "channel_knowledge=perfect")]
    [InlineData("without a CRC", "phy.crc=none", Receiver + "cancellation=decoded")]
    [InlineData("told who or how many", Receiver + "active_count=known", Receiver + "threshold=0 dB")]
    [InlineData("needs a CRC", "phy.crc=none", "nodes.meters.access.timing=unslotted")]
    [InlineData("cannot be told a count", Receiver + "active_count=known", "nodes.meters.access.timing=symbol-aligned")]
    [InlineData("needs orthogonal pulses", "phy.waveform.type=gfdm", "nodes.meters.access.timing=unslotted")]
    [InlineData("complex chips", "phy.waveform.type=oqam-fbmc")]
    [InlineData("along frequency", "phy.waveform.type=cp-fbmc", Spreading + "along=time")]
    [InlineData("orthogonal", Receiver + "extra_subcarriers=1")]
    [InlineData("'along: time'", "phy.waveform={ type: single-carrier, symbol_rate: 1 MHz }")]
    public void What_cannot_work_is_refused_with_a_remedy(string words, params string[] overrides) =>
        Assert.Contains(words, Assert.Throws<ScenarioException>(() => Plan(overrides)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("1,0,0.5,-1\n-1,0,0,2\n")]
    [InlineData("re0;im0;re1;im1\r\n1;0;0,5;-1\r\n\r\n-1;0;0;2\r\n")]
    [InlineData(" (1.0e+00+0.0e+00j), (5.0e-01-1.0e+00j)\n (-1.0e+00+-0.0e+00j), (0.0e+00+2.0e+00j)\n")]
    [InlineData("1,0.5 - 1i\n-1,2i\n")]
    public void Sequences_are_read_in_the_forms_that_people_save(string text)
    {
        ChipSource source = SequenceFile.Read(new InputFile("s.csv", Encoding.UTF8.GetBytes(text)), 2).Draw(default, 2);
        var chips = new ComplexMatrix(2, 2);
        source(0, 0, chips.Row(0));
        source(0, 1, chips.Row(1));
        Assert.Equal([new(1, 0), new(0.5, -1), new(-0.5, 0), new(0, 1)], new[] { chips[0, 0], chips[0, 1], chips[1, 0], chips[1, 1] });
    }

    [Theory]
    [InlineData("1,1\n1,1,1\n", "has 3 numbers")]
    [InlineData("1,1\n0,0\n", "all zeros")]
    [InlineData("1,1\n1,1+xj\n", "'1+xj'")]
    [InlineData("# nothing\n", "no sequences")]
    public void A_bad_sequence_file_is_refused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<InputException>(() => SequenceFile.Read(new InputFile("s.csv", Encoding.UTF8.GetBytes(text)), 2)).Message, StringComparison.Ordinal);

    private static NetworkPlan Plan(string[] overrides) => Scenario.Load(ScenarioSource.FromText(Cell, overrides: overrides)).Points[0].Plan;
}
