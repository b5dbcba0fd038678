using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Results.Metrics;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>
/// LTE's four-step random access at packet level, timed as in Wei, Bianchi and Cheng, "Modeling and Analysis of Random
/// Access Channels With Bursty Arrivals in OFDMA Wireless Networks". The packet counts as delivered with message 4.
/// </summary>
internal sealed class LteSensor(Drop drop, GroupPlan group, int node) : Sensor(drop, group, node)
{
    private const int MaxHarqTransmissions = 5;

    // In subframes.
    private const int PreambleProcessing = 2;
    private const int HarqAcknowledgement = 4;
    private const int Message3Gap = 4;
    private const int Message4Monitoring = 1;
    private const int Message4Gap = 1;
    private const int ContentionResolution = 48;

    private long _began;
    private long _windowEnd;

    private LteSpec Lte => Plan.Groups[Group.Destination].Spec.Receiver.Lte;

    private long Subframe => Kind.Samples;

    protected override void Send(long now, DeviceOutput output)
    {
        _began = Transmissions == 1 ? now : _began;
        _windowEnd = now + ((PreambleProcessing + Lte.ResponseSubframes) * Subframe);
        int station = Route.Destination;
        long replyAt = _windowEnd - Subframe;
        var header = new Header(Packet, station, replyAt, Transmissions, station);
        Transmitter.Send(new Frame(new FrameId(Node, station, now), Kind.Id, Route.Access!.Id, Group.SenderNumber(Node), [header], Transmitter.OnResource(Random.NextInt(Lte.Preambles)), default), [], output);
        output.Listens.Add(new Listen(Node, Group.Reply!.Id, replyAt));
        Listen(now + (PreambleProcessing * Subframe), _windowEnd, output.Records);
        WaitUntil(_windowEnd);
    }

    protected override void React(Reception reception, ReceiverPlan receiver, List<Record> records)
    {
        if (reception.Words.Length == 0)
        {
            return;
        }

        int message3Failures = HarqFailures(), message4Failures = HarqFailures();
        bool resolved = Math.Max(message3Failures, message4Failures) < MaxHarqTransmissions;
        int subframes = !resolved ? ContentionResolution
            : 1 + (message3Failures * (HarqAcknowledgement + Message3Gap)) + HarqAcknowledgement
              + Message4Monitoring + (message4Failures * (HarqAcknowledgement + Message4Gap)) + HarqAcknowledgement;
        long end = _windowEnd + (subframes * Subframe), sending = Math.Min(message3Failures + 1, MaxHarqTransmissions) * Subframe;
        records.Add(new Record.Spent(Node, _windowEnd, Group.Spec.Consumption.Sending.Watts * Plan.Seconds(sending)));
        Listen(_windowEnd + sending, end, records);
        if (resolved)
        {
            records.Add(new Record.Delivered(Packet, end, []));
            records.Add(new Record.Accessed(Node, _began, end, Transmissions));
            Finish(end, LossReason.None, records);
        }
        else
        {
            WaitUntil(end);
        }
    }

    protected override void Expire(long now, List<Record> records)
    {
        if (Transmissions < Lte.MaxTransmissions)
        {
            SendFrom(now + (Random.NextInt(Lte.BackoffSubframes + 1) * Subframe));
        }
        else
        {
            Finish(now, LossReason.RetryLimit, records);
        }
    }

    private int HarqFailures()
    {
        int failures = 0;
        while (failures < MaxHarqTransmissions && Random.NextDouble() < Lte.HarqFailure.Value)
        {
            failures++;
        }

        return failures;
    }
}
