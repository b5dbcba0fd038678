using Akka.Actor;
using NetSim.Actors.Cluster.Messaging;

namespace NetSim.Actors.Cluster.Working;

/// <summary>Where any thread of a worker hands in its letters.</summary>
internal sealed class PostDesk(IActorRef post, IActorRef coordinator, IActorRefProvider provider, UsageMeter meter)
{
    public UsageMeter Meter => meter;

    public IActorRefProvider Provider => provider;

    public void Send(IActorRef peer, Letter letter) => post.Tell(new PostOffice.Send(peer, letter), ActorRefs.NoSender);

    public void Answer(long attempt, object message) => Send(coordinator, new Letter(message, attempt));
}
