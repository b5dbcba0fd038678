using Akka.Actor;
using NetSim.Actors.Devices;

namespace NetSim.Actors.Runs;

/// <summary>
/// The actors of a partition's devices. One starts when its device is first needed, and serves another device once
/// its own is done for good, since starting an actor costs more than sending a frame.
/// </summary>
internal sealed class DeviceRoster(Func<IActorRef> startActor)
{
    private readonly Dictionary<int, IActorRef> _serving = [];
    private readonly Stack<IActorRef> _spare = [];

    public IActorRef ActorOf(int node, Replication replication)
    {
        if (!_serving.TryGetValue(node, out IActorRef? actor))
        {
            _serving[node] = actor = _spare.TryPop(out IActorRef? spare) ? spare : startActor();
            actor.Tell(new DeviceActor.Embody(replication, node));
        }

        return actor;
    }

    public void Retire(int node)
    {
        if (_serving.Remove(node, out IActorRef? actor))
        {
            _spare.Push(actor);
        }
    }

    public void RetireAll()
    {
        foreach (IActorRef actor in _serving.Values)
        {
            _spare.Push(actor);
        }

        _serving.Clear();
    }
}
