using NetSim.Phy.Links;
using NetSim.Phy.Links.Pilots;

namespace NetSim.Scenarios.Tests.Planning;

public sealed class PlainLinksTests
{
    private const string Link = """
        version: 1
        nodes:
          sender: { role: sensor, to: station, traffic: { model: saturated } }
          station: { role: base-station }
        phy:
          payload: 200 bit
          crc: crc16
          code: { type: convolutional }
          modulation: qpsk
          waveform: { type: cp-ofdm, subcarriers: 32, spacing: 15 kHz, prefix: 4 samples }
        channel: { esn0: 10 dB, fading: { type: rayleigh, taps: 4 } }
        run: { duration: 1 slots, replications: 1 }
        """;

    private const string Receiver = "nodes.station.receiver.";

    [Theory]
    [InlineData(24)]
    [InlineData(48, "nodes.sender.count=2")]
    [InlineData(30, "nodes.sender.offsets.frequency=0.1 spacings")]
    [InlineData(32, "nodes.sender.traffic={ model: bernoulli, probability: 0.5 }")]
    [InlineData(0, Receiver + "channel_knowledge=perfect")]
    [InlineData(7, Receiver + "channel_knowledge=perfect", "phy.pilots=7")]
    [InlineData(0, "phy.modulation=dqpsk")]
    public void Pilots_are_sent_for_those_who_need_them(int pilots, params string[] overrides) => Assert.Equal(pilots, Frames(overrides).Layout.Pilots);

    [Fact]
    public void The_estimator_is_given_a_range_and_not_the_value_of_a_fixed_offset()
    {
        ChannelStatistics statistics = Frames("nodes.sender.offsets={ timing: 2 samples, frequency: -0.25 spacings }").Statistics;
        Assert.Equal((0, 2, 0.25 / 32), (statistics.Earliest, statistics.Latest, statistics.FrequencyOffset));
    }

    [Fact]
    public void A_single_carrier_leaves_room_for_early_and_late_echoes()
    {
        PlainFrameDesign frames = Frames("phy.waveform={ type: single-carrier }", "phy.pilots=20", "nodes.sender.offsets.timing=-2 samples");
        Assert.Equal((2, 3), (frames.Layout.PilotPoints[0], frames.GridSize - 1 - frames.Layout.DataPoints[^1]));
    }

    [Fact]
    public void The_sizes_that_an_error_names_do_fit()
    {
        string[] grid = ["phy.pilots=24", "phy.waveform.symbols=5"];
        Assert.Contains("at least 8 symbols, send a payload of at most 114 bit", Assert.Throws<ScenarioException>(() => Frames(grid)).Message, StringComparison.Ordinal);
        Assert.Equal(5, Frames([.. grid, "phy.payload=114 bit"]).Waveform.Symbols);
        Assert.Throws<ScenarioException>(() => Frames([.. grid, "phy.payload=115 bit"]));
        Assert.Equal(8, Frames("phy.pilots=24", "phy.waveform.symbols=8").Waveform.Symbols);
    }

    [Theory]
    [InlineData("0 pilots cannot estimate the channel", "phy.pilots=none")]
    [InlineData("is not a number of pilots", "phy.pilots=-3")]
    [InlineData("10 pilots cannot tell 3 senders apart", "phy.pilots=10", "nodes.sender.count=3")]
    [InlineData("cannot be told apart", "phy.modulation=dqpsk", "nodes.sender.count=2")]
    [InlineData("needs no pilots", "phy.modulation=dqpsk", "phy.pilots=16")]
    [InlineData("neither estimated nor equalized", "phy.modulation=dqpsk", Receiver + "equalizer=mmse")]
    [InlineData("redrawn for every symbol cannot be estimated", "phy.waveform={ type: single-carrier }", "channel.fading={ type: rayleigh, taps: 1, redraw: symbol }")]
    [InlineData("in its senders' channels together", "nodes.sender.count=1000")]
    [InlineData("too many frequency offsets", "phy.waveform={ type: single-carrier }", "phy.payload=900000 bit", "nodes.sender.offsets.frequency=20 kHz")]
    [InlineData("needs the waveform oqam-fbmc", Receiver + "equalizer=overlap-save")]
    [InlineData("does not work on", "phy.waveform={ type: oqam-fbmc }", "phy.modulation=dqpsk")]
    [InlineData("is for a PLNC relay", Receiver + "equalizer=factor-graph")]
    [InlineData("any receiver but a PLNC relay's", Receiver + "decoder=scd")]
    [InlineData("without a CRC", "phy.crc=none", Receiver + "cancellation=decoded")]
    [InlineData("observations for each symbol", Receiver + "window=20", Receiver + "antennas=2", "nodes.sender.offsets.frequency=100 Hz")]
    [InlineData("GB on each thread", Receiver + "equalizer=mmse", Receiver + "antennas=64", "nodes.sender.offsets.frequency=100 Hz")]
    public void What_cannot_work_is_refused_by_name(string reason, params string[] overrides) =>
        Assert.Contains(reason, Assert.Throws<ScenarioException>(() => Load(overrides)).Message, StringComparison.Ordinal);

    [Theory]
    [InlineData("no effect", Receiver + "window=3", Receiver + "equalizer=one-tap")]
    [InlineData("such frames will be lost", "nodes.sender.offsets.frequency=0.7 spacings")]
    public void What_may_be_a_mistake_gets_a_warning(string reason, params string[] overrides) =>
        Assert.Contains(Load(overrides).Warnings, warning => warning.Message.Contains(reason, StringComparison.Ordinal));

    private static Scenario Load(params string[] overrides) => Scenario.Load(ScenarioSource.FromText(Link, overrides: overrides));

    private static PlainFrameDesign Frames(params string[] overrides) => (PlainFrameDesign)Load(overrides).Points[0].Plan.Kinds[0].Design!;
}
