using NetSim.Actors.Medium;
using NetSim.Phy.Air;
using NetSim.Results.Metrics;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Scoring;

/// <summary>Follows every frame until no receiver can find it any more, then books what its addressee made of it.</summary>
internal sealed class FrameLedger(Drop drop, Tally tally, PacketLedger packets, HopScopes hops)
{
    private readonly NetworkPlan _plan = drop.Plan;
    private readonly Dictionary<FrameId, Fate> _open = [];
    private readonly List<Fate> _inOrder = [];
    private readonly Dictionary<(int Node, int Receiver), int> _candidates = [];

    public void Send(Record.Sent sent)
    {
        var fate = new Fate(sent);
        _open.Add(sent.Frame, fate);
        _inOrder.Add(fate);
        FrameKind kind = _plan.Kinds[sent.Kind];
        if (!kind.IsReply)
        {
            GroupPlan sender = _plan.GroupOf(sent.Frame.Sender);
            packets.Carry(sent.Header.Packet, sent.Payload);
            tally.AddTransmission(Scope.Group(sender.Index), sent.Frame.Start, sent.Frame.Start + kind.Samples, sender.Spec.Consumption.Sending.Watts * _plan.Seconds(kind.Samples));
        }
    }

    public void Receive(Reception reception)
    {
        ReceiverPlan receiver = _plan.Receivers[reception.Listen.Receiver];
        int[] bySender = reception.WordsNaming(receiver.SearchMargin, static arrival => arrival.SenderNumber, static word => word.Sender);

        // With sequences from a pool, a word that fails its CRC names its sequence and not its sender.
        int[] bySignature = bySender.Contains(-1) && receiver.Design is not null
            ? reception.WordsNaming(receiver.SearchMargin, static arrival => arrival.Signature, static word => word.Signature)
            : bySender;
        bool[] real = new bool[reception.Words.Length], right = new bool[reception.Words.Length];
        for (int index = 0; index < bySender.Length; index++)
        {
            int word = bySender[index] >= 0 ? bySender[index] : bySignature[index];
            if (word >= 0)
            {
                real[word] = true;
                right[word] |= _open[reception.Arrivals[index].Id].Take(reception.Words[word], namesSender: bySender[index] >= 0);
            }
        }

        if (!receiver.Kind.IsReply)
        {
            BookListen(reception, receiver, real, right);
        }
    }

    /// <summary>Books the frames that start before a tick.</summary>
    public void Settle(long before)
    {
        _inOrder.RemoveAll(fate =>
        {
            bool isOver = fate.Sent.Frame.Start < before;
            if (isOver)
            {
                _open.Remove(fate.Sent.Frame);
                BookFrame(fate);
            }

            return isOver;
        });
    }

    private void BookListen(Reception reception, ReceiverPlan receiver, bool[] real, bool[] right)
    {
        (int node, _, long start) = reception.Listen;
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

        int wrongYetAccepted = 0, sent = 0, falseAlarms = real.AsSpan().Count(false);
        for (int word = 0; word < right.Length; word++)
        {
            wrongYetAccepted += reception.Words[word].Accepted && !right[word] ? 1 : 0;
        }

        foreach (Arrival arrival in reception.Arrivals)
        {
            sent += receiver.Owns(arrival.Id.Start - start) ? 1 : 0;
        }

        tally.Add(Metric.UndetectedErrorRate, station, start, wrongYetAccepted, sent);
        if (design.DetectsActivity)
        {
            if (!_candidates.TryGetValue((node, receiver.Id), out int candidates))
            {
                _candidates[(node, receiver.Id)] = candidates = drop.Candidates(node, receiver).Length;
            }

            int signatures = design.Signatures(candidates);
            int used = signatures == candidates ? sent : reception.Arrivals.Where(arrival => receiver.Owns(arrival.Id.Start - start)).DistinctBy(arrival => arrival.Signature).Count();
            tally.Add(Metric.FalseAlarmRate, station, start, falseAlarms, Math.Max(0, signatures - used));
            tally.Add(Metric.ActivityErrorRate, station, start, falseAlarms, sent);
        }
    }

    private void BookFrame(Fate fate)
    {
        (int sender, int addressee, long start) = fate.Sent.Frame;
        FrameKind kind = _plan.Kinds[fate.Sent.Kind];
        int wrong = fate.IsCorrect ? 0 : 1;
        if (kind.IsReply)
        {
            if (kind.Design is not null)
            {
                tally.Add(Metric.FrameErrorRate, hops.Between(sender, addressee), start, wrong, 1);
            }

            return;
        }

        GroupPlan group = _plan.GroupOf(sender);
        ReceiverPlan receiver = group.Uplink!.Receiver;
        var scope = Scope.Group(group.Index);
        if (_plan.Groups[receiver.Group].Spec.Receiver.Model != ReceiverModel.LteRandomAccess)
        {
            tally.Add(Metric.FrameErrorRate, scope, start, wrong, 1);
        }

        if (receiver.Design is { } design)
        {
            tally.Add(Metric.BitErrorRate, scope, start, fate.BitErrors, fate.IsDetected ? fate.Sent.Payload.Length : 0);
            if (design.DetectsActivity)
            {
                tally.Add(Metric.MissedDetectionRate, scope, start, fate.IsDetected ? 0 : 1, 1);
                tally.Add(Metric.ActivityErrorRate, Scope.Group(receiver.Group), start, fate.IsDetected ? 0 : 1, 0);
            }
        }

        LossReason reason = fate.IsCorrect ? LossReason.None
            : receiver.Design is null ? LossReason.Collision
            : fate.IsDetected ? LossReason.DecodingError : LossReason.MissedDetection;
        packets.Release(fate.Sent.Header.Packet, start + kind.Samples, reason);
    }

    private sealed class Fate(Record.Sent sent)
    {
        private bool _isAccepted;

        public Record.Sent Sent => sent;

        public bool IsDetected { get; private set; }

        public bool IsCorrect { get; private set; }

        public int BitErrors { get; private set; }

        /// <summary>Takes a word for this frame and says whether it is right. As at the addressee, the first accepted one stands.</summary>
        public bool Take(DecodedWord word, bool namesSender)
        {
            bool sameBits = word.Payload.AsSpan().SequenceEqual(sent.Payload), accepted = word.Accepted && namesSender;
            if (!IsDetected || (accepted && !_isAccepted))
            {
                (IsDetected, _isAccepted, IsCorrect) = (true, accepted, accepted && sameBits);
                BitErrors = sameBits ? 0 : CountDifferences(word.Payload, sent.Payload);
            }

            return sameBits && namesSender;
        }

        private static int CountDifferences(byte[] decoded, byte[] truth)
        {
            int differences = 0;
            for (int bit = 0; bit < truth.Length; bit++)
            {
                differences += decoded[bit] ^ truth[bit];
            }

            return differences;
        }
    }
}
