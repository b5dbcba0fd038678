using Akka.Actor;
using NetSim.Actors.Runs;

namespace NetSim.Actors.Cluster.Messaging;

/// <summary>
/// Carries a node's letters to the post offices of other nodes, and hands theirs to its parent. Every letter arrives once
/// and in order, or else the parent is told that the peer is <see cref="Gone"/>. Nothing from that peer arrives afterwards.
/// </summary>
internal sealed class PostOffice(UsageMeter meter) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan TickLength = TimeSpan.FromMilliseconds(250);

    /// <summary>Far longer than the cluster takes to remove a peer that is dead. This is for one that lives and does not answer.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Dictionary<IActorRef, Correspondence> _peers = [];
    private readonly HashSet<IActorRef> _gone = [];
    private readonly HashSet<Correspondence> _toFlush = [];

    private enum Signal
    {
        Flush,
        Tick,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    public static Props Props(UsageMeter meter) => Akka.Actor.Props.Create(() => new PostOffice(meter)).WithDispatcher(ClusterNode.MessageDispatcher);

    protected override void PreStart() => Timers.StartPeriodicTimer(Signal.Tick, Signal.Tick, TickLength);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Send send:
                Open(send.Peer)?.Add(send.Letter);
                break;
            case Parcel parcel:
                Open(Sender)?.Receive(parcel);
                break;
            case Signal.Flush:
                foreach (Correspondence correspondence in _toFlush)
                {
                    correspondence.Flush();
                }

                _toFlush.Clear();
                break;
            case Signal.Tick:
                foreach ((IActorRef peer, Correspondence correspondence) in _peers.ToArray())
                {
                    correspondence.Tick();
                    if (correspondence.SilentTicks * TickLength > Patience)
                    {
                        Close(new Gone(peer, IsMember: true));
                    }
                }

                break;
            case Terminated terminated:
                Close(new Gone(terminated.ActorRef, IsMember: !terminated.AddressTerminated));
                break;
            default:
                throw new UnexpectedMessageException(message);
        }
    }

    private Correspondence? Open(IActorRef peer)
    {
        if (_gone.Contains(peer))
        {
            return null;
        }

        if (!_peers.TryGetValue(peer, out Correspondence? correspondence))
        {
            IActorRef self = Self, parent = Context.Parent;
            _peers[peer] = correspondence = new Correspondence(parcel => peer.Tell(parcel, self), letter => parent.Tell(new Delivery(peer, letter), self), meter);
            Context.Watch(peer);
        }

        // The signal queues up behind the letters that are already in the mailbox, which so share parcels.
        if (_toFlush.Add(correspondence) && _toFlush.Count == 1)
        {
            Self.Tell(Signal.Flush);
        }

        return correspondence;
    }

    private void Close(Gone gone)
    {
        if (_peers.Remove(gone.Peer) && _gone.Add(gone.Peer))
        {
            Context.Parent.Tell(gone);
        }
    }

    /// <summary>The letter is packed by whoever makes this, so that its buffers are free at once and this actor stays quick.</summary>
    public sealed class Send(IActorRef peer, Letter letter)
    {
        public IActorRef Peer => peer;

        public Chunk[] Letter { get; } = letter.Pack();
    }

    public sealed record Delivery(IActorRef Peer, Letter Letter);

    /// <param name="IsMember">Whether the cluster has yet to remove its node.</param>
    public sealed record Gone(IActorRef Peer, bool IsMember);
}
