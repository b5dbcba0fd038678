using System.Runtime.InteropServices;
using NetSim.Actors.Devices;
using NetSim.Actors.Medium;
using NetSim.Phy.Air;
using NetSim.Results.Metrics;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Scoring;

/// <summary>Follows every frame until no receiver can find it any more, then books what its listeners made of it.</summary>
internal sealed class FrameLedger(Drop drop, Tally tally, PacketLedger packets, HopScopes hops)
{
    /// <summary>The tally holds no more: 140 dB.</summary>
    private const double GreatestInterference = 1e14;

    private const int FewOnStack = 16;

    private readonly NetworkPlan _plan = drop.Plan;
    private readonly Dictionary<FrameAt, Fate> _open = [];
    private readonly List<Fate> _inOrder = [];
    private readonly int[] _candidates = [.. drop.StandingListens.Select(listen => listen.Sources.Sum(turn => turn.Numbers.Count))];

    public void Send(Record.Sent sent)
    {
        Turn? turn = sent.Turn == Frame.OnDownlink ? null : drop.Turns[sent.Turn];
        if (turn is null)
        {
            Open(new Fate(sent, null));
        }
        else
        {
            foreach (StandingListen listen in turn.Decoders)
            {
                Open(new Fate(sent, listen));
            }
        }

        (int sender, _, long start) = sent.Frame;
        long end = start + _plan.Kinds[sent.Kind].Samples;
        double joules = _plan.SendingWatts(_plan.GroupOf(sender), sent.Power) * _plan.Seconds(end - start) / sent.Headers.Length;
        foreach (Header header in sent.Headers)
        {
            // A frame's energy is shared among what it carries, and goes to the groups that caused it.
            Scope origin = ScopeOf(header.Packet.Origin);
            if (header.IsAcknowledgement || header.Taker == Header.Nobody)
            {
                tally.AddEnergy(origin, start, turn is null ? 0 : joules);
                continue;
            }

            tally.AddTransmission(origin, start, end, joules);
            end = start;
            Carry(sent, turn, header);
        }
    }

    public void Receive(Reception reception)
    {
        ReceiverPlan receiver = _plan.Receivers[reception.Listen.Receiver];
        if (drop.Budget is not null && !receiver.Kind.IsReply && reception.Listen.Start < _plan.Duration)
        {
            tally.AddInterference(Scope.Group(receiver.Group), reception.Listen.Start, Math.Min(reception.Interference, GreatestInterference));
        }

        if (receiver.Hearing == Hearing.Samples)
        {
            return;
        }

        (int arrivals, int words) = (reception.Arrivals.Length, reception.Words.Length);
        Span<int> indices = arrivals <= FewOnStack ? stackalloc int[2 * FewOnStack] : new int[2 * arrivals];
        Span<bool> marks = words <= FewOnStack ? stackalloc bool[2 * FewOnStack] : new bool[2 * words];
        Span<int> bySender = indices[..arrivals], bySignature = bySender;
        Span<bool> real = marks[..words], right = marks.Slice(words, words);
        reception.FindWords(receiver.SearchMargin, bySignature: false, bySender);

        // With sequences from a pool, a word that fails its CRC names its sequence and not its sender.
        if (bySender.Contains(-1) && receiver.Design is not null)
        {
            bySignature = indices.Slice(arrivals, arrivals);
            reception.FindWords(receiver.SearchMargin, bySignature: true, bySignature);
        }

        for (int index = 0; index < bySender.Length; index++)
        {
            int word = bySender[index] >= 0 ? bySender[index] : bySignature[index];
            Fate fate = FateOf(reception, index);
            fate.HasArrived = true;
            if (word >= 0)
            {
                real[word] = true;
                right[word] |= fate.Take(reception.Words[word], reception.Words[word].Sender == DecodedWord.Xor ? XorOfAll(reception) : fate.Sent.Payload, namesSender: bySender[index] >= 0);
            }
        }

        if (receiver.Hearing == Hearing.Xor && reception.Arrivals.Length > 0)
        {
            BookAtRelay(FateOf(reception, 0), FateOf(reception, reception.Arrivals.Length - 1));
        }

        if (!receiver.Kind.IsReply)
        {
            BookListen(reception, receiver, real, right);
        }
    }

    /// <summary>Books the frames that start before a tick.</summary>
    public void Settle(long before)
    {
        Span<Fate> fates = CollectionsMarshal.AsSpan(_inOrder);
        int kept = 0;
        foreach (Fate fate in fates)
        {
            if (fate.Sent.Frame.Start < before)
            {
                _open.Remove(new FrameAt(fate.Sent.Frame, fate.Listener));
                BookFrame(fate);
            }
            else
            {
                fates[kept++] = fate;
            }
        }

        _inOrder.RemoveRange(kept, fates.Length - kept);
    }

    private static int SignaturesUsed(Reception reception, ReceiverPlan receiver) =>
        reception.Arrivals.Where(arrival => receiver.Owns(arrival.Start - reception.Listen.Start)).DistinctBy(arrival => arrival.Signature).Count();

    private void Open(Fate fate)
    {
        _open.Add(new FrameAt(fate.Sent.Frame, fate.Listener), fate);
        _inOrder.Add(fate);
    }

    private Fate FateOf(Reception reception, int arrival) => _open[new FrameAt(reception.Arrivals[arrival].Id, reception.Listen.Node)];

    private Scope ScopeOf(int node) => Scope.Group(_plan.GroupOf(node).Index);

    private byte[] XorOfAll(Reception reception)
    {
        byte[] xor = [.. FateOf(reception, 0).Sent.Payload];
        for (int arrival = 1; arrival < reception.Arrivals.Length; arrival++)
        {
            Bits.XorInto(xor, FateOf(reception, arrival).Sent.Payload);
        }

        return xor;
    }

    /// <summary>What a repeater sends is still in the care of the frame that it repeats.</summary>
    private void Carry(Record.Sent sent, Turn? turn, in Header header)
    {
        if (turn is { IsAccess: true } && header.Taker == header.Destination)
        {
            packets.SendDirectly(header.Packet, sent.Payload);
            return;
        }

        packets.CountTransmission(header.Packet);
        if (turn is not { Lanes: [] })
        {
            packets.Hold(header.Packet);
        }

        if (sent.Frame.Sender == header.Packet.Origin)
        {
            packets.SendOnJourney(header.Packet);
        }
    }

    private void BookListen(Reception reception, ReceiverPlan receiver, ReadOnlySpan<bool> real, ReadOnlySpan<bool> right)
    {
        long start = reception.Listen.Start;
        var station = Scope.Group(receiver.Group);
        ReceiverSpec spec = _plan.Groups[receiver.Group].Spec.Receiver;
        if (spec.Model == ReceiverModel.LteRandomAccess && start < _plan.Duration)
        {
            tally.Add(Metric.CollisionProbability, station, start, reception.Words.Where(word => !word.Accepted).DistinctBy(word => word.Signature).Count(), spec.Lte.Preambles);
        }

        if (receiver.Design is not { } design)
        {
            return;
        }

        int wrongYetAccepted = 0, sent = 0, falseAlarms = real.Count(false);
        for (int word = 0; word < right.Length; word++)
        {
            wrongYetAccepted += reception.Words[word].Accepted && !right[word] ? 1 : 0;
        }

        foreach (Arrival arrival in reception.Arrivals)
        {
            sent += receiver.Owns(arrival.Start - start) ? 1 : 0;
        }

        tally.Add(Metric.UndetectedErrorRate, station, start, wrongYetAccepted, sent);
        if (design.DetectsActivity)
        {
            int candidates = _candidates[reception.Listen.Standing];
            int signatures = design.Signatures(candidates);
            int used = signatures == candidates ? sent : SignaturesUsed(reception, receiver);
            tally.Add(Metric.FalseAlarmRate, station, start, falseAlarms, Math.Max(0, signatures - used));
            tally.Add(Metric.ActivityErrorRate, station, start, falseAlarms, sent);
        }
    }

    /// <summary>Books one word: a frame's, or the XOR of two.</summary>
    private void BookAtRelay(Fate one, Fate other)
    {
        (Scope relay, long start, int bits) = (ScopeOf(one.Listener), one.Sent.Frame.Start, Math.Min(one.BitsTried, other.BitsTried));
        tally.Add(Metric.RelayFrameErrorRate, relay, start, one.IsCorrect && other.IsCorrect ? 0 : 1, 1);
        tally.Add(Metric.RelayBitErrorRate, relay, start, one.BitErrors(0, bits), bits);
    }

    private void BookErrors(Fate fate, Scope scope, bool withBits)
    {
        tally.Add(Metric.FrameErrorRate, scope, fate.Sent.Frame.Start, fate.IsCorrect ? 0 : 1, 1);
        if (withBits)
        {
            tally.Add(Metric.BitErrorRate, scope, fate.Sent.Frame.Start, fate.BitErrors(0, fate.BitsTried), fate.BitsTried);
        }
    }

    private void BookFrame(Fate fate)
    {
        (int sender, _, long start) = fate.Sent.Frame;
        FrameKind kind = _plan.Kinds[fate.Sent.Kind];
        NodeSpec listener = _plan.GroupOf(fate.Listener).Spec;
        if (kind.Design is not null && (kind.IsReply || _plan.PhaseTicks is not null))
        {
            BookErrors(fate, hops.Between(sender, fate.Listener), withBits: !kind.IsReply);
        }

        if (listener.Role == Role.Relay && fate.Listen!.Hearing != Hearing.Xor)
        {
            BookAtRelay(fate, fate);
        }

        if (fate is { HasArrived: true, Listen.Receiver.Design.DetectsActivity: true })
        {
            tally.Add(Metric.MissedDetectionRate, ScopeOf(sender), start, fate.IsDetected ? 0 : 1, 1);
            tally.Add(Metric.ActivityErrorRate, ScopeOf(fate.Listener), start, fate.IsDetected ? 0 : 1, 0);
        }

        LossReason reason = fate.IsCorrect ? LossReason.None
            : kind.Design is null ? LossReason.Collision
            : fate.IsDetected || !fate.HasArrived ? LossReason.DecodingError : LossReason.MissedDetection;
        foreach (Header header in fate.Sent.Headers)
        {
            if (header.Taker == fate.Listener && !header.IsAcknowledgement)
            {
                BookEndToEnd(fate, header, listener.Receiver.Model);
                packets.Release(header.Packet, start + kind.Samples, reason);
            }
        }
    }

    /// <summary>Books at the destination what it has not itself reported as <see cref="Record.Arrived"/>.</summary>
    private void BookEndToEnd(Fate fate, in Header header, ReceiverModel model)
    {
        if (header.Destination != fate.Listener || model == ReceiverModel.LteRandomAccess)
        {
            return;
        }

        if (fate.Listen?.Sources[0].IsAccess == true)
        {
            BookErrors(fate, ScopeOf(header.Packet.Origin), withBits: model == ReceiverModel.Samples);
        }
        else if (fate is { IsDetected: true, IsAccepted: false })
        {
            int bits = Transmitter.BitsOf(_plan, header);
            tally.Add(Metric.BitErrorRate, ScopeOf(header.Packet.Origin), fate.Sent.Frame.Start, fate.BitErrors(header.Offset, bits), bits);
        }
    }

    private readonly record struct FrameAt(FrameId Frame, int Listener);
}
