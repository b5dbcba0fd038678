using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Phy.Air;
using NetSim.Results.Metrics;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>Sends without asking. With acknowledgements it stops and waits, and backs off before each retry.</summary>
internal sealed class GrantFreeSensor(Drop drop, GroupPlan group, int node) : Sensor(drop, group, node)
{
    private long _frameEnd;

    private AccessSpec Access => Group.Spec.Access;

    private bool IsRelayed => Route.Circuit is not null;

    protected override void Send(long now, DeviceOutput output)
    {
        Turn turn = Route.Access!;
        _frameEnd = now + Kind.Samples;
        long replyAt = Group.Reply is null ? Header.NoReply : IsRelayed ? Deadline(now) : Drop.DecodedTime(turn, now);
        var header = new Header(Packet, Route.Destination, replyAt, Transmissions, turn.Lanes[0].Taker);
        Transmitter.Send(Drop, new FrameId(Node, header.Taker, now), turn, [header], Kind.Design is null ? [] : Transmitter.PayloadOf(Drop, Packet), output);
        if (Group.Reply is not { } reply)
        {
            Finish(_frameEnd, LossReason.None, output.Records);
        }
        else if (IsRelayed)
        {
            WaitUntil(replyAt);
        }
        else
        {
            output.Listens.Add(new Listen(Node, reply.Id, replyAt));
            Listen(replyAt, replyAt + reply.Length, output.Records);
            WaitUntil(Math.Max(Drop.DueTime(reply, replyAt), _frameEnd + (Access.Timeout?.ToTicks(Plan.Time) ?? 0)));
        }
    }

    protected override void React(Reception reception, ReceiverPlan receiver, List<Record> records)
    {
        long heard = reception.Listen.Start + receiver.Length;
        if (receiver.Id == Group.Commands?.Id)
        {
            foreach ((Arrival arrival, DecodedWord word) in reception.Accepted(0))
            {
                records.Add(new Record.Arrived(arrival.Headers[0].Packet, word.Payload));
                records.Add(new Record.Delivered(arrival.Headers[0].Packet, heard, word.Payload));
            }

            return;
        }

        byte[] expected = Acknowledgement.Payload(receiver.Kind, Packet);
        if (reception.Words.Any(word => word.Accepted && word.Payload.AsSpan().SequenceEqual(expected)))
        {
            StopListening(heard, records);
            Finish(Drop.DueTime(receiver, reception.Listen.Start), LossReason.None, records);
        }
    }

    protected override void Expire(long now, List<Record> records)
    {
        StopListening(now, records);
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

        long period = Chances.Period;
        SendFrom(now + ((long)(Random.NextDouble() * window / period) * period));
    }

    /// <summary>A packet and its acknowledgement each take at most a cycle for every hop, if they meet no queues.</summary>
    private long Deadline(long frameStart) => Access.Timeout is { } timeout
        ? _frameEnd + timeout.ToTicks(Plan.Time)
        : Drop.DueTime(Group.Reply!, frameStart + (2 * Route.Circuit!.Nodes.Length * Drop.Timetable.Cycle));

    /// <summary>Behind relays a sensor cannot know when the answer comes, so it has listened ever since its frame.</summary>
    private void StopListening(long now, List<Record> records)
    {
        if (IsRelayed)
        {
            Listen(_frameEnd, now, records);
        }
    }
}
