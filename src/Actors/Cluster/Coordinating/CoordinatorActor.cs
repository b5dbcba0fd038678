using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Routing;
using Akka.Routing;
using NetSim.Actors.Cluster.Messaging;
using NetSim.Actors.Cluster.Working;
using NetSim.Actors.Runs;
using NetSim.Results;

namespace NetSim.Actors.Cluster.Coordinating;

/// <summary>Finds the workers through a cluster router, sends each the job, and tells the <see cref="WorkBoard"/> what becomes of them.</summary>
internal sealed class CoordinatorActor(WorkBoard board, Job job) : TopActor(board.Stop), IWithTimers
{
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(200);

    private readonly Akka.Cluster.Cluster _cluster = Akka.Cluster.Cluster.Get(Context.System);
    private readonly IActorRef _post = Context.ActorOf(PostOffice.Props(new UsageMeter()), "post");
    private readonly IActorRef _workers = Context.ActorOf(AllWorkers(), "workers");

    /// <summary>By their post offices. Those that have gone stay, so that a late greeting does not seat them again.</summary>
    private readonly Dictionary<IActorRef, Seat?> _seats = [];

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        _cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IReachabilityEvent), typeof(ClusterEvent.MemberRemoved));
        Timers.StartPeriodicTimer(nameof(Poll), new Poll(NetSimVersion.Build), PollInterval);
    }

    protected override void PostStop()
    {
        foreach (Seat seat in _seats.Values.OfType<Seat>())
        {
            board.Lose(seat, quietly: true);
        }
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Poll poll:
                _workers.Tell(poll);
                break;
            case Hello hello when !_seats.ContainsKey(Sender):
                Admit(hello, Sender);
                break;
            case Report report when _seats.GetValueOrDefault(Sender) is { } seat:
                board.Receive(seat, new Letter(report));
                break;
            case PostOffice.Delivery delivery when _seats.GetValueOrDefault(delivery.Peer) is { } seat:
                board.Receive(seat, delivery.Letter);
                break;
            case PostOffice.Gone gone:
                Lose(gone.Peer);
                if (gone.IsMember)
                {
                    _cluster.Down(gone.Peer.Path.Address);
                }

                break;
            case ClusterEvent.MemberRemoved removed:
                Array.ForEach(PeersAt(removed.Member), Lose);
                break;
            case ClusterEvent.ReachabilityEvent change:
                Array.ForEach(PeersAt(change.Member), peer => board.SetReachable(_seats[peer]!, change is ClusterEvent.ReachableMember));
                break;
        }
    }

    private static Props AllWorkers()
    {
        string[] paths = [$"/user/{WorkerActor.Name}"];
        return new ClusterRouterGroup(new BroadcastGroup(paths), new ClusterRouterGroupSettings(int.MaxValue, paths, allowLocalRoutees: false, ClusterNode.WorkerRole)).Props();
    }

    private IActorRef[] PeersAt(Member member) => [.. _seats.Where(entry => entry.Value is not null && entry.Key.Path.Address == member.Address).Select(entry => entry.Key)];

    private void Admit(Hello hello, IActorRef peer)
    {
        IActorRef post = _post;
        Seat seat = _seats[peer] = board.Admit(hello.Name, peer.Path.ToSerializationFormat(), letter => post.Tell(new PostOffice.Send(peer, letter), ActorRefs.NoSender));
        if (hello.Build == NetSimVersion.Build)
        {
            seat.Send(new Letter(job));
        }
        else
        {
            board.Receive(seat, new Letter(new Unable(WorkerActor.Mismatch(hello.Build, NetSimVersion.Build))));
        }
    }

    private void Lose(IActorRef peer)
    {
        if (_seats.GetValueOrDefault(peer) is { } seat)
        {
            board.Lose(seat);
        }

        _seats[peer] = null;
    }
}
