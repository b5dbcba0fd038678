using NetSim.Phy.Coding;
using NetSim.Phy.Coding.Ldpc;
using NetSim.Phy.Links;
using NetSim.Phy.Relaying;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

internal static partial class PlainLinks
{
    private static RelayReceiverDesign DesignRelay(FrameRequest request, PlainFrameDesign frames, ReceiverSpec spec, ReceiverSettings settings, Checks checks)
    {
        PacketDesign packet = frames.Packet;
        if (frames.Layout.PointConstellation is null)
        {
            checks.Error(request.Phy, nameof(PhySpec.Modulation), "A PLNC relay cannot receive 8psk on OQAM.", "Choose bpsk, qpsk or 16qam, or another waveform.");
        }

        if (settings.Equalizer == Equalizer.ZeroForcing)
        {
            checks.Error(spec, nameof(spec.Equalizer), "A PLNC relay does not null one terminal to hear the other.", "Choose factor-graph, one-tap, windowed-mmse or mmse.");
        }

        bool allowsJoint = packet is { Code: LdpcCode { MinSumScale: null }, Mapping.BitsPerSymbol: <= 2 };
        if (spec.Decoder == RelayDecoder.Gjcnc && !allowsJoint)
        {
            checks.Error(spec, nameof(spec.Decoder), "gjcnc needs an LDPC code with the sum-product rule, on bpsk or qpsk.", "Choose scd or jcnc, or change the code or the modulation.");
        }

        // Without a code, deciding the XOR itself is the best that can be done.
        RelayDecoder usual = allowsJoint ? RelayDecoder.Gjcnc : packet.Code is Uncoded ? RelayDecoder.Jcnc : RelayDecoder.Scd;
        return new RelayReceiverDesign(frames, settings, spec.Decoder ?? usual);
    }
}
