using Akka.Actor;
using NetSim.Actors.Cluster.Messaging;
using NetSim.Actors.Medium;
using NetSim.Actors.Runs;

namespace NetSim.Actors.Cluster.Working;

/// <summary>
/// Stands for an actor of the same replication on another worker. It has no mailbox: a message that waited for a thread
/// here, behind a window's rendering, would keep the other worker idle for as long.
/// </summary>
internal sealed class RemoteRecipient(PostDesk desk, IActorRef peer, long attempt, int partition = 0) : MinimalActorRef
{
    public override ActorPath Path => peer.Path;

    public override IActorRefProvider Provider => desk.Provider;

    protected override void TellInternal(object message, IActorRef sender)
    {
        // Each member begins its own partitions, from the replication that it has built itself.
        if (message is PartitionActor.Begin)
        {
            return;
        }

        if (message is FrameBatch batch)
        {
            desk.Meter.Add(Counter.FramesSent, batch.Frames.Length);
        }

        desk.Send(peer, new Letter(message, attempt, partition));
    }
}
