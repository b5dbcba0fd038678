using NetSim.Actors.Medium;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>
/// A device's stated offsets plus those of its drifting clock. A rate error e, drawn at each resynchronisation, makes a
/// frame early by e times the time since then, and raises its frequency by e times the carrier.
/// </summary>
internal static class DeviceClock
{
    private static readonly Purpose ResyncPhases = new("phase of resynchronisation");
    private static readonly Purpose RateErrors = new("clock rate");

    public static SenderOffsets OffsetsAt(Drop drop, int node, long time)
    {
        NetworkPlan plan = drop.Plan;
        GroupPlan group = plan.GroupOf(node);
        LinkOffsets stated = group.Offsets.Draw(drop.Key, node, time);
        if (group.Spec.Clock is not { } clock)
        {
            return new SenderOffsets(stated.Delay, stated.Shift, stated.Phase);
        }

        long period = Math.Max(1, clock.ResyncEvery.ToTicks(plan.Time));
        (long epoch, long sinceResync) = Math.DivRem(time + drop.Key.For(ResyncPhases, node).Stream().NextLong(period), period);
        double error = clock.Drift.Fraction * ((2 * drop.Key.For(RateErrors, node, epoch).Stream().NextDouble()) - 1);
        return new SenderOffsets(stated.Delay - (error * sinceResync), stated.Shift + (error * plan.Spec.Channel.Carrier.Hertz / plan.Time.SampleRate), stated.Phase);
    }
}
