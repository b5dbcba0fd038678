using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Channels;
using NetSim.Scenarios.Coding;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Plans sensors that send straight to base stations: their kinds of frame, the receivers and the acknowledgements.</summary>
internal sealed class CellPlanner(ScenarioSpec spec, GroupPlan[] groups, Checks checks)
{
    private const int AcknowledgementBits = 16;

    private readonly List<FrameKind> _kinds = [];
    private readonly List<ReceiverPlan> _receivers = [];
    private readonly int _errorsBefore = checks.ErrorCount;

    private ChannelSpec Channel => spec.Channel;

    private bool Failed => checks.ErrorCount > _errorsBefore;

    private bool AtPacketLevel => groups.Any(group => group.Spec.Receiver.Model != ReceiverModel.Samples);

    public NetworkPlan? Plan()
    {
        CheckSignalToNoise();
        GroupPlan[][] senders = [.. groups.Where(group => group.Destination >= 0).GroupBy(group => (PhyOf(group), group.Spec.Access.Timing)).Select(alike => alike.ToArray())];
        if (PhyOf(senders[0][0]).Waveform.Design(checks) is not { } first || Channel.Fading.Model(first, checks) is not { } fading)
        {
            return null;
        }

        long slot = 0;
        foreach (GroupPlan[] alike in senders)
        {
            PhySpec phy = PhyOf(alike[0]);
            if (phy.Waveform.Design(checks) is not { } waveform)
            {
                continue;
            }

            if (Math.Abs((waveform.SampleRate / first.SampleRate) - 1) > 1e-9)
            {
                checks.Error(phy, nameof(PhySpec.Waveform), $"This waveform has {waveform.SampleRate:G7} samples a second and that of {senders[0][0].Name} has {first.SampleRate:G7}.", "Give all groups the same sample rate, if need be with fft_size.");
            }
            else if (PlanUplink(alike, waveform, fading, aloneOnAir: senders.Length == 1) is { } kind)
            {
                slot = Math.Max(slot, kind.Samples + phy.Guard.ToTicks(new TimeBase(waveform.SampleRate, 0, waveform.FftSize)));
            }
        }

        if (Failed)
        {
            return null;
        }

        foreach (GroupPlan group in groups.Where(group => group.Uplink is not null))
        {
            long period = group.Spec.Access.Timing switch { Timing.Slotted => slot, Timing.SymbolAligned => group.Uplink!.Kind.SymbolSamples, _ => 1 };
            groups[group.Index] = group with { Uplink = group.Uplink! with { Chances = new Recurrence(0, period), Reply = PlanReply(group, fading) } };
        }

        var time = new TimeBase(first.SampleRate, slot, _kinds[0].SymbolSamples);
        return Failed ? null : new NetworkPlan(spec, time, fading, groups, [.. _kinds], [.. _receivers], _kinds.Any(kind => kind.IsReply) ? slot : 0);
    }

    private PhySpec PhyOf(GroupPlan group) => group.Spec.Phy ?? spec.Phy;

    private void CheckSignalToNoise()
    {
        if (Channel.EsN0 is not null && Channel.EbN0 is not null)
        {
            checks.Error(Channel, nameof(ChannelSpec.EbN0), "The signal-to-noise ratio is given twice.", "Keep either esn0 or ebn0.");
        }
        else if (Channel.EsN0 is null && Channel.EbN0 is null && !AtPacketLevel)
        {
            checks.Error(Channel, nameof(ChannelSpec.EsN0), "The signal-to-noise ratio is missing.", "Add, for example, 'esn0: 20 dB' or 'ebn0: 10 dB' under channel.");
        }

        if (groups.All(group => group.Spec.Access.Feedback != Acknowledgements.Real && !group.Spec.Access.Given(nameof(AccessSpec.Acknowledgements))))
        {
            checks.Refuse(Channel, "without acknowledgements", nameof(ChannelSpec.DownlinkEsN0));
        }
    }

    private FrameKind? PlanUplink(GroupPlan[] alike, WaveformDesign waveform, FadingModel fading, bool aloneOnAir)
    {
        foreach (GroupPlan group in alike)
        {
            groups[group.Index] = group with { Offsets = group.Spec.Offsets.Model(waveform, checks) ?? OffsetModel.None };
        }

        OffsetRange offsets = alike.Select(group => groups[group.Index].Offsets.Range.Plus(DriftRange(group, waveform))).Aggregate((a, b) => a.Or(b));
        GroupPlan[] stations = [.. alike.Select(group => group.Destination).Distinct().Select(index => groups[index])];
        ReceiverRequest[] listeners = [.. stations.Select(station => RequestOf(station, [.. alike.Where(group => group.Destination == station.Index)]))];
        var request = new FrameRequest(PhyOf(alike[0]), Channel, alike[0].Spec.Access.Timing, alike.Sum(group => group.Count), offsets, listeners);
        if (Links.DesignFrames(request, checks) is not { } design)
        {
            return null;
        }

        CheckOffsets(alike, waveform, design);
        double esN0 = Channel.EsN0?.Linear ?? (Channel.EbN0?.Linear * design.PayloadBits / design.SentSymbols) ?? 0;
        FrameKind kind = AddKind(request, design, esN0, AtPacketLevel, isReply: false);
        foreach ((GroupPlan station, ReceiverRequest listener) in stations.Zip(listeners))
        {
            if (AddReceiver(station, kind, request, listener, fading, aloneOnAir) is not { } receiver)
            {
                return null;
            }

            foreach (GroupPlan group in alike.Where(group => group.Destination == station.Index))
            {
                int firstSender = alike.TakeWhile(earlier => earlier.Index < group.Index).Sum(earlier => earlier.Count);
                groups[group.Index] = groups[group.Index] with { Uplink = new UplinkPlan(receiver, firstSender, default, null) };
            }
        }

        return kind;
    }

    private static ReceiverRequest RequestOf(GroupPlan station, GroupPlan[] sources) => new(
        station.Spec.Receiver,
        sources.Sum(group => (group.Count + station.Count - 1) / station.Count),
        AlwaysSent: sources.All(group => group.Spec is { Traffic.Saturated: true, Access: { Timing: Timing.Slotted, Feedback: Acknowledgements.None, Barring: null } }));

    private OffsetRange DriftRange(GroupPlan group, WaveformDesign waveform)
    {
        if (group.Spec.Clock is not { Drift.Fraction: > 0 and double drift } clock)
        {
            return OffsetRange.None;
        }

        double delay = drift * clock.ResyncEvery.Value * waveform.SampleRate, shift = drift * Channel.Carrier.Hertz / waveform.SampleRate;
        return new OffsetRange(-delay, delay, WholeSampleDelays: false, -shift, shift);
    }

    private void CheckOffsets(GroupPlan[] alike, WaveformDesign waveform, FrameDesign design)
    {
        foreach (GroupPlan group in alike)
        {
            OffsetRange range = groups[group.Index].Offsets.Range.Plus(DriftRange(group, waveform));
            string key = group.Spec.Clock is null ? nameof(NodeSpec.Offsets) : nameof(NodeSpec.Clock);
            double delay = Math.Max(-range.LeastDelay, range.GreatestDelay);
            if (delay > design.Samples / 2.0)
            {
                checks.Error(group.Spec, key, $"Timing offsets reach {1e3 * delay / design.SampleRate:G4} ms, which is more than half a frame.", $"Keep them below {500 * design.Samples / design.SampleRate:G4} ms, or use 'timing: unslotted' for devices without a common clock.");
            }

            if (!AtPacketLevel && Math.Max(-range.LeastShift, range.GreatestShift) > 0.5)
            {
                checks.Error(group.Spec, key, "Frequency offsets reach beyond half the sample rate.", $"Keep them below {design.SampleRate / 2:G6} Hz.");
            }
        }
    }

    private ReceiverPlan? PlanReply(GroupPlan group, FadingModel fading)
    {
        Acknowledgements feedback = group.Spec.Access.Feedback;
        if (feedback == Acknowledgements.None)
        {
            return null;
        }

        if (feedback == Acknowledgements.Ideal)
        {
            _kinds.Add(new FrameKind { Id = _kinds.Count, Samples = 1, IsReply = true });
            _receivers.Add(new ReceiverPlan { Id = _receivers.Count, Group = group.Index, Kind = _kinds[^1], Length = 1 });
            return _receivers[^1];
        }

        double esN0 = Channel.DownlinkEsN0?.Linear ?? group.Uplink!.Kind.EsN0;
        if (esN0 == 0)
        {
            checks.Error(Channel, nameof(ChannelSpec.DownlinkEsN0), "Real acknowledgements need a signal-to-noise ratio.", "Give this key or esn0, or use 'acknowledgements: ideal'.");
        }

        var phy = new PhySpec { Payload = new(AcknowledgementBits), Crc = CrcKind.Crc16, Code = new ConvolutionalSpec(), Modulation = ModulationKind.Qpsk, Waveform = PhyOf(group).Waveform };
        var listener = new ReceiverRequest(new ReceiverSpec(), Candidates: 1, AlwaysSent: false);
        var request = new FrameRequest(phy, Channel, Timing.Slotted, Senders: 1, OffsetRange.None, [listener]);
        return Links.DesignFrames(request, checks) is { } design
            ? AddReceiver(group, AddKind(request, design, esN0, atPacketLevel: false, isReply: true), request, listener, fading, aloneOnAir: true)
            : null;
    }

    private FrameKind AddKind(FrameRequest request, FrameDesign design, double esN0, bool atPacketLevel, bool isReply)
    {
        _kinds.Add(new FrameKind
        {
            Id = _kinds.Count,
            Design = atPacketLevel ? null : design,
            Samples = design.Samples,
            SymbolSamples = design.SymbolSamples,
            Bands = design.Bands,
            Bandwidth = design.Bandwidth,
            Senders = request.Senders,
            EsN0 = esN0,
            Offsets = request.Offsets,
            IsReply = isReply,
        });
        return _kinds[^1];
    }

    /// <param name="aloneOnAir">Whether the receiver hears no other kind of frame, which its grid could not hold.</param>
    private ReceiverPlan? AddReceiver(GroupPlan owner, FrameKind kind, FrameRequest request, ReceiverRequest listener, FadingModel fading, bool aloneOnAir)
    {
        bool slotted = request.Timing == Timing.Slotted;
        var receiver = new ReceiverPlan { Id = _receivers.Count, Group = owner.Index, Kind = kind, Length = slotted ? kind.Samples : 2 * kind.Samples, Stride = slotted ? 0 : kind.Samples };
        if (kind.Design is { } frames)
        {
            if (Links.DesignReceiver(request, frames, listener, checks) is not { } design)
            {
                return null;
            }

            OffsetRange offsets = request.Offsets;
            bool onGrid = Channel.Rendering == RenderingChoice.Auto && aloneOnAir && slotted && design.AcceptsGrid && frames.GridSize > 0
                && !offsets.Shifts && fading.GreatestDoppler == 0
                && frames.GridIsExact(offsets.LeastDelay + fading.LeastDelay, offsets.GreatestDelay + fading.GreatestDelay, offsets.WholeSampleDelays && fading.WholeSampleDelays);
            receiver = receiver with
            {
                Design = design,
                Rendering = onGrid ? Rendering.Grid : Rendering.Samples,
                Length = design.Length,
                Stride = design.Stride,
                SimulatesIdleSlots = !kind.IsReply && listener.Spec.IdleSlots == IdleSlots.Simulate,
            };
        }

        _receivers.Add(receiver);
        return receiver;
    }
}
