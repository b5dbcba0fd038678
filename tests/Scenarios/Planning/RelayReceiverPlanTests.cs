using NetSim.Phy.Links;
using NetSim.Phy.Relaying;

namespace NetSim.Scenarios.Tests.Planning;

public sealed class RelayReceiverPlanTests
{
    private const string Exchange = """
        version: 1
        nodes:
          a: { role: terminal, to: b, via: [relay], traffic: { model: saturated } }
          b: { role: terminal, to: a, via: [relay], traffic: { model: saturated } }
          relay: { role: relay, scheme: plnc }
        phy: { payload: 80 bit, code: { type: ldpc }, modulation: qpsk }
        channel: { esn0: 10 dB }
        run: { duration: 2 slots, replications: 1 }
        """;

    private const string Receiver = "nodes.relay.receiver.";

    [Theory]
    [InlineData("Gjcnc, FactorGraph 5, True")]
    [InlineData("Gjcnc, FactorGraph 3, False", Receiver + "neighbours=3")]
    [InlineData("Gjcnc, WindowedMmse 5, False", Receiver + "window=1")]
    [InlineData("Scd, WindowedMmse 5, True", "phy.modulation=16qam")]
    [InlineData("Scd, FactorGraph 5, True", "phy.code=convolutional")]
    [InlineData("Jcnc, FactorGraph 5, True", "phy.code=none")]
    public void The_defaults_follow_the_code_and_the_keys_that_are_given(string expected, params string[] overrides)
    {
        RelayReceiverDesign design = Load(overrides).Points[0].Plan.Receivers.Select(receiver => receiver.Design).OfType<RelayReceiverDesign>().Single();
        ReceiverSettings settings = design.Settings;
        Assert.Equal(expected, $"{design.Decoder}, {settings.Equalizer} {settings.Neighbours}, {settings.SoftCancellation}");
    }

    [Theory]
    [InlineData("gjcnc needs an LDPC code", Receiver + "decoder=gjcnc", "phy.code=convolutional")]
    [InlineData("gjcnc needs an LDPC code", Receiver + "decoder=gjcnc", "phy.modulation=16qam")]
    [InlineData("8psk on OQAM", "phy.modulation=8psk", "phy.waveform=oqam-fbmc")]
    [InlineData("cannot be told apart", "phy.modulation=dqpsk")]
    [InlineData("does not null", Receiver + "equalizer=zero-forcing")]
    public void What_cannot_work_is_refused_by_name(string reason, params string[] overrides) =>
        Assert.Contains(reason, Assert.Throws<ScenarioException>(() => Load(overrides)).Message, StringComparison.Ordinal);

    private static Scenario Load(string[] overrides) => Scenario.Load(ScenarioSource.FromText(Exchange, overrides: overrides));
}
