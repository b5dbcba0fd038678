using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Relaying;
using NetSim.Phy.Tests.Relaying;
using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Pulses;
using static NetSim.Phy.Tests.Links.LinkBench;

namespace NetSim.Phy.Tests.Links;

public sealed class ReceiverAllocationTests
{
    private static readonly FadingModel Echoes = new DelayDopplerPaths(8, 1.6, 0, Redraw.Frame, 1);
    private static readonly WaveformDesign FilterBank = new Fbmc(new Numerology(16, 20, 15e3), new Gaussian(1), offsetQam: false);

    public static TheoryData<string, bool> Equalizers =>
        [.. new[] { Equalizer.OneTap, Equalizer.ZeroForcing, Equalizer.WindowedMmse, Equalizer.Mmse }.SelectMany(kind => new[] { (kind.ToString(), false), (kind.ToString(), true) })];

    [Theory]
    [MemberData(nameof(Equalizers))]
    public void A_coherent_receiver_allocates_only_its_words(string equalizer, bool estimated)
    {
        var bench = new LinkBench(FilterBank, Coded(100, Constellation.Qpsk), Echoes, new PilotPlan(64, Irregular: true), ChannelStatistics.Of(Echoes, 0, 0, 0.1 / 20));
        IReceiver receiver = bench.Receiver(new ReceiverSettings { Equalizer = Enum.Parse<Equalizer>(equalizer), Estimator = estimated ? Estimator.Mmse : null, SoftCancellation = true }, 2);
        Slot slot = bench.Send(0, 1, new Sending(0, 25, Shift: 0.05 / 20), new Sending(1, 15));
        Allocations.AssertOnlyWords(() => receiver.Receive(slot.Observation));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_receiver_of_one_carrier_allocates_only_its_words(bool differential)
    {
        var bench = new LinkBench(OneCarrier, Coded(100, Constellation.Qpsk, differential), Echoes);
        IReceiver receiver = bench.Receiver(new ReceiverSettings());
        Slot slot = bench.Send(0, 1, new Sending(0, 15));
        Allocations.AssertOnlyWords(() => receiver.Receive(slot.Observation));
    }

    [Theory]
    [InlineData("Scd", false)]
    [InlineData("Jcnc", false)]
    [InlineData("Gjcnc", false)]
    [InlineData("Gjcnc", true)]
    public void A_relay_with_the_factor_graph_allocates_only_its_word(string decoder, bool estimated)
    {
        var bench = new LinkBench(FilterBank, RelayBench.Ldpc(Constellation.Bpsk), Echoes, new PilotPlan(64, Irregular: true), ChannelStatistics.Of(Echoes, 0, 0, 0.2 / 20));
        var settings = new ReceiverSettings { Equalizer = Equalizer.FactorGraph, Estimator = estimated ? Estimator.Mmse : null, SoftCancellation = true };
        IReceiver relay = bench.Relay(settings, Enum.Parse<RelayDecoder>(decoder));
        Slot slot = bench.Send(0, 1, new Sending(0, 8, Shift: 0.2 / 20), new Sending(1, 8, Shift: -0.2 / 20));
        Allocations.AssertOnlyWords(() => relay.Receive(slot.Observation));
    }

    [Fact]
    public void Superposing_a_frame_allocates_nothing()
    {
        var bench = new LinkBench(Ofdm, Plain(256, Constellation.Qpsk), Echoes);
        Slot still = bench.Send(0, 1, new Sending(0, 0)), shifted = bench.Send(0, 1, new Sending(0, 0, Shift: 0.01));
        var signal = new ModulatedGrid(bench.Design.Waveform, still.Bursts[0].Symbols);
        ComplexBuffer grid = new(bench.Design.GridSize), samples = new(bench.Design.Samples);
        Allocations.AssertNone(() =>
        {
            bench.Format.AddToGrid(still.Bursts[0], still.Observation.Revealed[0].Channels[0], grid.Span);
            TimeDomainChannel.Add(signal, shifted.Observation.Revealed[0].Channels[0], 3, samples.Span);
        });
    }
}
