using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Convolutional;
using NetSim.Phy.Coding.Ldpc;
using NetSim.Phy.Coding.Turbo;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Relaying;

namespace NetSim.Phy.Tests.Coding;

public sealed class AllocationTests
{
    [Theory]
    [InlineData("convolutional")]
    [InlineData("turbo")]
    [InlineData("ldpc")]
    [InlineData("layered min-sum")]
    public void Only_the_first_frame_allocates(string type)
    {
        IChannelCode code = type switch
        {
            "convolutional" => PuncturedCode.ByMasks(new ConvolutionalCode(new Trellis([0b1_011_011, 0b1_111_001]), 64), [[true, true], [true, false]]),
            "turbo" => new TurboCode(QppInterleaver.Create(64), false, 2, 0.75f),
            "layered min-sum" => new LdpcCode(new TannerGraph(ProgressiveEdgeGrowth.Build(128, 64, 3)), 64, 5, Layered: true, MinSumScale: 0.8f),
            _ => new LdpcCode(new TannerGraph(ProgressiveEdgeGrowth.Build(128, 64, 3)), 64, 5),
        };
        PacketCodec codec = new PacketDesign(Crc.Crc8, code, new Mapping(Constellation.Qpsk)).Draw(default);
        PacketDecoder decoder = codec.CreateDecoder();
        IPairDecoder relay = type == "ldpc" ? new Gjcnc(codec) : new Scd(codec);
        RandomStream random = Words.Stream(1);
        byte[] payload = new byte[56], sent = new byte[codec.Design.SentBits];
        float[] llrs = Words.Received(sent, 0.1, ref random), pairs = Words.Received(new byte[8 * sent.Length], 0.1, ref random);
        float[] extrinsic = new float[llrs.Length], priors = new float[pairs.Length];

        long Frame()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            codec.Encode(payload, sent);
            decoder.Decode(llrs, payload);
            decoder.Decode(llrs, payload, extrinsic);
            relay.Decode(pairs, priors, payload, priors);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Frame();
        Assert.Equal(0, Frame());
    }
}
