using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Links.Search;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;
using static NetSim.Phy.Tests.Links.LinkBench;

namespace NetSim.Phy.Tests.Links;

public sealed class SearchTests
{
    private static readonly PilotPlan Pilots = new(80, Irregular: true, HalfShared: true);
    private static readonly int[] Candidates = [.. Enumerable.Range(0, 100)];

    [Theory]
    [InlineData(1, 1)]
    [InlineData(32, 32)]
    [InlineData(12, 128)]
    public void A_lone_frame_is_found_at_its_very_sample(int subcarriers, int fftSize)
    {
        WaveformDesign waveform = fftSize == 1 ? OneCarrier : new CpOfdm(new Numerology(subcarriers, fftSize, 15e3), 2);
        var bench = new LinkBench(waveform, Coded(100, Constellation.Qpsk), FadingModel.None, Pilots);
        SearchingReceiverDesign design = Design(bench, Estimator.Mmse);
        IReceiver receiver = design.Create(bench.Format, Candidates);
        foreach (int start in (int[])[0, 1, 77, design.Stride / 2, design.Stride - 1])
        {
            (Observation observation, byte[][] payloads) = Hear(bench, design, start, (41, start, 30));
            DecodedWord word = Assert.Single(receiver.Receive(observation));
            Assert.Equal((41, start, true), (word.Sender, word.Start, word.Accepted));
            Assert.Equal(payloads[0], word.Payload);
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Frames_that_overlap_in_part_are_decoded_in_turn(bool told)
    {
        // The strongest starts before the stride: it is subtracted, and left for the observation before to report.
        var bench = new LinkBench(Ofdm, Coded(100, Constellation.Qpsk), FadingModel.None, Pilots);
        SearchingReceiverDesign design = Design(bench, told ? null : Estimator.Mmse);
        (Observation observation, byte[][] payloads) = Hear(bench, design, 0, (7, -50, 36), (99, 33, 24), (0, 110, 12));
        DecodedWord[] words = design.Create(bench.Format, Candidates).Receive(observation);
        Assert.Equal([(99, 33, true), (0, 110, true)], words.Select(word => (word.Sender, word.Start, word.Accepted)));
        Assert.Equal(payloads[1..], words.Select(word => word.Payload));
    }

    [Fact]
    public void Searching_and_cancelling_allocate_only_the_words()
    {
        var bench = new LinkBench(Ofdm, Coded(100, Constellation.Qpsk), FadingModel.None, Pilots);
        SearchingReceiverDesign design = Design(bench, Estimator.Mmse);
        IReceiver receiver = design.Create(bench.Format, Candidates);
        Observation heard = Hear(bench, design, 0, (99, 33, 24), (0, 110, 12)).Observation, overwritten = Hear(bench, design, 0).Observation;
        Allocations.AssertOnlyWords(() =>
        {
            heard.Antennas[0].Span.CopyTo(overwritten.Antennas[0].Span);
            return receiver.Receive(overwritten);
        });
    }

    [Fact]
    public void Noise_alone_is_rarely_taken_for_a_frame()
    {
        var bench = new LinkBench(OneCarrier, Plain(40, Constellation.Qpsk), FadingModel.None, Pilots);
        SearchingReceiverDesign design = Design(bench, Estimator.Mmse, cancellation: false);
        IReceiver receiver = design.Create(bench.Format, Candidates);

        // At most one is expected in these 10,000 frame lengths, and more than five have a chance of 6e-4.
        Assert.InRange(Enumerable.Range(0, 5000).Sum(seed => receiver.Receive(Hear(bench, design, seed).Observation).Length), 0, 5);
    }

    private static SearchingReceiverDesign Design(LinkBench bench, Estimator? estimator, bool cancellation = true) =>
        new(new PlainReceiverDesign(bench.Design, new ReceiverSettings { Estimator = estimator, Cancellation = cancellation }), 1, 0);

    private static (Observation Observation, byte[][] Payloads) Hear(LinkBench bench, ReceiverDesign design, int seed, params (int Sender, int Start, double SnrDb)[] frames)
    {
        var samples = new ComplexBuffer(design.Lead + design.Length);
        GaussianNoise.Fill(RandomKey.ForReplication(seed, 0), 0, 1, samples.Span);
        (List<byte[]> payloads, List<RevealedFrame> revealed) = ([], []);
        foreach ((int sender, int start, double snrDb) in frames)
        {
            Slot alone = bench.Send(seed, 1, new Sending(sender, snrDb, Phase: sender));
            TimeDomainChannel.Add(new ModulatedGrid(bench.Design.Waveform, alone.Bursts[0].Symbols), alone.Observation.Revealed[0].Channels[0], design.Lead + start, samples.Span);
            payloads.Add(alone.Payloads[0]);
            revealed.Add(alone.Observation.Revealed[0] with { Start = start });
        }

        return (new Observation(Rendering.Samples, [samples], 1, [], design.Told == Knowledge.None ? [] : [.. revealed]), [.. payloads]);
    }
}
