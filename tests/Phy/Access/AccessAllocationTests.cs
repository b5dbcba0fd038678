using NetSim.Phy.Access;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Phy.Tests.Access;

public sealed class AccessAllocationTests
{
    private static readonly RandomKey Key = RandomKey.ForReplication(1, 0);
    private static readonly Cell Small = new() { Waveform = new CpOfdm(new(48, 64, 15_000), 4) };

    public static TheoryData<string> Detectors => [.. Enum.GetNames<DataDetection>()];

    [Fact]
    public void Superposing_a_spread_frame_on_the_grid_allocates_nothing()
    {
        McsmFormat format = Small.Design().Draw(Key, 36);
        Burst burst = format.Encode(3, new byte[format.Design.PayloadBits], Key);
        var channel = new LinkChannel([new ChannelPath(1, 0, 0), new ChannelPath(0.5, 1, 0)]);
        var grid = new ComplexBuffer(format.Design.GridSize);
        Allocations.AssertNone(() => format.AddToGrid(burst, channel, grid.Span));
    }

    [Theory]
    [MemberData(nameof(Detectors))]
    public void A_slot_receiver_allocates_only_its_words(string detector)
    {
        Cell cell = Small with { Mapping = new(Constellation.Qpsk), Pilots = 4, Fading = FadingModel.None, Receiver = new() { Data = Enum.Parse<DataDetection>(detector) } };
        McsmDesign design = cell.Design();
        McsmFormat format = design.Draw(Key, cell.Senders);
        IReceiver receiver = new McsmReceiverDesign(design, new ChipSpace(design, 1), cell.Receiver).Create(format, [.. Enumerable.Range(0, cell.Senders)]);
        Observation observation = cell.Slot(format, Key, 0).Observation;
        Allocations.AssertOnlyWords(() => receiver.Receive(observation));
    }

    [Fact]
    public void Cancelling_frames_from_the_samples_allocates_nothing()
    {
        McsmFormat format = Small.Design().Draw(Key, 36);
        var design = new SearchDesign(format.Design, Small.Receiver, anySample: true);
        var recording = new Recording(format, design);
        var samples = new ComplexBuffer(design.Lead + design.Length);
        GaussianNoise.Fill(Key, 0, 1, samples.Span);
        recording.Load([samples]);
        var canceller = new SampleCanceller(format, design, recording);
        List<DecodedWord> words = [new(3, 3, 0, new byte[format.Design.PayloadBits], true)];
        Allocations.AssertNone(() =>
        {
            canceller.Start();
            canceller.Cancel(0, design.Lead, words);
            canceller.Cancel(0, design.Lead + 100, words);
            canceller.Refit();
        });
    }

    [Fact]
    public void Searching_noise_allocates_nothing()
    {
        McsmFormat format = Small.Design().Draw(Key, 36);
        var design = new SearchDesign(format.Design, Small.Receiver, anySample: true);
        IReceiver receiver = design.Create(format, [.. Enumerable.Range(0, 36)]);
        var observation = new Observation(Rendering.Samples, [new ComplexBuffer(design.Lead + design.Length)], 1, [], []);
        GaussianNoise.Fill(Key, 0, 1, observation.Antennas[0].Span);
        Allocations.AssertNone(() => receiver.Receive(observation));
    }
}
