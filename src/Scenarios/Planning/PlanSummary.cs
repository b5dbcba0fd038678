using NetSim.Phy.Air;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Describes a plan to people.</summary>
internal static class PlanSummary
{
    private const double BytesPerNode = 100;
    private const double BytesPerLiveDevice = 2500;

    public static IReadOnlyList<string> Notes(NetworkPlan plan) =>
        [.. plan.Receivers.SelectMany(receiver => NotesOn(receiver, plan.Groups[receiver.Group])).Concat(NotesOnNetwork(plan)).Distinct()];

    public static IReadOnlyList<(string Label, string Text)> Sizes(NetworkPlan plan)
    {
        List<(string, string)> sizes =
        [
            ("Nodes", $"{plan.Nodes:N0}"),
            ("Slot", $"{1e3 * plan.Seconds(plan.SlotTicks):G6} ms"),
            ("Duration", $"{plan.Seconds(plan.Duration):G6} s, or {(double)plan.Duration / plan.SlotTicks:#,0.#} slots"),
            ("Spectrum", $"{plan.Bandwidth / 1e3:#,0.###} kHz"),
            ("Packets", $"about {plan.Groups.Sum(group => ExpectedPackets(plan, group)):N0} in a replication"),
        ];
        foreach (GroupPlan group in plan.Groups)
        {
            if (group.Kind is { Design: { } design } kind)
            {
                double esN0 = 10 * Math.Log10(kind.EsN0) + group.Spec.Gain.Db, ebN0 = esN0 + (10 * Math.Log10(design.SentSymbols / design.PayloadBits));
                string power = plan.Spec.Channel.PathLoss is null ? $"Es/N0 {esN0:0.##} dB, Eb/N0 {ebN0:0.##} dB" : $"{group.Spec.GreatestPower.Dbm:0.##} dBm";
                ReceiverPlan[] receivers = [.. plan.Receivers.Where(receiver => receiver.Kind.Id == kind.Id)];
                string rendering = receivers.All(receiver => receiver.Rendering == Rendering.Samples) ? "as samples"
                    : receivers.All(receiver => receiver.IsAlone) ? "on the grid" : "on the grid where that is exact";
                sizes.Add(($"Frames of {group.Name}", $"{design.PayloadBits} bits in {design.SentSymbols:G6} symbols, {power}, rendered {rendering}"));
            }
        }

        return [.. sizes, .. plan.Layout];
    }

    public static double EstimatedBytes(NetworkPlan plan)
    {
        double slots = Math.Max(1, (double)plan.Duration / plan.SlotTicks);
        double bytes = (BytesPerNode * plan.Nodes) + (4.0 * plan.SampleBytesPerSlot);
        foreach (GroupPlan group in plan.Groups)
        {
            // A device that sends but once gives its actor back.
            double packets = ExpectedPackets(plan, group), sending = Math.Min(group.Count, 4 * packets / slots);
            bytes += (BytesPerLiveDevice * (packets > group.Count ? group.Count : sending)) + (sending * NetworkPlan.FrameBytes(group));
        }

        return bytes;
    }

    public static double ExpectedPackets(NetworkPlan plan, GroupPlan group) =>
        group.Spec.Traffic?.ExpectedPackets(Drop.TrafficContextOf(plan, group, RandomKey.ForReplication(plan.Spec.Seed, 0), plan.Cycle)) ?? 0;

    private static IEnumerable<string> NotesOnNetwork(NetworkPlan plan)
    {
        foreach (GroupPlan group in plan.Groups.Where(group => group.Spec.Parallel == ParallelRelays.Selection))
        {
            yield return $"The relays of {group.Name} are told the channels of all their links, to select one of them without signalling.";
        }

        if (plan.PhaseTicks is not null)
        {
            yield return "Routes and the schedule are known to all nodes, and headers take no air time.";
        }

        if (plan.Spec.Channel.PathLoss is not null)
        {
            yield return $"Frames for others that arrive below an Es/N0 of {plan.Spec.Channel.AsNoiseBelow} are added as Gaussian noise.";
        }
    }

    private static IEnumerable<string> NotesOn(ReceiverPlan receiver, GroupPlan group)
    {
        if (receiver.Kind.IsReply)
        {
            if (group.Spec.Access.Feedback == Acknowledgements.Ideal)
            {
                yield return $"Acknowledgements to {group.Name} are ideal: they always arrive.";
            }
        }
        else if (receiver.Hearing == Hearing.Samples)
        {
            if (group.Spec.Scheme == RelayScheme.ComputeAndForward)
            {
                yield return $"{group.Name} is told who sent, and their true channels; each sender is told the phase of its channel to {group.Name}.";
            }

            yield return $"{group.Name} is told whether anyone sent to it, and stays silent otherwise.";
        }
        else if (receiver.Design is not { } design)
        {
            yield return group.Spec.Receiver.Model == ReceiverModel.Collision
                ? $"{group.Name} is a packet-level baseline: frames that overlap are lost and all others arrive, whatever the noise and fading."
                : $"{group.Name} is a packet-level baseline: LTE's four-step random access, which takes only the payload's size from phy and nothing from channel.";
        }
        else
        {
            yield return design.Told switch
            {
                Knowledge.None => $"{group.Name} is told nothing of who sent, or of the channels.",
                _ when design.Told.HasFlag(Knowledge.Channels) => $"{group.Name} is told who sent, and their true channels.",
                _ when design.Told.HasFlag(Knowledge.ActiveSet) => $"{group.Name} is told who sent.",
                _ => $"{group.Name} is told how many sent.",
            };
            if (receiver.WhitensNoise)
            {
                yield return $"{group.Name} is told the covariance of the noise that relays amplify.";
            }

            if (group.Spec.Receiver.IdleSlots == IdleSlots.Skip)
            {
                yield return $"{group.Name} skips slots in which nobody sends to it, so their false alarms are not counted.";
            }
        }
    }
}
