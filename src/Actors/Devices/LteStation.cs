using NetSim.Actors.Medium;
using NetSim.Actors.Scoring;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>Detects the preambles that only one device chose, and grants as many as its response window holds.</summary>
internal sealed class LteStation(Drop drop, GroupPlan group, int node) : Station(drop, group, node)
{
    private static readonly Purpose Detection = new("preamble detection");

    protected override void React(Reception reception, ReceiverPlan receiver, List<Record> records)
    {
        LteSpec lte = Group.Spec.Receiver.Lte;

        // Devices choose preambles at random, so serving them in that order favours none.
        IEnumerable<Arrival> detected = reception.Accepted(0).Select(lone => lone.Arrival).Where(IsDetected).OrderBy(arrival => arrival.Signature);
        foreach (Arrival arrival in detected.Take(lte.ResponseSubframes * lte.GrantsPerResponse))
        {
            Downlink.Answer(arrival.Headers[0]);
        }
    }

    /// <summary>Power ramping: the n-th preamble is detected with probability 1 - exp(-n).</summary>
    private bool IsDetected(Arrival arrival) =>
        Drop.Key.For(Detection, arrival.Id.Sender, arrival.Id.Start).Stream().NextExponential() < arrival.Headers[0].Transmission;
}
