using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Channels;
using NetSim.Scenarios.Coding;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Designs the kinds of frame and the receivers that the routes of any replication may need.</summary>
/// <param name="longestFlight">The longest time of flight, in samples, that receivers are to expect.</param>
internal sealed class NetworkPlanner(ScenarioSpec spec, GroupPlan[] groups, double longestFlight, Checks checks)
{
    private readonly List<FrameKind> _kinds = [];
    private readonly List<ReceiverPlan> _receivers = [];
    private readonly int _errorsBefore = checks.ErrorCount;
    private readonly TurnBuilder _sketch = RouteSketch.Of(groups);

    private ChannelSpec Channel => spec.Channel;

    private bool Failed => checks.ErrorCount > _errorsBefore;

    private bool AtPacketLevel => groups.Any(group => group.Spec.Receiver.Model != ReceiverModel.Samples);

    private bool IsScheduled => _sketch.Turns.Any(turn => !turn.IsAccess);

    public NetworkPlan? Plan()
    {
        GroupPlan[][] senders = SenderClasses.Of(groups, _sketch, checks);
        if (Failed || senders[0][0].Phy.Waveform.Design(checks) is not { } first || Channel.Fading.Model(first, checks) is not { } fading)
        {
            return null;
        }

        foreach (GroupPlan group in groups.Where(group => group.Role != Role.BaseStation))
        {
            groups[group.Index] = group with { Offsets = group.Phy.Waveform.Design(checks) is { } own ? group.Spec.Offsets.Model(own, checks) ?? OffsetModel.None : OffsetModel.None };
        }

        foreach (GroupPlan[] alike in senders)
        {
            PhySpec phy = alike[0].Phy;
            if (phy.Waveform.Design(checks) is not { } waveform)
            {
                continue;
            }

            if (Math.Abs((waveform.SampleRate / first.SampleRate) - 1) > 1e-9)
            {
                checks.Error(phy, nameof(PhySpec.Waveform), $"This waveform has {waveform.SampleRate:G7} samples a second and that of {senders[0][0].Name} has {first.SampleRate:G7}.", "Give all groups the same sample rate, if need be with fft_size.");
            }
            else
            {
                PlanKind(alike, waveform, fading, senders);
            }
        }

        return Failed ? null : Assemble(first.SampleRate, fading);
    }

    private NetworkPlan? Assemble(double sampleRate, FadingModel fading)
    {
        // Frames of one phy get phases of one length, even if only some of them need pilots.
        long[] phases = [.. _kinds.Select(kind => _kinds.Where(other => other.Phy == kind.Phy).Max(PhaseTicks))];
        foreach (GroupPlan group in groups.Where(group => group.Role == Role.Sensor))
        {
            GroupPlan station = groups[group.Destination];
            groups[group.Index] = group with
            {
                Reply = group.Spec.Access.Feedback switch
                {
                    Acknowledgements.None => null,
                    Acknowledgements.Ideal => PlanIdealReply(group),
                    _ => PlanDownlink(group, FrameKind.AcknowledgementBits, fading),
                },
                Commands = station.Destination == group.Index ? PlanDownlink(group, station.PacketBits, fading) : null,
            };
        }

        RelayRules.CheckPayloads(groups, _sketch, checks);
        long slot = phases.Max();
        var time = new TimeBase(sampleRate, slot, _kinds[0].SymbolSamples);
        return Failed ? null : new NetworkPlan(spec, time, fading, groups, [.. _kinds], [.. _receivers], IsScheduled || _kinds.Any(kind => kind.IsReply) ? slot : 0)
        {
            PhaseTicks = IsScheduled ? phases : null,
            Hops = !IsScheduled ? [] :
            [
                .. _sketch.Turns.SelectMany(turn => turn.Groups.SelectMany(group => turn.Decoders.Select(listen => (group.Index, GroupPlan.Containing(groups, listen.Node).Index)))).Distinct(),
            ],
        };
    }

    /// <summary>A node can act on a phase only if no early sender of the next still reaches into it, so that much is left free.</summary>
    private long PhaseTicks(FrameKind kind)
    {
        long guarded = kind.Samples + kind.Phy!.Guard.ToTicks(new TimeBase(kind.Waveform!.SampleRate, 0, kind.Waveform.FftSize));
        return !IsScheduled ? guarded
            : Math.Max(guarded, _receivers.Where(receiver => receiver.Kind.Id == kind.Id).Max(receiver => receiver.Length) + _kinds.Max(other => other.EarlyReach));
    }

    private void PlanKind(GroupPlan[] alike, WaveformDesign waveform, FadingModel fading, GroupPlan[][] senders)
    {
        StandingListen[] listens = [.. _sketch.Listens.Where(listen => alike.Any(group => group.Index == listen.Sources[0].Source.Index))];
        GroupPlan[] repeaters = [.. listens.Where(listen => listen.Repeat is not null).Select(listen => GroupPlan.Containing(groups, listen.Node)).DistinctBy(group => group.Index)];
        var flight = new OffsetRange(0, longestFlight, !Channel.Delays, 0, 0);
        OffsetRange own = alike.Select(group => RangeOf(group, waveform)).Aggregate((a, b) => a.Or(b)), expected = own.Plus(flight);
        foreach (GroupPlan repeater in repeaters)
        {
            // What is amplified has met two channels, which to a receiver is one with longer echoes.
            OffsetRange hop = RangeOf(repeater, waveform).Plus(flight);
            var echoes = new OffsetRange(fading.LeastDelay, fading.GreatestDelay, fading.WholeSampleDelays, -fading.GreatestDoppler, fading.GreatestDoppler);
            expected = expected.Or(repeater.Spec.Scheme == RelayScheme.AmplifyAndForward ? expected.Plus(hop).Plus(echoes) : hop);
            own = own.Or(RangeOf(repeater, waveform));
        }

        ReceiverDemand[] demands = ReceiverDemand.Of(groups, listens, _sketch.Listens, checks);
        var request = new FrameRequest(alike[0].Phy, Channel, alike[0].Spec.Access.Timing, alike.Sum(group => group.Count), expected, [.. demands.Select(demand => demand.Request)]);
        if (Links.DesignFrames(request, checks) is not { } design)
        {
            return;
        }

        Array.ForEach([.. alike, .. repeaters], group => CheckOffsets(group, waveform, design));
        double esN0 = Channel.EsN0?.Linear ?? (Channel.EbN0?.Linear * design.PayloadBits / design.SentSymbols) ?? 0;
        FrameKind kind = AddKind(request with { Offsets = own }, design, waveform, fading, esN0, isReply: false);
        RelayRules.CheckRepeaters(spec, kind, fading, listens, groups, checks);
        bool mixes = alike[0].Role == Role.Sensor && senders.Count(other => other[0].Role == Role.Sensor) > 1;
        foreach (ReceiverDemand demand in demands)
        {
            AddReceiver(demand, kind, request, fading, mixes);
        }

        int firstSender = 0;
        foreach (GroupPlan group in alike)
        {
            groups[group.Index] = groups[group.Index] with { Kind = kind, FirstSender = firstSender };
            firstSender += group.Count;
        }
    }

    private OffsetRange RangeOf(GroupPlan group, WaveformDesign waveform)
    {
        OffsetRange stated = groups[group.Index].Offsets.Range;
        if (group.Spec.Clock is not { Drift.Fraction: > 0 and double drift } clock)
        {
            return stated;
        }

        double delay = drift * clock.ResyncEvery.Value * waveform.SampleRate, shift = drift * Channel.Carrier.Hertz / waveform.SampleRate;
        return stated.Plus(new OffsetRange(-delay, delay, WholeSampleDelays: false, -shift, shift));
    }

    private void CheckOffsets(GroupPlan group, WaveformDesign waveform, FrameDesign design)
    {
        OffsetRange range = RangeOf(group, waveform);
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

    private ReceiverPlan PlanIdealReply(GroupPlan group)
    {
        _kinds.Add(new FrameKind { Id = _kinds.Count, Samples = 1, IsReply = true });
        _receivers.Add(new ReceiverPlan { Id = _receivers.Count, Group = group.Index, Kind = _kinds[^1], Length = 1 });
        return _receivers[^1];
    }

    private ReceiverPlan? PlanDownlink(GroupPlan group, int bits, FadingModel fading)
    {
        double esN0 = Channel.DownlinkEsN0?.Linear ?? group.Kind!.EsN0;
        if (esN0 == 0 && Channel.PathLoss is null)
        {
            checks.Error(Channel, nameof(ChannelSpec.DownlinkEsN0), "Real acknowledgements need a signal-to-noise ratio.", "Give this key or esn0, or use 'acknowledgements: ideal'.");
        }

        var phy = new PhySpec { Payload = new(bits), Crc = CrcKind.Crc16, Code = new ConvolutionalSpec(), Modulation = ModulationKind.Qpsk, Waveform = group.Phy.Waveform };
        var demand = new ReceiverDemand(group, Hearing.Words, 1, new ReceiverRequest(new ReceiverSpec(), Candidates: 1, AlwaysSent: false));
        var request = new FrameRequest(phy, Channel, Timing.Slotted, Senders: 1, OffsetRange.None, [demand.Request]);
        return Links.DesignFrames(request, checks) is { } design
            ? AddReceiver(demand, AddKind(request, design, group.Kind!.Waveform!, fading, esN0, isReply: true), request, fading, mixes: false)
            : null;
    }

    private FrameKind AddKind(FrameRequest request, FrameDesign design, WaveformDesign waveform, FadingModel fading, double esN0, bool isReply)
    {
        bool atPacketLevel = AtPacketLevel && !isReply;
        int spill = atPacketLevel || (request.Offsets.WholeSampleDelays && fading.WholeSampleDelays && !Channel.Delays) ? 0 : design.Reach;
        _kinds.Add(new FrameKind
        {
            Id = _kinds.Count,
            Design = atPacketLevel ? null : design,
            Phy = request.Phy,
            Waveform = waveform,
            Samples = design.Samples,
            SymbolSamples = design.SymbolSamples,
            Bands = design.Bands,
            Bandwidth = design.Bandwidth,
            Senders = request.Senders,
            EsN0 = esN0,
            Offsets = request.Offsets,
            EarlyReach = (int)Math.Ceiling(Math.Max(0, -request.Offsets.LeastDelay - fading.LeastDelay)) + spill,
            LateReach = (int)Math.Ceiling(Math.Max(0, request.Offsets.GreatestDelay + fading.GreatestDelay)) + spill,
            IsReply = isReply,
        });
        return _kinds[^1];
    }

    /// <param name="mixes">Whether another kind of frame shares the phase, which its grid could not hold.</param>
    private ReceiverPlan? AddReceiver(ReceiverDemand demand, FrameKind kind, FrameRequest request, FadingModel fading, bool mixes)
    {
        bool slotted = request.Timing == Timing.Slotted;
        var receiver = new ReceiverPlan
        {
            Id = _receivers.Count,
            Group = demand.Group.Index,
            Kind = kind,
            Hearing = demand.Hearing,
            Branches = demand.Branches,
            IsAlone = kind.IsReply || (!IsScheduled && Channel.PathLoss is null),
            Length = slotted ? kind.Samples : 2 * kind.Samples,
            Stride = slotted ? 0 : kind.Samples,
        };
        if (kind.Design is { } frames && demand.Hearing != Hearing.Samples)
        {
            if (Links.DesignReceiver(request, frames, demand.Request, checks) is not { } design)
            {
                return null;
            }

            bool onGrid = Channel.Rendering == RenderingChoice.Auto && !mixes && !demand.IsAmplified && slotted && design.AcceptsGrid && kind.FitsGrid(fading);
            receiver = receiver with
            {
                Design = design,
                Rendering = onGrid ? Rendering.Grid : Rendering.Samples,
                Length = design.Length,
                Stride = design.Stride,
                SimulatesIdleSlots = !kind.IsReply && demand.Request.Spec.IdleSlots == IdleSlots.Simulate,
                WhitensNoise = demand.IsAmplified && design.Told.HasFlag(Knowledge.Channels) && !demand.IgnoresNoise,
            };
        }

        _receivers.Add(receiver);
        return receiver;
    }
}
