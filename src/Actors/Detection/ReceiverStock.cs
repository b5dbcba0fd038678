using System.Collections.Concurrent;
using NetSim.Actors.Medium;
using NetSim.Phy.Air;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Detection;

/// <summary>
/// The receivers of one replication. Each serves one thread at a time and is costly to set up, so detectors borrow
/// them and no more are made than ever work at once.
/// </summary>
internal sealed class ReceiverStock(Drop drop)
{
    private readonly ConcurrentDictionary<(int Receiver, int Owner), ConcurrentStack<IReceiver>> _idle = new();

    public DecodedWord[] Receive(Listen listen, Observation observation)
    {
        ReceiverPlan plan = drop.Plan.Receivers[listen.Receiver];

        // All who wait for a reply look for the same frame, so they share their receivers.
        int owner = plan.Kind.IsReply ? -1 : listen.Node;
        ConcurrentStack<IReceiver> idle = _idle.GetOrAdd((plan.Id, owner), static _ => new ConcurrentStack<IReceiver>());
        if (!idle.TryPop(out IReceiver? receiver))
        {
            receiver = plan.Design!.Create(drop.Format(plan.Kind), drop.Candidates(listen.Node, plan));
        }

        DecodedWord[] words = receiver.Receive(observation);
        idle.Push(receiver);
        return words;
    }
}
