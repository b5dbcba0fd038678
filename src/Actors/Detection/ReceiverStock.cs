using System.Collections.Concurrent;
using NetSim.Actors.Medium;
using NetSim.Phy.Air;
using NetSim.Phy.Links;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Detection;

/// <summary>
/// The receivers of one replication. Each serves one thread at a time and is costly to set up, so detectors borrow
/// them and no more are made than ever work at once.
/// </summary>
internal sealed class ReceiverStock(Drop drop)
{
    private readonly ConcurrentDictionary<(int Receiver, int Standing), ConcurrentStack<IReceiver>> _idle = new();

    public DecodedWord[] Receive(Listen listen, Observation observation)
    {
        ReceiverPlan plan = drop.Plan.Receivers[listen.Receiver];

        // All who wait for a reply look for the same frame, so they share their receivers.
        ConcurrentStack<IReceiver> idle = _idle.GetOrAdd((plan.Id, listen.Standing), static _ => new ConcurrentStack<IReceiver>());
        if (!idle.TryPop(out IReceiver? receiver))
        {
            receiver = plan.Design!.Create(drop.Format(plan.Kind), plan.Kind.IsReply ? [0] : drop.StandingListens[listen.Standing].Candidates);
        }

        DecodedWord[] words = observation.Own is { } own ? ((IPlainReceiver)receiver).Receive(observation, [own]) : receiver.Receive(observation);
        idle.Push(receiver);
        return words;
    }
}
