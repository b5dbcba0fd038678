using System.Numerics;
using NetSim.Phy.Access;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Coding;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Phy.Tests.Access;

public class McsmReceiverTests
{
    private static readonly RandomKey Key = RandomKey.ForReplication(1, 0);
    private static readonly Mapping Qpsk = new(Constellation.Qpsk);
    private static readonly Cell Clear = new() { EsN0Db = 30, Activity = 0.15 };
    private static readonly McsmReceiverOptions Linear = new() { Data = DataDetection.Lmmse, Cancels = false };

    private static readonly Dictionary<string, Cell> Variants = new()
    {
        ["pn"] = Clear with { Spreading = new(new PnSequences(12)) },
        ["weighted"] = Clear with { Spreading = new(new GaussianSequences(16), Weighted: true) },
        ["bands"] = Clear with { Senders = 100, Spreading = new(new RandomPhaseSequences(12), Bands: 3) },
        ["along time"] = Clear with { TileWidth = 1 },
        ["tiles"] = Clear with { TileWidth = 4, HopSymbols = 24 },
        ["single carrier"] = Clear with { TileWidth = 1, HopSymbols = null, Waveform = new SingleCarrier(1e5), Fading = FadingModel.None },
        ["no hops"] = Clear with { HopSymbols = null, EsN0Db = 40 },
        ["dbpsk"] = Clear with { Mapping = new(Constellation.Bpsk, Differential: true) },
        ["8psk"] = Clear with { Mapping = new(Constellation.Psk8), Pilots = 2 },
        ["64qam"] = Clear with { Mapping = new(Constellation.Qam64), Fading = FadingModel.None, EsN0Db = 45 },
        ["known channels"] = Clear with { Mapping = new(Constellation.Qam16), Pilots = 0, Receiver = new() { ChannelsKnown = true } },
        ["known channels that turn"] = Clear with { Mapping = Qpsk, Pilots = 0, GreatestShift = 0.05, Receiver = new() { ChannelsKnown = true } },
        ["estimated noise"] = Clear with { NoiseRise = 0.01, EsN0Db = 10, Receiver = new() { EstimatesNoise = true } },
        ["more noise than stated"] = Clear with { NoiseRise = 100, EsN0Db = 50 },
        ["hardly any noise"] = Clear with { EsN0Db = 70, Fading = FadingModel.None },
        ["timing offsets"] = Clear with { GreatestDelay = 6, Waveform = new CpOfdm(new(256, 256, 10_071), 8) },
        ["frequency offsets"] = Clear with { GreatestShift = 0.08 },
        ["coherent under frequency offsets"] = Clear with { Mapping = Qpsk, GreatestShift = 0.04 },
        ["cp-fbmc"] = Clear with { Waveform = new CpFbmc(new(128, 128, 10_071), new Gaussian(1), 2) },
        ["cp-fbmc with known channels"] = Clear with { Waveform = new CpFbmc(new(100, 128, 10_071), new Gaussian(1), 2), Mapping = Qpsk, Pilots = 0, Receiver = new() { ChannelsKnown = true } },
        ["gfdm"] = Clear with { Waveform = new Gfdm(new(128, 128, 10_071), new Gaussian(1), 2) },
        ["overload"] = Clear with { Activity = 0.5 },
        ["coherent overload"] = Clear with { Activity = 0.45, Mapping = Qpsk },
        ["genie"] = Clear with { Receiver = new() { Activity = "genie" } },
        ["known count"] = Clear with { Receiver = new() { CountKnown = true } },
        ["antennas"] = Clear with { EsN0Db = 8, Receiver = new() { Antennas = 4 } },
        ["coherent antennas"] = Clear with { EsN0Db = 8, Mapping = Qpsk, Receiver = new() { Antennas = 4 } },
    };

    public static TheoryData<string> VariantNames => [.. Variants.Keys];

    [Theory]
    [MemberData(nameof(VariantNames))]
    public void With_a_wide_margin_every_frame_is_decoded(string variant)
    {
        Cell.Counts counts = Variants[variant].Run(6);
        Assert.True(counts.Sent > 20);
        Assert.Equal((0, 0), (counts.Lost, counts.Undetected));
        Assert.InRange(counts.FalseAlarms, 0, 2);
    }

    [Fact]
    public void Any_detector_takes_an_empty_slot_and_one_with_more_senders_than_chips()
    {
        foreach (string name in new[] { "covariance", "gomp", "music", "amp", "genie" })
        {
            for (int i = 0; i < 6; i++)
            {
                var receiver = new McsmReceiverOptions { Activity = name, CountKnown = i % 2 == 0, Data = (DataDetection)(i / 2), Iterations = 2, Antennas = 1 + (i % 3 / 2) };
                Assert.Equal(new Cell.Counts(), new Cell { Activity = 0, Receiver = receiver }.Run(2));
                Cell.Counts full = new Cell { Activity = 1, Receiver = receiver }.Run(1);
                Assert.Equal((36, 0, 0), (full.Sent, full.FalseAlarms, full.Undetected));
            }
        }
    }

    [Fact]
    public void Cancellation_and_iteration_each_lose_fewer_frames_in_overload()
    {
        double[] rates = [.. new[] { Linear, Linear with { Cancels = true }, new() }.Select(receiver => new Cell { Activity = 0.45, Receiver = receiver }.Run(60).FrameErrorRate)];
        Assert.True(rates[0] > 3 * rates[1] && rates[1] > 3 * rates[2], string.Join(", ", rates));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(7, 0)]
    [InlineData(0, 0.1)]
    public void Cancelling_the_frames_sent_leaves_little_but_noise(double delay, double shift)
    {
        var cell = new Cell { Activity = 0.2, EsN0Db = 30, GreatestDelay = delay, GreatestShift = shift, Waveform = new CpOfdm(new(256, 256, 10_071), 8) };
        McsmFormat format = cell.Design().Draw(Key, 36);
        (Observation observation, Dictionary<int, byte[]> sent) = cell.Slot(format, Key, 0);
        var space = new ChipSpace(format.Design);
        ComplexMatrix chips = Cell.Chips(format, space, observation);
        double Power() => Enumerable.Range(0, 12).Sum(chip => RowKernels.Energy(chips.Row(chip))) / (12 * 228);
        Assert.True(Power() > 200);
        var canceller = new FrameCanceller(format, space, [chips]);
        foreach ((int sender, byte[] payload) in sent)
        {
            canceller.Add(sender, payload);
        }

        canceller.Subtract();

        // The fit takes along a 144th of the noise for each gain, and there are two or three gains to a frame.
        Assert.InRange(Power(), 1 - (3.0 * sent.Count / 144), 1.1);
    }

    [Theory]
    [InlineData(20)]
    [InlineData(40)]
    public void As_many_unknown_senders_again_cost_few_frames(double esn0)
    {
        Cell.Counts counts = new Cell { Senders = 72, Candidates = 36, EsN0Db = esn0 }.Run(100);
        Assert.InRange(counts.FrameErrorRate, 0, 0.04);
        Assert.InRange(counts.FalseAlarms, 0, 15);
    }

    [Fact]
    public void What_leaks_from_a_strong_frame_is_not_accepted_as_another_senders()
    {
        Cell.Counts counts = new Cell { EsN0Db = 50, Receiver = new() { Activity = "gomp", Data = DataDetection.LeastSquares, Cancels = false } }.Run(20);
        Assert.True(counts.FalseAlarms > 50);
        Assert.Equal(0, counts.Undetected);
    }

    [Fact]
    public void Without_a_crc_iteration_still_gains_and_few_frames_are_invented()
    {
        var cell = new Cell { Crc = Crc.None, EsN0Db = 12, Receiver = Linear };
        Cell.Counts linear = cell.Run(150), iterated = (cell with { Receiver = new() { Cancels = false } }).Run(150);
        Assert.True(iterated.Lost < linear.Lost / 3, $"{iterated} against {linear}");
        Assert.InRange(iterated.FalseAlarms, 0, 3);
    }

    [Fact]
    public void A_pool_loses_no_more_than_the_frames_that_share_a_sequence()
    {
        var cell = new Cell { Senders = 5000, Activity = 0.0016, EsN0Db = 30, Spreading = new(new RandomPhaseSequences(12), Bands: 2, Pool: 30, IdentityBits: 13) };
        Cell.Counts counts = cell.Run(100);

        // Another of the Poisson(4) senders on the band picks the same sequence; the stronger of two often survives.
        Assert.InRange(counts.FrameErrorRate, 0.02, 1 - Math.Exp(-4.0 / 30));
        Assert.Equal(0, counts.Undetected);
    }

    [Fact]
    public void A_receiver_answers_alike_whatever_it_has_received_before()
    {
        foreach (Cell cell in new Cell[] { new() { Activity = 0.3, EsN0Db = 9 }, new() { Activity = 0.15, EsN0Db = 7, Mapping = Qpsk }, new() { Senders = 72, Candidates = 36, EsN0Db = 12 }, new() { EsN0Db = 6, Receiver = new() { Activity = "amp", Antennas = 2 } } })
        {
            McsmFormat format = cell.Design().Draw(Key, cell.Senders);
            var design = new McsmReceiverDesign(format.Design, new ChipSpace(format.Design), cell.Receiver);
            int[] candidates = [.. Enumerable.Range(0, 36)];
            IReceiver used = design.Create(format, candidates);
            for (int slot = 0; slot < 8; slot++)
            {
                string[] Words(IReceiver receiver) => [.. receiver.Receive(cell.Slot(format, Key, slot).Observation).Select(word => $"{word.Sender} {word.Accepted} {string.Concat(word.Payload)}")];
                Assert.Equal(Words(design.Create(format, candidates)), Words(used));
            }
        }
    }

    [Fact]
    public void A_registered_detector_is_used_through_the_public_interface()
    {
        ActivityDetectors.Register("strongest-only", () => new StrongestOnly());
        Assert.Throws<ArgumentException>(() => ActivityDetectors.Register("Strongest-Only", () => new StrongestOnly()));
        Cell.Counts counts = new Cell { Activity = 0.06, EsN0Db = 30, Receiver = new() { Activity = "strongest-only" } }.Run(20);
        Assert.InRange(counts.FrameErrorRate, 0, 0.2);
    }

    /// <summary>Leaves it to cancellation to uncover the others.</summary>
    private sealed class StrongestOnly : IActivityDetector
    {
        public void Detect(ActivityProblem problem, ICollection<int> active) => active.Add(Enumerable.Range(0, problem.Candidates).MaxBy(candidate =>
            Enumerable.Range(0, problem.Snapshots).Sum(snapshot => Enumerable.Range(0, problem.Chips)
                .Aggregate(Complex.Zero, (sum, chip) => sum + (Complex.Conjugate(problem.Sequence(chip, candidate)) * problem.Sample(chip, snapshot))).Magnitude)));
    }
}
