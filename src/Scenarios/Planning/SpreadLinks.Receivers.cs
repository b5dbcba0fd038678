using NetSim.Phy.Access;
using NetSim.Phy.Air;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

internal static partial class SpreadLinks
{
    private const long MostDictionaryValues = 1 << 29;
    private const int MostSearchedSamples = 1 << 23;
    private const int WidestWindow = 512;

    public static ReceiverDesign? DesignReceiver(FrameRequest request, FrameDesign frames, ReceiverRequest receiver, Checks checks)
    {
        int errors = checks.ErrorCount;
        var design = (McsmDesign)frames;
        receiver.Spec.RefusePlainKeys(checks);
        if (request.Timing != Timing.Slotted)
        {
            CheckSearch(request, design, receiver.Spec, checks);
        }

        if (receiver.WantsXor)
        {
            checks.Error(request.Phy, nameof(PhySpec.Spreading), "A relay cannot decode the XOR of spread frames.", "Remove the spreading, or choose another scheme for the relay.");
        }

        long sequences = design.Spreading.Pool is int pool ? (long)pool * design.Bands : receiver.Candidates;
        if (sequences * design.Layout.Length > MostDictionaryValues)
        {
            checks.Error(request.Phy.Spreading!, nameof(SpreadingSpec.Length), $"A receiver cannot hold {sequences} sequences of {design.Layout.Length} chips; at most {MostDictionaryValues} chips fit.",
                "Use shorter sequences, a smaller pool, or more cells.");
        }

        McsmReceiverOptions options = Options(design, receiver.Spec, checks);
        ChipSpace? space = Space(request.Phy.Spreading!, design, receiver.Spec, checks);
        return space is null || checks.ErrorCount > errors ? null
            : request.Timing == Timing.Slotted ? new McsmReceiverDesign(design, space, options)
            : new SearchDesign(design, options, anySample: request.Timing == Timing.Unslotted);
    }

    private static void CheckSearch(FrameRequest request, McsmDesign design, ReceiverSpec spec, Checks checks)
    {
        void Require(bool holds, Spec section, string key, string need, string remedy)
        {
            if (!holds)
            {
                checks.Error(section, key, $"Under the timing '{Words.Of(request.Timing)}' the search for spread frames {need}.", $"{remedy}, or use 'timing: slotted'.");
            }
        }

        PhySpec phy = request.Phy;
        Require(design.Modem.IsDiagonal(0, 0, true), phy, nameof(phy.Waveform), $"needs orthogonal pulses, which {design.Waveform.Name} does not have", "Choose cp-ofdm");
        Require(design.Packet.Crc.Bits > 0, phy, nameof(phy.Crc), "needs a CRC to confirm a start", "Choose crc16");
        Require(design.Layout.Length is >= 4 and <= 128, phy.Spreading!, nameof(SpreadingSpec.Length), "takes sequences of 4 to 128 chips", "Change the length");
        Require((long)design.Samples * spec.Antennas <= MostSearchedSamples, phy, nameof(phy.Payload), $"takes frames of at most {MostSearchedSamples} samples over all antennas", "Make them shorter");
        Require(spec.ActiveCount == Told.Estimated, spec, nameof(spec.ActiveCount), "cannot be told a count", "Remove this key");
        Require(Words.Fold(spec.Activity) != ActivityDetectors.Genie, spec, nameof(spec.Activity), "cannot be told who sent", "Choose another detector");
        Require(spec.ChannelKnowledge == ChannelKnowledge.Estimated, spec, nameof(spec.ChannelKnowledge), "cannot be told the channels", "Remove this key");
        Require(spec.Noise == Told.Known, spec, nameof(spec.Noise), "needs to know the noise", "Remove this key");
    }

    private static McsmReceiverOptions Options(McsmDesign design, ReceiverSpec spec, Checks checks)
    {
        string? activity = ActivityDetectors.Names.FirstOrDefault(name => Words.Fold(name) == Words.Fold(spec.Activity));
        if (activity is null)
        {
            checks.Error(spec, nameof(spec.Activity), $"{Words.Quote(spec.Activity)} is not a known detector.", Words.Suggest(spec.Activity, ActivityDetectors.Names));
        }

        if (activity == ActivityDetectors.Genie || spec.ActiveCount == Told.Known)
        {
            checks.Refuse(spec, "to a detector that is told who or how many sent", nameof(spec.Threshold));
        }

        if (spec.Data != DataDetection.SumProduct)
        {
            checks.Refuse(spec, "unless data are detected by sum-product", nameof(spec.DataIterations));
        }

        bool checksWords = design.Packet.Crc.Bits > 0;
        if (!checksWords && spec.Cancellation == Cancellation.Decoded)
        {
            checks.Refuse(spec, "without a CRC, which tells the frames that are safe to cancel", nameof(spec.Cancellation));
        }

        if (spec.ChannelKnowledge == ChannelKnowledge.Perfect && design.Packet.Mapping.Differential)
        {
            checks.Error(spec, nameof(spec.ChannelKnowledge), "A receiver of differential modulation has no use for the channels.", "Remove this key, or choose a coherent modulation such as qpsk.");
        }

        return new McsmReceiverOptions
        {
            Activity = activity ?? ActivityDetectors.Default,
            CountKnown = spec.ActiveCount == Told.Known,
            Threshold = spec.Threshold?.Linear,
            EstimatesNoise = spec.Noise == Told.Estimated,
            Data = spec.Data,
            Iterations = spec.DataIterations,
            Cancels = checksWords && spec.Cancellation == Cancellation.Decoded,
            ChannelsKnown = spec.ChannelKnowledge == ChannelKnowledge.Perfect,
            Antennas = spec.Antennas,
        };
    }

    private static ChipSpace? Space(SpreadingSpec spreading, McsmDesign design, ReceiverSpec spec, Checks checks)
    {
        if (design.Modem.IsDiagonal(0, 0, true))
        {
            checks.Refuse(spec, $"to {design.Waveform.Name}, whose pulses are orthogonal", nameof(spec.ExtraSubcarriers), nameof(spec.ExtraSymbols));
            return new ChipSpace(design);
        }

        McsmLayout layout = design.Layout;
        int room = design.Modem.Subcarriers == design.Modem.CoreSamples ? (design.Modem.Subcarriers - layout.Length) / 2 : design.Margin;
        int neighbours = spec.ExtraSubcarriers ?? Math.Min(1, room);
        if (layout.TileDuration > 1 || layout.Abreast > 1)
        {
            checks.Error(spreading, layout.TileDuration > 1 ? nameof(spreading.Along) : nameof(spreading.BandSubcarriers),
                $"Under {design.Waveform.Name}, whose pulses overlap, chips must lie along frequency and fill their band.", "Remove this key, or choose cp-ofdm.");
        }
        else if (neighbours > room)
        {
            checks.Error(spec, nameof(spec.ExtraSubcarriers), $"Only {room} sub-carriers lie beside the outermost band.", $"Give at most {room}, or more sub-carriers to the waveform.");
        }
        else if ((layout.Length + (2 * neighbours)) * (1 + (2 * (spec.ExtraSymbols ?? 1))) > WidestWindow)
        {
            checks.Error(spreading, nameof(spreading.Length), $"Under {design.Waveform.Name} a spread symbol and its neighbours may cover at most {WidestWindow} points.",
                "Use shorter sequences, or give the receiver 'extra_symbols: 0'.");
        }
        else
        {
            return new ChipSpace(design, neighbours, spec.ExtraSymbols);
        }

        return null;
    }
}
