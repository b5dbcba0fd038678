using MathNet.Numerics;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Modulation;
using static NetSim.Phy.Tests.Links.LinkBench;

namespace NetSim.Phy.Tests.Links;

public sealed class ReceiverTests
{
    private static readonly ReceiverSettings Told = new(), Estimating = new() { Estimator = Estimator.Mmse };

    [Fact]
    public void Bpsk_in_noise_meets_the_closed_form() => AssertCount(
        200_000 * SpecialFunctions.Erfc(Math.Sqrt(Math.Pow(10, 0.4))) / 2,
        new LinkBench(OneCarrier, Plain(1000, Constellation.Bpsk), FadingModel.None).Errors(Told, 200, new Sending(0, 4, Phase: 1)).Bits);

    [Fact]
    public void Two_antennas_meet_the_closed_form_of_maximum_ratio_combining()
    {
        double snr = Math.Pow(10, 0.3), single = (1 - Math.Sqrt(snr / (1 + snr))) / 2;
        var bench = new LinkBench(OneCarrier, Plain(1000, Constellation.Bpsk), TappedDelayLine.Rayleigh(1, Redraw.Symbol));
        AssertCount(100_000 * single * single * (3 - (2 * single)), bench.Errors(Told with { Antennas = 2 }, 100, new Sending(0, 3)).Bits);
    }

    [Fact]
    public void Zero_forcing_pays_one_order_of_diversity_for_each_other_sender()
    {
        double snr = Math.Pow(10, 0.3), single = (1 - Math.Sqrt(snr / (1 + snr))) / 2;
        var bench = new LinkBench(OneCarrier, Plain(1000, Constellation.Bpsk), TappedDelayLine.Rayleigh(1, Redraw.Symbol));
        ReceiverSettings settings = Told with { Antennas = 4, Equalizer = Equalizer.ZeroForcing, Cancellation = false };

        // The three senders' errors in a symbol share its noise and channels, so their sum may have three times the variance.
        AssertCount(150_000 * single * single * (3 - (2 * single)), bench.Errors(settings, 50, new Sending(0, 3), new Sending(1, 3), new Sending(2, 3)).Bits, Math.Sqrt(3));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Differential_bpsk_meets_the_closed_form(bool multicarrier)
    {
        // Errors come in pairs at worst, which doubles the variance.
        var bench = new LinkBench(multicarrier ? Ofdm : OneCarrier, Plain(1000, Constellation.Bpsk, differential: true), FadingModel.None);
        AssertCount(100_000 * Math.Exp(-Math.Pow(10, 0.5)) / 2, bench.Errors(Estimating, 100, new Sending(0, 5, Phase: 2)).Bits, Math.Sqrt(2));
    }

    [Fact]
    public void Differential_mapping_runs_along_time_and_so_bears_echoes() => Assert.Equal(
        0,
        new LinkBench(Ofdm, Plain(333, Constellation.Qpsk, differential: true), TappedDelayLine.Rayleigh(8)).Errors(Estimating, 10, new Sending(0, 70)).Frames);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Noise_alone_is_rarely_taken_for_a_frame(bool differential)
    {
        var bench = new LinkBench(OneCarrier, Coded(16, Constellation.Qpsk, differential), FadingModel.None, new PilotPlan(differential ? 0 : 32));
        IPlainReceiver receiver = bench.Receiver(Estimating, differential ? 1 : 50);

        // One is expected, and more than five have a chance of 6e-4.
        Assert.InRange(Enumerable.Range(0, 10_000).Sum(slot => receiver.Receive(bench.Send(slot, 1).Observation).Length), 0, 5);
    }

    [Fact]
    public void A_few_of_a_thousand_candidates_are_told_apart_by_their_pilots()
    {
        var bench = new LinkBench(OneCarrier, Coded(100, Constellation.Qpsk), FadingModel.None, new PilotPlan(48));
        Sending[] sendings = [new(17, 30), new(999, 20, Phase: 1), new(412, 10, Phase: 2)];
        Assert.Equal(0, bench.Errors(Estimating, 20, sendings).Frames);
        Assert.Equal([17, 999, 412], bench.Receiver(Estimating, 1000).Receive(bench.Send(0, 1, sendings).Observation).Select(word => word.Sender));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_weaker_sender_is_decoded_only_once_the_stronger_is_cancelled(bool estimated)
    {
        var bench = new LinkBench(Ofdm, Coded(200, Constellation.Qpsk), FadingModel.None, new PilotPlan(32));
        ReceiverSettings settings = estimated ? Estimating : Told;
        Sending[] sendings = [new(0, 10), new(1, 20, Phase: 1)];
        Assert.Equal(0, bench.Errors(settings, 20, sendings).Frames);
        Assert.Equal(20, bench.Errors(settings with { Cancellation = false }, 20, sendings).Frames);
    }

    [Fact]
    public void A_frame_whose_crc_fails_is_not_cancelled()
    {
        var bench = new LinkBench(OneCarrier, Coded(200, Constellation.Qam16), FadingModel.None);
        DecodedWord[] words = bench.Receiver(Told, 2).Receive(bench.Send(0, 1, new Sending(0, 30), new Sending(1, 29, Phase: 1)).Observation);
        Assert.Equal([false, false], words.Select(word => word.Accepted));
    }

    [Fact]
    public void Two_antennas_separate_two_senders_of_equal_power() => Assert.InRange(
        new LinkBench(OneCarrier, Coded(200, Constellation.Qam16), TappedDelayLine.Rayleigh(1), new PilotPlan(32))
            .Errors(Estimating with { Antennas = 2 }, 20, new Sending(0, 40), new Sending(1, 40)).Frames,
        0,
        1);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_known_frame_is_subtracted_and_not_reported(bool estimated)
    {
        var bench = new LinkBench(Ofdm, Plain(400, Constellation.Qpsk), FadingModel.None, new PilotPlan(32));
        Slot slot = bench.Send(0, 1, new Sending(0, 30), new Sending(1, 20, Phase: 1));
        DecodedWord word = Assert.Single(bench.Receiver(estimated ? Estimating : Told, 2).Receive(slot.Observation, [slot.Bursts[0]]));
        Assert.Equal(1, word.Sender);
        Assert.Equal(slot.Payloads[1], word.Payload);
    }

    [Fact]
    public void Revealed_copies_of_one_frame_add_up()
    {
        var bench = new LinkBench(OneCarrier, Plain(400, Constellation.Qam16), FadingModel.None);
        Slot slot = bench.Send(0, 1, new Sending(0, 40), new Sending(0, 34, Delay: 1, Phase: 2));
        Assert.Equal(slot.Payloads[0], Assert.Single(bench.Receiver(Told with { Window = 8 }).Receive(slot.Observation)).Payload);
    }

    [Fact]
    public void A_wider_equalizer_removes_the_floor_that_a_frequency_offset_sets()
    {
        var bench = new LinkBench(Ofdm, Plain(1280, Constellation.Qam16), FadingModel.None);
        int Errors(Equalizer equalizer) => bench.Errors(Told with { Equalizer = equalizer }, 4, new Sending(0, 35, Shift: 0.2 / 32)).Bits;
        Assert.InRange(Errors(Equalizer.OneTap), 300, 900);
        Assert.InRange(Errors(Equalizer.WindowedMmse), 1, Errors(Equalizer.OneTap) / 2);
        Assert.Equal(0, Errors(Equalizer.Mmse));
    }

    [Fact]
    public void Soft_cancellation_lets_one_tap_bear_a_frequency_offset()
    {
        var bench = new LinkBench(Ofdm, Coded(600, Constellation.Qam16), FadingModel.None);
        int Errors(bool soft) => bench.Errors(Told with { Equalizer = Equalizer.OneTap, SoftCancellation = soft }, 30, new Sending(0, 25, Shift: 0.24 / 32)).Frames;
        Assert.InRange(Errors(soft: false), 20, 30);
        Assert.InRange(Errors(soft: true), 0, 3);
    }
}
