using System.Numerics;
using BenchmarkDotNet.Attributes;
using NetSim.Phy.Access;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Convolutional;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;

namespace NetSim.Benchmarks;

/// <summary>What the reference cell spends on each frame, apart from detecting it.</summary>
public class FrameBenchmarks
{
    private static readonly PacketDesign Packet =
        new(Crc.Crc16, new ConvolutionalCode(new Trellis([0b11_001, 0b11_011]), 204), new Mapping(Constellation.Qpsk, Differential: true));

    private readonly LinkChannel _channel = new([new ChannelPath(Complex.One, 0, 0), new ChannelPath(Complex.ImaginaryOne, 1, 0)]);
    private readonly PacketCodec _codec = Packet.Draw(default);
    private readonly byte[] _payload = new byte[Packet.PayloadBits], _bits = new byte[Packet.SentBits];
    private readonly float[] _llrs = new float[Packet.SentBits];
    private readonly ComplexBuffer _symbols = new(Packet.Symbols + 1);
    private readonly PacketDecoder _decoder;
    private readonly FrameFormat _format;
    private readonly Burst _burst;
    private readonly ComplexBuffer _grid;

    public FrameBenchmarks()
    {
        var design = new McsmDesign(
            Packet, new McsmLayout(12, 12, 12, 12, 1, Packet.Symbols), new Spreading(new RandomPhaseSequences(12)), new CpOfdm(new Numerology(256, 256, 10_071), 2));
        default(RandomKey).Stream().FillBits(_payload);
        _decoder = _codec.CreateDecoder();
        _format = design.Draw(default, 1);
        _burst = _format.Encode(0, _payload, default);
        _grid = new ComplexBuffer(design.GridSize);
        EncodeAndMap();
    }

    [Benchmark]
    public void EncodeAndMap()
    {
        _codec.Encode(_payload, _bits);
        DifferentialPsk.Encode(Constellation.Qpsk, _bits, _symbols.Span);
    }

    [Benchmark]
    public void Superpose() => _format.AddToGrid(_burst, _channel, _grid.Span);

    [Benchmark]
    public bool DemapAndDecode()
    {
        DifferentialPsk.Demap(Constellation.Qpsk, _symbols.Span, 1, _llrs);
        return _decoder.Decode(_llrs, _payload);
    }
}
