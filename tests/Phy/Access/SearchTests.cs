using NetSim.Phy.Access;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Tests.Access;

public class SearchTests
{
    private static readonly Purpose Draws = new("test search");
    private static readonly Cell Hopping = new() { Waveform = new CpOfdm(new(48, 64, 15_000), 4), Fading = FadingModel.None, EsN0Db = 25 };

    private static readonly Dictionary<string, Cell> Variants = new()
    {
        ["hopping"] = Hopping,
        ["no hopping"] = Hopping with { HopSymbols = null },
        ["fading"] = Hopping with { Fading = TappedDelayLine.Rayleigh(2), EsN0Db = 35 },
        ["coherent"] = Hopping with { Mapping = new(Constellation.Qpsk) },
        ["bands and a pool"] = Hopping with { Spreading = new(new RandomPhaseSequences(12), Bands: 2, Pool: 40, IdentityBits: 6) },
        ["tiles"] = Hopping with { TileWidth = 6 },
        ["single carrier"] = Hopping with { TileWidth = 1, HopSymbols = null, Waveform = new SingleCarrier(1e5) },
        ["antennas"] = Hopping with { Fading = TappedDelayLine.Rayleigh(2), Receiver = new() { Antennas = 2 } },
    };

    public static TheoryData<string, bool> Cases => [.. Variants.Keys.SelectMany(name => new[] { (name, false), (name, true) })];

    [Theory]
    [MemberData(nameof(Cases))]
    public void Three_frames_that_overlap_in_part_are_decoded(string variant, bool anySample)
    {
        RandomStream random = RandomKey.ForReplication(1, 0).For(Draws).Stream();
        for (int seed = 0; seed < 2; seed++)
        {
            AssertFinds(Variants[variant], anySample, seed, (3, 0.3 * random.NextDouble(), 0), (4, 0.3 + (0.3 * random.NextDouble()), 0), (20, 0.6 + (0.3 * random.NextDouble()), 0));
        }
    }

    [Theory]
    [InlineData("hopping", false)]
    [InlineData("hopping", true)]
    [InlineData("no hopping", false)]
    [InlineData("no hopping", true)]
    public void A_lone_frame_is_found_at_any_start_and_noise_is_not(string variant, bool anySample)
    {
        AssertFinds(Variants[variant], anySample, 0);
        foreach ((int seed, double start) in new[] { 0, 0.0001, 0.0022, 0.3141, 0.5, 0.99999 }.Index())
        {
            AssertFinds(Variants[variant], anySample, seed, (seed, start, 0));
        }
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_weak_frame_is_uncovered_by_cancelling_strong_ones_that_start_in_other_observations(bool anySample)
    {
        Cell cell = Variants["no hopping"] with { EsN0Db = 15 };
        (int, double, double)[] frames = [(1, -0.1, 22), (2, 0.4, 0), (3, 1.01, 22), (4, -0.3, 18), (5, 1.1, 18)];
        AssertFinds(cell, anySample, 1, frames);
        Assert.DoesNotContain(Receive(cell with { Receiver = new() { Data = DataDetection.LeastSquares, Cancels = false } }, anySample, 1, frames).Words, word => word.Accepted);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Frames_sent_back_to_back_without_hopping_are_told_apart(bool anySample) =>
        AssertFinds(Variants["no hopping"], anySample, 1, (7, -1.63, 0), (7, -0.63, 0), (7, 0.37, 0), (7, 1.37, 0), (7, 2.37, 0));

    [Fact]
    public void Many_frames_that_start_together_are_taken_jointly() =>
        AssertFinds(Hopping, anySample: false, 1, [.. Enumerable.Range(0, 11).Select(sender => (sender, 0.25, 0.0))]);

    /// <param name="frames">Starts are in frames' lengths, and gains in decibels.</param>
    private static void AssertFinds(Cell cell, bool anySample, int seed, params (int Sender, double Start, double Gain)[] frames)
    {
        (DecodedWord[] words, List<DecodedWord> sent) = Receive(cell, anySample, seed, frames);
        Assert.Equal(sent.Select(word => word.Sender).Order(), words.Select(word => word.Sender).Order());
        foreach (DecodedWord expected in sent)
        {
            DecodedWord word = words.Single(word => word.Sender == expected.Sender);
            Assert.True(word.Accepted);
            Assert.Equal(expected.Payload, word.Payload);
            Assert.InRange(word.Start - expected.Start, 0, anySample ? cell.Fading.GreatestDelay : 0);
        }
    }

    private static (DecodedWord[] Words, List<DecodedWord> Sent) Receive(Cell cell, bool anySample, int seed, (int Sender, double Start, double Gain)[] frames)
    {
        var key = RandomKey.ForReplication(seed, 0);
        McsmFormat format = cell.Design().Draw(key, 36);
        var design = new SearchDesign(format.Design, cell.Receiver, anySample);
        ComplexBuffer[] antennas = [.. Enumerable.Range(0, design.Antennas).Select(_ => new ComplexBuffer(design.Lead + design.Length))];
        for (int antenna = 0; antenna < antennas.Length; antenna++)
        {
            GaussianNoise.Fill(key.For(Draws, antenna), 0, 1, antennas[antenna].Span);
        }

        List<DecodedWord> sent = [];
        var samples = new ComplexBuffer(format.Design.Samples);
        int step = anySample ? 1 : format.Design.SymbolSamples;
        foreach ((int sender, double share, double gain) in frames)
        {
            int start = (int)Math.Floor(share * design.Stride / step) * step;
            RandomKey own = key.For(Draws, 100 + sender, start);
            byte[] payload = new byte[format.Design.PayloadBits];
            own.Stream().FillBits(payload);
            Burst burst = format.Encode(sender, payload, own);
            format.Synthesize(burst, samples.Span);
            for (int antenna = 0; antenna < antennas.Length; antenna++)
            {
                LinkChannel channel = cell.Fading.Draw(own, antenna, new FrameTiming(0, 0, 1, 1), new LinkOffsets(Math.Pow(10, (cell.EsN0Db + gain) / 20), sender, 0, 0));
                TimeDomainChannel.Add(new BurstSignal(format, burst, samples.Span), channel, design.Lead + start, antennas[antenna].Span);
            }

            if (share is >= 0 and < 1)
            {
                sent.Add(new DecodedWord(burst.Signature, sender, start, payload, true));
            }
        }

        return (design.Create(format, [.. Enumerable.Range(0, 36)]).Receive(new Observation(Rendering.Samples, antennas, 1, [], [])), sent);
    }
}
