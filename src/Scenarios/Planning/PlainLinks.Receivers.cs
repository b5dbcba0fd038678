using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Links.Search;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

internal static partial class PlainLinks
{
    // Grid points times antennas in a window: by default, and at most. The work grows as their cube.
    private const int UsualObservations = 36;
    private const int MostObservations = 256;
    private const double MostBandBytes = 2e9;
    private const int UsualNeighbours = 5;

    public static ReceiverDesign? DesignReceiver(FrameRequest request, FrameDesign design, ReceiverRequest receiver, Checks checks)
    {
        int errors = checks.ErrorCount;
        PlainReceiverDesign slotted = DesignSlotted(request, (PlainFrameDesign)design, receiver, checks);
        ReceiverDesign result = request.Timing == Timing.Slotted ? slotted : DesignSearch(request, slotted, receiver, checks);
        return checks.ErrorCount == errors ? result : null;
    }

    private static SearchingReceiverDesign DesignSearch(FrameRequest request, PlainReceiverDesign slotted, ReceiverRequest receiver, Checks checks)
    {
        PlainFrameDesign frames = slotted.Frames;
        if (receiver.WantsXor)
        {
            checks.Error(receiver.Spec, null, $"A PLNC relay cannot receive under {Words.Of(request.Timing)} timing.", "Choose slotted timing, with timing offsets if need be.");
        }
        else if (frames.Packet.Mapping.Differential && PilotBudget.Estimates(receiver.Spec))
        {
            checks.Error(
                request.Phy,
                nameof(PhySpec.Modulation),
                $"Under {Words.Of(request.Timing)} timing the receiver looks for a frame's pilots, and differential frames without spreading have none.",
                "Choose bpsk or qpsk, add spreading, or set the receiver's channel_knowledge to perfect.");
        }

        return new SearchingReceiverDesign(slotted, SearchesEverySample(request, frames.Waveform.CoreSamples) ? 1 : frames.SymbolSamples, GreatestTimingOffset(request));
    }

    /// <summary>The receiver for frames whose start it knows. It is of use only if no error was added.</summary>
    public static PlainReceiverDesign DesignSlotted(FrameRequest request, PlainFrameDesign frames, ReceiverRequest receiver, Checks checks)
    {
        ReceiverSpec spec = receiver.Spec;
        spec.RefuseSpreadKeys(checks);
        bool hasCrc = frames.Packet.Crc.Bits > 0;
        if (!hasCrc)
        {
            checks.Refuse(spec, "without a CRC, which tells the frames that are safe to cancel", nameof(spec.Cancellation));
        }

        Equalizer equalizer = spec.Equalizer ?? DefaultEqualizer(frames, receiver);
        var settings = new ReceiverSettings
        {
            Antennas = spec.Antennas,
            Estimator = spec.ChannelKnowledge == ChannelKnowledge.Perfect ? null : spec.Estimator,
            AlwaysSent = receiver.AlwaysSent,
            Equalizer = equalizer,
            Window = spec.Window ?? DefaultWindow(frames, spec.Antennas),
            Neighbours = spec.Neighbours ?? UsualNeighbours,
            InnerIterations = spec.InnerIterations,
            OuterIterations = spec.OuterIterations,
            Cancellation = hasCrc && spec.Cancellation == Cancellation.Decoded,
            SoftCancellation = spec.SoftCancellation ?? (receiver.WantsXor && spec is { Equalizer: null, Neighbours: null, Window: null }),
        };

        if (frames.Packet.Mapping.Differential)
        {
            CheckDifferential(request, receiver, checks);
        }
        else
        {
            CheckKeys(receiver, settings, checks);
            CheckOverlapSave(frames, receiver, settings, checks);
            CheckSize(frames, receiver, settings, checks);
        }

        return receiver.WantsXor ? DesignRelay(request, frames, spec, settings, checks) : new PlainReceiverDesign(frames, settings);
    }

    private static Equalizer DefaultEqualizer(PlainFrameDesign frames, ReceiverRequest receiver)
    {
        // Beyond QPSK the pairs of symbols are too many for the factor graph to stay fast.
        ReceiverSpec spec = receiver.Spec;
        bool graph = spec.Neighbours is not null || (spec.Window is null && frames.Packet.Mapping.BitsPerSymbol <= 2);
        return frames.Waveform is OverlapSaveModem ? Equalizer.OverlapSave : receiver.WantsXor && graph ? Equalizer.FactorGraph : Equalizer.WindowedMmse;
    }

    private static int Observations(PlainFrameDesign frames, int window, int antennas) =>
        WindowedMmseEqualizer.Window(frames.Waveform.Subcarriers, frames.GridSize, window).Length * antennas;

    private static int DefaultWindow(PlainFrameDesign frames, int antennas)
    {
        // A single carrier's linear equalizer needs some times the length of the echoes.
        ChannelStatistics statistics = frames.Statistics;
        int window = frames.Waveform.Subcarriers > 1 ? 2 : (int)Math.Min(UsualObservations, 4 + Math.Ceiling(3 * statistics.DelaySpread));
        while (window > 0 && Observations(frames, window, antennas) > UsualObservations)
        {
            window--;
        }

        return window;
    }

    private static void CheckDifferential(FrameRequest request, ReceiverRequest receiver, Checks checks)
    {
        receiver.Spec.RefusePlainKeys(checks, "to differential mapping, which is neither estimated nor equalized");
        if (receiver.WantsXor || (receiver.Candidates > 1 && (receiver.AlwaysSent || PilotBudget.Estimates(receiver.Spec))))
        {
            checks.Error(
                request.Phy,
                nameof(PhySpec.Modulation),
                $"{receiver.Candidates} senders of differential frames without spreading cannot be told apart: such frames have no pilots.",
                receiver.WantsXor ? "Choose bpsk or qpsk." : "Choose bpsk or qpsk, add spreading, or use the collision model.");
        }
    }

    private static void CheckKeys(ReceiverRequest receiver, ReceiverSettings settings, Checks checks)
    {
        ReceiverSpec spec = receiver.Spec;
        if (!receiver.WantsXor)
        {
            checks.Refuse(spec, "to any receiver but a PLNC relay's", nameof(spec.Decoder), nameof(spec.Neighbours), nameof(spec.InnerIterations));
            if (spec.Equalizer == Equalizer.FactorGraph)
            {
                checks.Error(spec, nameof(spec.Equalizer), "The factor-graph equalizer is for a PLNC relay.", "Choose one-tap, windowed-mmse or mmse.");
            }
        }

        // These only warn, since a sweep over equalizers or channel knowledge carries such keys along.
        WarnIf(settings.Estimator is null, nameof(spec.Estimator), "the channel is known");
        WarnIf(settings.Equalizer != Equalizer.WindowedMmse, nameof(spec.Window), "the equalizer is not windowed-mmse");
        WarnIf(receiver.WantsXor && settings.Equalizer != Equalizer.FactorGraph, nameof(spec.Neighbours), "the equalizer is not factor-graph");
        WarnIf(receiver.WantsXor && settings.Equalizer != Equalizer.FactorGraph, nameof(spec.InnerIterations), "the equalizer is not factor-graph");
        WarnIf(spec is { OuterIterations: 1, SoftCancellation: true }, nameof(spec.SoftCancellation), "outer_iterations is 1");

        void WarnIf(bool idle, string key, string condition)
        {
            if (idle && spec.Given(key))
            {
                checks.Warn(spec, key, $"This key has no effect where {condition}.", "Remove it, unless a sweep needs it.");
            }
        }
    }

    private static void CheckOverlapSave(PlainFrameDesign frames, ReceiverRequest receiver, ReceiverSettings settings, Checks checks)
    {
        string? obstacle = settings.Equalizer != Equalizer.OverlapSave ? null
            : frames.Waveform is not OverlapSaveModem ? "needs the waveform oqam-fbmc with its key overlap_save"
            : receiver.Candidates > 1 ? "cannot separate several senders"
            : settings.SoftCancellation ? "has no soft cancellation"
            : null;
        if (obstacle is not null)
        {
            checks.Error(receiver.Spec, nameof(ReceiverSpec.Equalizer), $"The overlap-save equalizer {obstacle}.", "Choose one-tap, windowed-mmse or mmse.");
        }
    }

    private static void CheckSize(PlainFrameDesign frames, ReceiverRequest receiver, ReceiverSettings settings, Checks checks)
    {
        (ChannelStatistics statistics, IWaveform waveform, ReceiverSpec spec) = (frames.Statistics, frames.Waveform, receiver.Spec);
        bool diagonal = statistics is { Doppler: 0, FrequencyOffset: 0 } && waveform.IsDiagonal(statistics.LeastDelay, statistics.GreatestDelay, false);
        if (diagonal && receiver.Candidates == 1)
        {
            return;
        }

        int observations = Observations(frames, diagonal || settings.Equalizer != Equalizer.WindowedMmse ? 0 : settings.Window, spec.Antennas);
        if (observations > MostObservations)
        {
            checks.Error(
                spec,
                spec.Antennas > MostObservations ? nameof(spec.Antennas) : nameof(spec.Window),
                $"The equalizer would take in {observations} observations for each symbol, the window's points times the antennas.",
                $"Keep to {MostObservations}, with a smaller window or fewer antennas.");
        }

        if (!diagonal && settings.Equalizer == Equalizer.Mmse && BandBytes(frames, spec.Antennas) is > MostBandBytes and double bytes)
        {
            checks.Error(
                spec,
                nameof(spec.Equalizer),
                FormattableString.Invariant($"MMSE over the whole of this frame would take about {bytes / 1e9:0.#} GB on each thread."),
                "Choose windowed-mmse, or a smaller grid or fewer antennas.");
        }
    }

    /// <summary>A pulse reaches as far as behind an ideal channel, and the echoes and offsets further.</summary>
    private static double BandBytes(PlainFrameDesign frames, int antennas)
    {
        const int BytesPerEntry = 28;
        IWaveform waveform = frames.Waveform;
        int[] offsets = GridMatrix.From(waveform.EffectiveMatrix(LinkChannel.Ideal, 1e-6)).Offsets.ToArray();
        double echoes = (frames.Statistics.DelaySpread + (2 * waveform.Reach)) / waveform.SymbolSamples;
        double span = Math.Min(frames.GridSize, offsets.Max() - offsets.Min() + ((3 + echoes) * waveform.Subcarriers));
        return 4.0 * antennas * antennas * frames.GridSize * span * BytesPerEntry;
    }
}
