using BenchmarkDotNet.Attributes;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Ldpc;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Relaying;
using NetSim.Phy.Waveforms;

namespace NetSim.Benchmarks;

/// <summary>
/// A relay's worst case on a grid of 32 by 20 with frequency offsets of 0.2 spacings either way: it hears only noise, so
/// the factor-graph equalizer and the decoder run through all their iterations.
/// </summary>
public class RelayBenchmarks
{
    private readonly RevealedFrame[] _frames = [Terminal(0, 0.2), Terminal(1, -0.2)];
    private IReceiver _relay = null!;
    private ComplexBuffer _samples = new(0);

    [Params("Scd", "Jcnc", "Gjcnc")]
    public string Decoder { get; set; } = "";

    [GlobalSetup]
    public void Prepare()
    {
        var code = new LdpcCode(new TannerGraph(ProgressiveEdgeGrowth.Build(640, 448, 3)), 192, 20);
        var waveform = new CpOfdm(new Numerology(32, 32, 15e3), 8);
        var design = new PlainFrameDesign(
            new PacketDesign(Crc.None, code, new Mapping(Constellation.Bpsk)), waveform.Create(20), waveform.SampleRate, PilotPlan.None, ChannelStatistics.Of(FadingModel.None));
        _relay = new RelayReceiverDesign(design, new ReceiverSettings { Equalizer = Equalizer.FactorGraph }, Enum.Parse<RelayDecoder>(Decoder)).Create(design.Draw(default, 2), [0, 1]);
        _samples = new ComplexBuffer(design.Samples);
    }

    [Benchmark]
    public int Frame()
    {
        GaussianNoise.Fill(default, 0, 1, _samples.Span);
        return _relay.Receive(new Observation(Rendering.Samples, [_samples], 1, [], _frames)).Length;
    }

    private static RevealedFrame Terminal(int sender, double spacings) => new(sender, sender, 0, [new LinkChannel([new ChannelPath(0.3, 0, spacings / 32)])]);
}
