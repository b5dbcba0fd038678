using NetSim.Phy.Air;
using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Ldpc;
using NetSim.Phy.Links;
using NetSim.Phy.Modulation;
using NetSim.Phy.Relaying;
using NetSim.Phy.Tests.Links;

namespace NetSim.Phy.Tests.Relaying;

internal static class RelayBench
{
    private static readonly Lazy<LdpcCode> Code = new(() => new LdpcCode(new TannerGraph(ProgressiveEdgeGrowth.Build(640, 448, 3)), 192, 20));

    /// <summary>The code of the article's experiment: 640 bits at rate 0.3.</summary>
    public static PacketDesign Ldpc(Constellation points) => new(Crc.None, Code.Value, new Mapping(points));

    public static IReceiver Relay(this LinkBench bench, ReceiverSettings settings, RelayDecoder decoder) =>
        new RelayReceiverDesign(bench.Design, settings, decoder).Create(bench.Format, [0, 1]);

    public static (int Frames, int Bits) XorErrors(this LinkBench bench, ReceiverSettings settings, RelayDecoder decoder, int slots, Sending first, Sending second)
    {
        IReceiver relay = bench.Relay(settings, decoder);
        (int frames, int bits) = (0, 0);
        for (int index = 0; index < slots; index++)
        {
            Slot slot = bench.Send(index, settings.Antennas, first, second);
            DecodedWord[] words = relay.Receive(settings.Estimator is null ? slot.Observation : slot.Observation with { Revealed = [] });
            int wrong = words is [{ Sender: DecodedWord.Xor, Signature: DecodedWord.Xor } word]
                ? word.Payload.Where((bit, i) => bit != (slot.Payloads[0][i] ^ slot.Payloads[1][i])).Count()
                : bench.Design.PayloadBits;
            (frames, bits) = (frames + Math.Sign(wrong), bits + wrong);
        }

        return (frames, bits);
    }
}
