using NetSim.Phy.Coding;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Chooses the pilots of a frame without spreading, and refuses those too few for the receivers that need them.</summary>
internal sealed class PilotBudget(FrameRequest request, PacketDesign packet, WaveformDesign waveform, ChannelStatistics statistics)
{
    // Six pilots for each unknown cost about 0.7 dB. Finding a sender takes more energy than estimating a flat channel.
    private const int PilotsPerUnknown = 6;
    private const int LeastToEstimate = 16;
    private const int LeastToDetect = 32;

    // Of senders that come and go, this many are provided for in one slot.
    private const int MostAtRandom = 4;

    // Beyond these, the estimator's algebra takes seconds for each frame, or more memory than a thread should have.
    private const int MostAlongOneAxis = 256;
    private const int MostUnknowns = 2048;
    private const int MostCandidates = 100_000;
    private const double MostSearchedValues = 5e7;

    private readonly ReceiverRequest[] _estimating = [.. request.Receivers.Where(receiver => Estimates(receiver.Spec) && !packet.Mapping.Differential)];

    public bool IsNeeded => _estimating.Length > 0;

    private bool IsSearched => request.Timing != Timing.Slotted;

    private bool IsHalfShared => IsSearched && request.Senders > 1;

    private bool HasEchoesInTime => waveform.FftSize == 1 && (statistics.LeastDelay != 0 || statistics.GreatestDelay != 0);

    private int SymbolSamples => waveform.SymbolSamples * (waveform.IsRealValued ? 2 : 1);

    private int DelayUnknowns => statistics.DelayUnknowns((double)waveform.Subcarriers / waveform.FftSize);

    public static bool Estimates(ReceiverSpec receiver) => receiver is { Model: ReceiverModel.Samples, ChannelKnowledge: ChannelKnowledge.Estimated };

    public PilotPlan? Plan(Checks checks)
    {
        PilotsSpec spec = request.Phy.Pilots;
        if (packet.Mapping.Differential && spec.Count.Value != 0)
        {
            checks.Refuse(request.Phy, "to differential mapping, which needs no pilots", nameof(PhySpec.Pilots));
            return PilotPlan.None;
        }

        if (!IsNeeded)
        {
            return new PilotPlan(spec.Count.Value ?? 0, spec.Pattern ?? PilotPattern.Scattered);
        }

        int count = spec.Count.Value ?? DefaultCount();
        return CanFollow(checks) && IsAffordable(count, checks) && Suffices(count, checks) ? new PilotPlan(count, Pattern(checks), statistics.FrequencyOffset > 0 || IsSearched, Run(count), IsHalfShared) : null;
    }

    private static long Together(ReceiverRequest receiver, int mostAtRandom) => receiver.AlwaysSent ? receiver.Candidates : Math.Min(receiver.Candidates, mostAtRandom);

    private int SymbolsWith(long pilots) => request.Phy.Waveform.Symbols ?? FrameLayout.SymbolsNeeded(waveform.Subcarriers, packet, (int)pilots);

    private int TimeUnknowns(long pilots) => statistics.TimeUnknowns(SymbolsWith(pilots), SymbolSamples);

    /// <summary>Of one sender's channel, in a frame with this many pilots.</summary>
    private long Unknowns(long pilots) => ((long)DelayUnknowns * TimeUnknowns(pilots)) + (statistics.FrequencyOffset > 0 ? 1 : 0);

    private int DefaultCount()
    {
        // More pilots make the frame longer, and a longer frame may have more unknowns.
        long count = 0;
        for (int round = 0; round < 20; round++)
        {
            long unknowns = Unknowns(count);
            count = Math.Min((10L * packet.Symbols) + 10_000, Math.Max(ToSearch(count, 2), _estimating.Max(receiver => Enough(receiver, unknowns))));
        }

        return (int)count;
    }

    /// <summary>
    /// A strong frame scores about as much in the search as it has shared pilots. The threshold is about 16, and 2 more for
    /// each delay and Doppler shift that is added up.
    /// </summary>
    private long ToSearch(long pilots, int overThreshold) =>
        !IsSearched ? 0 : (IsHalfShared ? 2 : 1) * overThreshold * (16 + (2L * statistics.ResolvedDelays((double)waveform.Subcarriers / waveform.FftSize) * TimeUnknowns(pilots)));

    private long Enough(ReceiverRequest receiver, long unknowns)
    {
        // Beyond as many pilots as data symbols, more of them cost more than they gain.
        long all = unknowns * Together(receiver, MostAtRandom);
        long toEstimate = Math.Max(Math.Min(PilotsPerUnknown * all, Math.Max(packet.Symbols, 2 * all)), Math.Clamp(packet.Symbols / 10, LeastToEstimate, 64 * all));
        long toDetect = receiver.AlwaysSent ? 0 : Math.Max(LeastToDetect, (2 * unknowns) + (4 * (long)Math.Log2(receiver.Candidates)));

        // Only a preamble of two symbols has points that OQAM's data leave alone.
        return Math.Max(Math.Max(toEstimate, toDetect), waveform.IsRealValued ? 2 * waveform.Subcarriers * (statistics.VariesInTime ? 2 : 1) : 0);
    }

    private PilotPattern Pattern(Checks checks)
    {
        PilotsSpec spec = request.Phy.Pilots;
        if (spec.Pattern == PilotPattern.Preamble && statistics.VariesInTime)
        {
            checks.Warn(spec, nameof(spec.Pattern), "A preamble alone can hardly follow a channel that varies within the frame.", "Choose scattered or mixed.");
        }

        return spec.Pattern ?? (!waveform.IsRealValued && (!HasEchoesInTime || statistics.Doppler > 0) ? PilotPattern.Scattered
            : statistics.VariesInTime ? PilotPattern.Mixed
            : PilotPattern.Preamble);
    }

    /// <summary>As long as is possible while the runs still sample the channel's changes twice over.</summary>
    private int Run(int count) => HasEchoesInTime ? Math.Max(1, count / ((2 * TimeUnknowns(count)) + 2)) : 1;

    private bool CanFollow(Checks checks)
    {
        long needed = 2 * DelayUnknowns * _estimating.Max(receiver => Together(receiver, MostAtRandom));
        string? obstacle = !statistics.RedrawnPerSymbol ? null
            : IsSearched ? "where frames have to be searched for"
            : waveform.Subcarriers < 2 * needed ? $"on fewer than {2 * needed} sub-carriers"
            : statistics.FrequencyOffset > 0 || statistics.Doppler > 0 ? "together with frequency offsets or Doppler shifts"
            : null;
        if (obstacle is not null)
        {
            checks.Error(
                _estimating[0].Spec,
                nameof(ReceiverSpec.ChannelKnowledge),
                $"Fading that is redrawn for every symbol cannot be estimated {obstacle}.",
                "Set channel_knowledge to perfect, or redraw the fading for every frame.");
        }

        return obstacle is null;
    }

    private bool IsAffordable(int count, Checks checks)
    {
        int errors = checks.ErrorCount;
        double hypotheses = 8 * statistics.FrequencyOffset * SymbolsWith(count) * SymbolSamples;
        foreach (ReceiverRequest receiver in _estimating)
        {
            long unknowns = Unknowns(count) * Together(receiver, MostAtRandom);
            string? excess = receiver.Candidates > MostCandidates ? $"more than {MostCandidates} senders to tell apart"
                : DelayUnknowns > MostAlongOneAxis ? $"{DelayUnknowns} unknowns along frequency, where {MostAlongOneAxis} are the most"
                : TimeUnknowns(count) > MostAlongOneAxis ? $"{TimeUnknowns(count)} unknowns along time, where {MostAlongOneAxis} are the most"
                : unknowns > MostUnknowns ? $"{unknowns} unknowns in its senders' channels together, where {MostUnknowns} are the most"
                : hypotheses * Math.Max((double)count * receiver.Spec.Antennas, IsSearched ? 4.0 * SymbolsWith(count) * SymbolSamples : 0) > MostSearchedValues ? "too many frequency offsets to try on so long a frame"
                : null;
            if (excess is not null)
            {
                checks.Error(
                    receiver.Spec,
                    nameof(ReceiverSpec.ChannelKnowledge),
                    $"The estimator for frames without spreading would have {excess}.",
                    "Set channel_knowledge to perfect, or make the frame, the offsets or the number of senders smaller.");
            }
        }

        return checks.ErrorCount == errors;
    }

    private bool Suffices(int count, Checks checks)
    {
        long unknowns = Unknowns(count);
        ReceiverRequest hardest = _estimating.MaxBy(Least)!;
        if (count < Least(hardest))
        {
            string task = IsSearched ? "mark where a frame starts" : hardest.Candidates > 1 ? $"tell {hardest.Candidates} senders apart and estimate their channels" : "estimate the channel";
            checks.Error(
                request.Phy.Pilots,
                nameof(PilotsSpec.Count),
                $"{count} pilots cannot {task}: that takes at least {Least(hardest)}, with {unknowns} unknowns in a channel.",
                request.Phy.Pilots.Count.Value is null
                    ? "The channel varies too fast, or the senders are too many, for this frame; set the receiver's channel_knowledge to perfect."
                    : "Send more, leave the count out, or set the receiver's channel_knowledge to perfect.");
        }

        return count >= Least(hardest);

        long Least(ReceiverRequest receiver) =>
            Math.Max(ToSearch(count, 1), (unknowns * Together(receiver, 2)) + (receiver.AlwaysSent ? 0 : (long)Math.Log2(receiver.Candidates)));
    }
}
