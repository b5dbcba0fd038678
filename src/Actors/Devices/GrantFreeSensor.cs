using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Results.Metrics;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>Sends without asking. With acknowledgements it stops and waits, and backs off before each retry.</summary>
internal sealed class GrantFreeSensor(Drop drop, GroupPlan group, int node) : Sensor(drop, group, node)
{
    private AccessSpec Access => Group.Spec.Access;

    protected override void Send(long now, DeviceOutput output)
    {
        int addressee = Drop.NextHop(Node);
        long end = now + Uplink.Kind.Samples, replyAt = Uplink.Reply is null ? Header.NoReply : Plan.ReplyTime(Uplink, now);
        var header = new Header(Packet, addressee, replyAt, Transmissions);
        Transmitter.Send(Drop, new FrameId(Node, addressee, now), Uplink.Kind, SenderNumber, header, Transmitter.PayloadOf(Drop, Uplink.Kind, Packet), output);
        if (Uplink.Reply is not { } reply)
        {
            Finish(end, LossReason.None, output.Records);
            return;
        }

        output.Listens.Add(new Listen(Node, reply.Id, replyAt));
        Listen(replyAt, replyAt + reply.Length, output.Records);
        WaitUntil(Math.Max(Plan.DueTime(reply, replyAt), end + (Access.Timeout?.ToTicks(Plan.Time) ?? 0)));
    }

    protected override void React(Reception reception, ReceiverPlan receiver, List<Record> records)
    {
        byte[] expected = Acknowledgement.Payload(receiver.Kind, Packet);
        if (reception.Words.Any(word => word.Accepted && word.Payload.AsSpan().SequenceEqual(expected)))
        {
            Finish(Plan.DueTime(receiver, reception.Listen.Start), LossReason.None, records);
        }
    }

    protected override void Expire(long now, List<Record> records)
    {
        if (Transmissions > Access.Retries)
        {
            Finish(now, Access.Retries > 0 ? LossReason.RetryLimit : LossReason.None, records);
            return;
        }

        double window = Access.Backoff.Window.InSamples(Plan.Time);
        if (Access.Backoff.Type == BackoffKind.Exponential)
        {
            window = Math.Min(Math.ScaleB(window, Transmissions - 1), Access.Backoff.MaxWindow.InSamples(Plan.Time));
        }

        long period = Uplink.Chances.Period;
        SendFrom(now + ((long)(Random.NextDouble() * window / period) * period));
    }
}
