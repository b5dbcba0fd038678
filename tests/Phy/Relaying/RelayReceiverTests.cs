using MathNet.Numerics.Distributions;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Modulation;
using NetSim.Phy.Relaying;
using NetSim.Phy.Tests.Links;
using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Pulses;
using static NetSim.Phy.Tests.Links.LinkBench;

namespace NetSim.Phy.Tests.Relaying;

public sealed class RelayReceiverTests
{
    private static readonly FadingModel Echoes = new DelayDopplerPaths(20, 6.4, 0, Redraw.Frame, 1);

    [Theory]
    [InlineData(0)]
    [InlineData(6)]
    public void The_uncoded_xor_meets_its_closed_form(double ebn0Db)
    {
        // The bits differ if |y| < h.
        double s = Math.Sqrt(0.5 / Math.Pow(10, ebn0Db / 10)), h = 1 + (s * s / 2 * Math.Log(1 + Math.Sqrt(1 - Math.Exp(-4 / (s * s)))));
        double rate = Q(h / s) + (Q((2 - h) / s) / 2) - (Q((2 + h) / s) / 2);
        var bench = new LinkBench(OneCarrier, Plain(1000, Constellation.Bpsk), FadingModel.None);
        AssertCount(200_000 * rate, bench.XorErrors(new ReceiverSettings(), RelayDecoder.Jcnc, 200, new Sending(0, ebn0Db), new Sending(1, ebn0Db)).Bits);

        static double Q(double x) => Normal.CDF(0, 1, -x);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void It_gives_the_xor_of_two_the_word_of_one_and_nothing_for_silence(bool estimated)
    {
        var bench = new LinkBench(OneCarrier, Coded(100, Constellation.Qpsk), FadingModel.None, new PilotPlan(32));
        IReceiver relay = bench.Relay(new ReceiverSettings { Estimator = estimated ? Estimator.Mmse : null }, RelayDecoder.Jcnc);
        Slot both = bench.Send(0, 1, new Sending(0, 15), new Sending(1, 15)), one = bench.Send(1, 1, new Sending(1, 15));
        DecodedWord xor = Assert.Single(relay.Receive(both.Observation)), plain = Assert.Single(relay.Receive(one.Observation));
        Assert.Equal((DecodedWord.Xor, DecodedWord.Xor, true, 1, true), (xor.Sender, xor.Signature, xor.Accepted, plain.Sender, plain.Accepted));
        Assert.Equal(both.Payloads[0].Zip(both.Payloads[1], (a, b) => (byte)(a ^ b)), xor.Payload);
        Assert.Equal(one.Payloads[0], plain.Payload);
        Assert.Empty(relay.Receive(bench.Send(2, 1).Observation));
    }

    [Fact]
    public void A_terminal_hidden_in_the_others_leaking_data_is_found_after_cancellation()
    {
        var bench = new LinkBench(Ofdm, Coded(200, Constellation.Qpsk), FadingModel.None, new PilotPlan(48, Irregular: true), ChannelStatistics.Of(FadingModel.None, 0, 0, 0.2 / 32));
        var settings = new ReceiverSettings { Estimator = Estimator.Mmse, SoftCancellation = true };
        Assert.Equal(0, bench.XorErrors(settings, RelayDecoder.Scd, 5, new Sending(0, 30, Shift: 0.2 / 32), new Sending(1, 12)).Frames);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_wide_equalizer_bears_opposite_offsets_under_which_one_tap_loses_frames(bool offsetQam)
    {
        var waveform = new Fbmc(new Numerology(16, 16, 15e3), new Gaussian(offsetQam ? 2 : 1), offsetQam);
        var bench = new LinkBench(waveform, RelayBench.Ldpc(Constellation.Qpsk), new DelayDopplerPaths(20, 3.2, 0, Redraw.Frame, 1));
        int Errors(ReceiverSettings settings, RelayDecoder decoder = RelayDecoder.Gjcnc) =>
            bench.XorErrors(settings, decoder, 6, new Sending(0, 14, Shift: 0.2 / 16), new Sending(1, 14, Shift: -0.2 / 16)).Frames;
        var graph = new ReceiverSettings { Equalizer = Equalizer.FactorGraph, Neighbours = 5 };
        Assert.InRange(Errors(graph with { Neighbours = 1 }), 1, 6);
        Assert.All(Enum.GetValues<RelayDecoder>(), decoder => Assert.Equal(0, Errors(graph with { SoftCancellation = true }, decoder)));
        Assert.Equal(0, Errors(graph));
        Assert.Equal(0, Errors(new ReceiverSettings { SoftCancellation = true }));
        Assert.Equal(0, Errors(new ReceiverSettings { Equalizer = Equalizer.Mmse, SoftCancellation = true }));
    }

    [Fact]
    public void The_factor_graph_needs_memory_in_proportion_to_the_frame()
    {
        long Bytes(int bits)
        {
            var bench = new LinkBench(new Fbmc(new Numerology(16, 16, 15e3), new Gaussian(1), false), Plain(bits, Constellation.Bpsk), FadingModel.None);
            Observation observation = bench.Send(0, 1, new Sending(0, 10, Shift: 0.01), new Sending(1, 10)).Observation;
            long before = GC.GetAllocatedBytesForCurrentThread();
            bench.Relay(new ReceiverSettings { Equalizer = Equalizer.FactorGraph }, RelayDecoder.Jcnc).Receive(observation);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Assert.InRange((double)Bytes(2560) / Bytes(640), 2, 5);
    }

    [Fact]
    public void Its_answer_does_not_depend_on_earlier_slots()
    {
        var bench = new LinkBench(Ofdm, RelayBench.Ldpc(Constellation.Qpsk), Echoes, new PilotPlan(96, Irregular: true), ChannelStatistics.Of(Echoes, 0, 0, 0.2 / 32));
        foreach (Equalizer equalizer in Enum.GetValues<Equalizer>().Except([Equalizer.OverlapSave, Equalizer.ZeroForcing]))
        {
            var settings = new ReceiverSettings { Estimator = Estimator.Mmse, Equalizer = equalizer, SoftCancellation = true, OuterIterations = 2 };
            IReceiver used = bench.Relay(settings, RelayDecoder.Gjcnc);
            used.Receive(bench.Send(0, 1, new Sending(1, 25), new Sending(0, 9)).Observation);
            Observation hard = bench.Send(1, 1, new Sending(0, 0, Shift: 0.005), new Sending(1, 0, Shift: -0.005)).Observation;
            Assert.Equal(bench.Relay(settings, RelayDecoder.Gjcnc).Receive(hard).Select(word => word.Payload), used.Receive(hard).Select(word => word.Payload));
        }
    }
}
