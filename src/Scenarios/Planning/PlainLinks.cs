using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Coding;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Waveforms;

namespace NetSim.Scenarios.Planning;

/// <summary>Designs frames without spreading and their receivers. Each method gives null after an error.</summary>
internal static partial class PlainLinks
{
    private const double LongestSingleCarrierOffset = 16;

    public static FrameDesign? DesignFrames(FrameRequest request, Checks checks)
    {
        PhySpec phy = request.Phy;
        int errors = checks.ErrorCount;
        if (phy.Packet(phy.Payload.Bits, checks) is not { } packet
            || phy.Waveform.Design(checks) is not { } waveform
            || request.Channel.Fading.Model(waveform, checks) is not { } fading)
        {
            return null;
        }

        if (packet.Mapping.Differential && waveform.IsRealValued)
        {
            checks.Error(
                phy,
                nameof(phy.Modulation),
                $"Differential mapping does not work on {waveform.Name}, whose receiver must know the phase to take the real part.",
                "Choose bpsk or qpsk, or another waveform.");
            return null;
        }

        foreach (ReceiverRequest receiver in request.Receivers.Where(receiver => receiver.Spec.Model != ReceiverModel.Samples))
        {
            receiver.Spec.RefusePlainKeys(checks, "to a receiver at packet level");
        }

        ChannelStatistics statistics = Statistics(request, waveform, fading, checks);
        Margins margins = EchoMargins(request, waveform, statistics, fading.WholeSampleDelays && request.Offsets.WholeSampleDelays);
        return new PilotBudget(request, packet, waveform, statistics).Plan(checks) is { } pilots
            && GridLength(phy, packet, waveform, pilots, margins, checks) is { } length
            && checks.ErrorCount == errors
            ? new PlainFrameDesign(packet, waveform.Create(length), waveform.SampleRate, pilots, statistics, margins)
            : null;
    }

    /// <summary>The receiver is given ranges that include zero, and shifts to either side, so a fixed offset is not given away.</summary>
    private static ChannelStatistics Statistics(FrameRequest request, WaveformDesign waveform, FadingModel fading, Checks checks)
    {
        // A search over every sample finds a frame where it arrives, which leaves only a fraction of its timing offset.
        double fraction = request.Offsets.WholeSampleDelays ? 0 : 0.5;
        OffsetRange offsets = SearchesEverySample(request, waveform.FftSize) && request.Receivers.Any(receiver => PilotBudget.Estimates(receiver.Spec))
            ? request.Offsets with { LeastDelay = -fraction, GreatestDelay = fraction }
            : request.Offsets;
        double longest = waveform.FftSize == 1 ? LongestSingleCarrierOffset : waveform.FftSize / 2.0, widest = 0.5 / waveform.FftSize;
        double shift = Math.Max(Math.Abs(offsets.LeastShift), Math.Abs(offsets.GreatestShift));
        bool beyond = shift > widest * (1 + 1e-9) || Math.Max(-offsets.LeastDelay, offsets.GreatestDelay) > longest;
        if (beyond && !request.Phy.Mapping.Differential && request.Receivers.FirstOrDefault(receiver => PilotBudget.Estimates(receiver.Spec)) is { } estimating)
        {
            checks.Warn(
                estimating.Spec,
                nameof(ReceiverSpec.ChannelKnowledge),
                FormattableString.Invariant($"Offsets may exceed those that the estimator looks for, {longest} samples and {waveform.Spacing / 2} Hz; such frames will be lost."),
                "Reduce the offsets, or set channel_knowledge to perfect, if that is not meant.");
        }

        return ChannelStatistics.Of(fading, Math.Clamp(offsets.LeastDelay, -longest, 0), Math.Clamp(offsets.GreatestDelay, 0, longest), Math.Min(shift, widest));
    }

    /// <summary>Also for frames that start with a symbol, if timing offsets can move them by half of one.</summary>
    private static bool SearchesEverySample(FrameRequest request, int coreSamples) =>
        request.Timing == Timing.Unslotted || (request.Timing == Timing.SymbolAligned && GreatestTimingOffset(request) >= coreSamples / 2.0);

    private static double GreatestTimingOffset(FrameRequest request) => Math.Max(Math.Abs(request.Offsets.LeastDelay), Math.Abs(request.Offsets.GreatestDelay));

    /// <summary>A single carrier has no prefix. Without margins its last symbols would arrive after the slot, and in the next one.</summary>
    private static Margins EchoMargins(FrameRequest request, WaveformDesign waveform, ChannelStatistics statistics, bool wholeSampleDelays)
    {
        const int PulseTail = 3;
        int tail = wholeSampleDelays ? 0 : PulseTail;
        return waveform.FftSize > 1 || request.Receivers.All(receiver => receiver.Spec.Model != ReceiverModel.Samples) ? default
            : new Margins((int)Math.Ceiling(Math.Max(0, -statistics.LeastDelay) - 1e-9) + tail, (int)Math.Ceiling(Math.Max(0, statistics.GreatestDelay) - 1e-9) + tail);
    }

    /// <returns>The grid points along time.</returns>
    private static int? GridLength(PhySpec phy, PacketDesign packet, WaveformDesign waveform, PilotPlan pilots, Margins margins, Checks checks)
    {
        int needed = FrameLayout.SymbolsNeeded(waveform.Subcarriers, packet, pilots.Count) + margins.Symbols, symbols = phy.Waveform.Symbols ?? needed;
        if (symbols < needed)
        {
            long room = ((long)waveform.Subcarriers * (symbols - margins.Symbols - (packet.Mapping.Differential ? 1 : 0))) - pilots.Count;
            string others = packet.Mapping.Differential ? " and their references" : pilots.Count > 0 ? $" and {pilots.Count} pilots" : "";
            others += margins.Symbols > 0 ? $", with {margins.Symbols} empty ones for echoes," : "";
            checks.Error(
                phy.Waveform,
                nameof(WaveformSpec.Symbols),
                $"{packet.Symbols} data symbols{others} do not fit a grid of {waveform.Subcarriers} sub-carriers by {symbols} symbols.",
                $"Give it at least {needed} symbols{(LargestPayload(phy, packet, room) is { } bits ? $", send a payload of at most {bits} bit" : "")}, or leave this key out.");
            return null;
        }

        int length = symbols * (waveform.IsRealValued ? 2 : 1);
        if (waveform.Refusal(length) is { } reason)
        {
            checks.Error(phy, nameof(phy.Waveform), $"This frame cannot be built: {reason}.", "Change the payload, the sub-carriers or the symbols.");
            return null;
        }

        return length;
    }

    /// <summary>Steps down from what the code's rate promises, since tails and a code's own sizes may allow less.</summary>
    private static int? LargestPayload(PhySpec phy, PacketDesign packet, long symbols)
    {
        const int MostSteps = 100;
        int promised = (int)(symbols * packet.Mapping.BitsPerSymbol * packet.Code.DataBits / packet.Code.CodedBits) - packet.Crc.Bits;
        for (int bits = promised; bits > Math.Max(0, promised - MostSteps); bits--)
        {
            if (phy.Packet(bits, new Checks())?.Symbols <= symbols)
            {
                return bits;
            }
        }

        return null;
    }
}
