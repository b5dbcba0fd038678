using CsCheck;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Convolutional;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Coding;

public sealed class PacketCodecTests
{
    private static PacketDesign Design(int payloadBits, Constellation constellation) =>
        new(Crc.Crc16, new ConvolutionalCode(new Trellis([0b11001, 0b11011]), payloadBits + 16), new Mapping(constellation));

    [Fact]
    public void A_packet_comes_back_and_the_code_confirms_each_sent_bit() =>
        Gen.Select(Gen.Int[1, 200], Gen.OneOf(Constellation.Bpsk, Constellation.Qpsk, Constellation.Psk8, Constellation.Qam64), Gen.Long).Seeded().Sample(
            (bits, constellation, seed) =>
            {
                RandomStream random = Words.Stream(seed);
                PacketCodec codec = Design(bits, constellation).Draw(RandomKey.ForReplication(seed, 1));
                byte[] payload = Words.Bits(bits, ref random), sent = codec.Encoded(payload), decided = new byte[bits];
                float[] extrinsic = new float[sent.Length];

                Assert.True(codec.CreateDecoder().Decode(Words.Received(sent, 10, ref random), decided, extrinsic));
                Assert.Equal(payload, decided);
                Assert.Equal(sent, extrinsic.Select(llr => llr < 0 ? (byte)1 : (byte)0));
                Assert.Equal(0, sent.Length % constellation.BitsPerSymbol);
            },
            iter: 50);

    [Fact]
    public void No_information_gives_no_packet()
    {
        PacketDesign design = Design(188, Constellation.Qpsk);
        Assert.Equal(208, design.Symbols);
        Assert.False(design.Draw(default).CreateDecoder().Decode(new float[416], new byte[188]));
    }

    [Fact]
    public void Each_replication_has_its_own_interleaver()
    {
        PacketDesign design = Design(188, Constellation.Qpsk);
        int[] Order(PacketDesign of, int replication) => of.Draw(RandomKey.ForReplication(1, replication)).Order.ToArray();
        Assert.Equal(Order(design, 0), Order(design, 0));
        Assert.NotEqual(Order(design, 0), Order(design, 1));
        Assert.Equal(Order(design with { Interleaved = false }, 0), Order(design, 0).Order());
    }
}
