using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Links;
using NetSim.Phy.Numerics;
using NetSim.Phy.Relaying;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>
/// A relay without a queue. Within the cycle it sends on all that it heard as one frame of the same kind, at its own
/// power: the samples, their denoised sum, or the sum of the frames that it decoded.
/// </summary>
internal sealed class Repeater(Drop drop, GroupPlan group, int node) : Device(drop, group, node)
{
    private const int NoSignature = -1;

    private readonly PriorityQueue<Frame, long> _waiting = new();

    public override long NextWake => _waiting.TryPeek(out _, out long start) ? start : Ticks.Never;

    public override bool IsDone => false;

    public override void Advance(long until, DeviceOutput output)
    {
        while (NextWake < until)
        {
            Transmitter.Send(_waiting.Dequeue(), [], output);
        }
    }

    protected override void React(Reception reception, ReceiverPlan receiver, List<Record> records)
    {
        StandingListen listen = Drop.StandingListens[reception.Listen.Standing];
        Turn turn = listen.Repeat!;
        long start = turn.Chances.AtOrAfter(Drop.DueTime(receiver, reception.Listen.Start));
        if (reception.Arrivals.Length == 0 || (listen.Rivals.Length > 1 && RelaySelection.Best(Drop, listen, reception.Arrivals, start) != turn))
        {
            return;
        }

        (ComplexBuffer? signal, Repetition repetition) = Group.Spec.Scheme switch
        {
            RelayScheme.AmplifyAndForward => Amplify(reception.Signal!, turn.Kind),
            RelayScheme.ComputeAndForward => Compute(reception.Signal!, turn.Kind),
            _ => Encode(reception.Accepted(0), turn.Kind),
        };
        if (signal is not null)
        {
            Header[] headers = [.. repetition.Copies.SelectMany(copy => copy.Original.Headers)];
            var id = new FrameId(Node, FrameId.Scheduled, start);
            _waiting.Enqueue(new Frame(id, turn.Kind.Id, turn.Id, 0, headers, new Burst(NoSignature, signal), DeviceClock.OffsetsAt(Drop, Node, start), Drop.PowerShare(turn, Node), repetition), start);
        }
    }

    private static ComplexBuffer Scaled(ComplexBuffer signal, double gain)
    {
        var scaled = new ComplexBuffer(signal.Length);
        Elementwise.AddScaled(gain, signal.Span, scaled.Span);
        return scaled;
    }

    private static Copy[] Scaled(Copy[] copies, double gain) => [.. copies.Select(copy => copy with { Channel = copy.Channel is null ? null : LinkChannels.Sum([(gain, copy.Channel)]) })];

    private (ComplexBuffer?, Repetition) Amplify(RawSignal heard, FrameKind kind)
    {
        double gain = Math.Sqrt(kind.SamplePower / (Group.Spec.Amplification == Amplification.Fixed ? heard.MeanPower : heard.Power));
        return (Scaled(heard.Samples, gain), new Repetition(InSamples: true, gain * gain * heard.NoiseVariance, Scaled(heard.Copies, gain)));
    }

    private (ComplexBuffer?, Repetition) Compute(RawSignal heard, FrameKind kind)
    {
        (int Sender, double Gain)[] senders = [.. heard.Copies.Select(copy => (copy.Original.SenderNumber, LinkChannels.FlatGain(copy.Channel!).Real))];
        double gain = 1 / Math.Sqrt(senders.Sum(sender => sender.Gain * sender.Gain));
        ComplexBuffer sum = ComputeAndForward.Denoise((PlainFrameDesign)Drop.Format(kind).Design, heard.Samples.Span, senders);
        return (Scaled(sum, gain), new Repetition(InSamples: false, 0, Scaled(heard.Copies, gain)));
    }

    private (ComplexBuffer?, Repetition) Encode(List<(Arrival Arrival, DecodedWord Word)> accepted, FrameKind kind)
    {
        ComplexBuffer? sum = null;
        double gain = 1 / Math.Sqrt(accepted.Count);
        foreach ((Arrival arrival, DecodedWord word) in accepted)
        {
            ComplexBuffer symbols = Transmitter.Encode(Drop, arrival.Id, kind, arrival.SenderNumber, word.Payload).Symbols;
            Elementwise.AddScaled(gain, symbols.Span, (sum ??= new ComplexBuffer(symbols.Length)).Span);
        }

        return (sum, new Repetition(InSamples: false, 0, Scaled([.. accepted.Select(pair => new Copy(pair.Arrival, LinkChannel.Ideal))], gain)));
    }
}
