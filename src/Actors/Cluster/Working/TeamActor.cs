using Akka.Actor;
using NetSim.Actors.Cluster.Messaging;
using NetSim.Actors.Detection;
using NetSim.Actors.Medium;
using NetSim.Actors.Runs;
using NetSim.Actors.Scoring;
using NetSim.Phy.Numerics;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Cluster.Working;

/// <summary>
/// One worker's part in a split replication: its partitions, its detectors and, on the leader, the clock and the scorer.
/// They are the engine's usual actors, with a <see cref="RemoteRecipient"/> for each that lives elsewhere.
/// </summary>
internal sealed class TeamActor(TeamActor.Part part, PostDesk desk) : TopActor(cause => part.Result.TrySetException(cause))
{
    private readonly TeamLayout _team = part.Assign.Team!;
    private readonly int _rank = part.Assign.Rank;
    private readonly IActorRef[] _members = [.. part.Assign.Members.Select(desk.Provider.ResolveActorRef)];
    private readonly IActorRef _detectors = Context.ActorOf(DetectorActor.Pool(part.Assign.Team!.Threads[part.Assign.Rank]), "detectors");
    private readonly DetectionShares _shares = new(part.Assign.Team!, part.Assign.Rank);
    private readonly DetectionSpell _spell = new(TimeProvider.System);
    private readonly Queue<(Detect Request, IActorRef Device)> _waiting = [];
    private readonly Dictionary<long, (int Member, long Ticket, IActorRef Device)> _asked = [];
    private Replication _replication = null!;
    private IActorRef[] _partitions = [];
    private IActorRef _clock = ActorRefs.Nobody;
    private long _nextTicket;

    protected override void PreStart()
    {
        try
        {
            Start();
        }
        catch (Exception cause)
        {
            part.Result.TrySetException(cause);
            Context.Stop(Self);
        }
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case PostOffice.Delivery delivery:
                Deliver(delivery.Letter, delivery.Peer);
                break;
            case Detect request:
                _waiting.Enqueue((request, Sender));
                AskDetectors();
                break;
            case Detected detected:
                PassOn(detected);
                break;
            default:
                throw new UnexpectedMessageException(message);
        }
    }

    private void Start()
    {
        // No member hears from another before the first window, which waits for all partitions to have begun.
        for (int rank = 1; _rank == 0 && rank < _members.Length; rank++)
        {
            desk.Send(_members[rank], new Letter(part.Assign with { Rank = rank }, part.Attempt));
        }

        var drop = new Drop(part.Plan, part.Assign.Replication);
        _replication = new Replication(part.Assign.Point, drop);
        IActorRef detectors = _team.SharesDetection || _team.EvensOut ? Self : _detectors;
        _partitions = [.. _team.Hosts.Select((host, index) => host == _rank
            ? Context.ActorOf(EngineDispatcher.Props(() => new PartitionActor(detectors)))
            : new RemoteRecipient(desk, _members[host], part.Attempt, index))];
        desk.Meter.Add(Counter.DevicesHosted, Enumerable.Range(0, part.Plan.Nodes).Count(node => _team.Hosts[drop.PartitionOf(node, _partitions.Length)] == _rank));
        if (_rank == 0)
        {
            _clock = Context.ActorOf(EngineDispatcher.Props(() => new ClockActor(DetectionShares.Windows(_team))), "clock");
            _clock.Tell(new RunReplication(_replication, _partitions, new WindowCounter(part.Progress, desk.Meter), part.Result));
            return;
        }

        _clock = new RemoteRecipient(desk, _members[0], part.Attempt);
        foreach ((int index, IActorRef partition) in _partitions.Index())
        {
            partition.Tell(new PartitionActor.Begin(_replication, index, _partitions, _clock, Scorer: _clock));
        }
    }

    private void Deliver(Letter letter, IActorRef peer)
    {
        switch (letter.Message)
        {
            case Settled or RecordBatch:
                _clock.Tell(letter.Message);
                break;
            case DetectForPeer request:
                desk.Meter.Add(Counter.ObservationsDetected, request.Jobs.Length);
                _detectors.Tell(new Detect(_replication, request.Ticket, request.Jobs), new RemoteRecipient(desk, peer, part.Attempt));
                break;
            case Detected detected:
                PassOn(detected);
                break;
            case Spare spare:
                Share(spare, Array.IndexOf(_members, peer));
                break;
            default:
                desk.Meter.Add(Counter.FramesReceived, (letter.Message as FrameBatch)?.Frames.Length ?? 0);
                _partitions[letter.Partition].Tell(letter.Message);
                break;
        }
    }

    private void AskDetectors()
    {
        while (_waiting.Count > 0 && _shares.Take() is { } member)
        {
            AskNext(member);
        }
    }

    /// <summary>Others may take up the same offer, so each gives only its part.</summary>
    private void Share(Spare spare, int member)
    {
        for (int left = _waiting.Count / _members.Length; left > 0 && _waiting.Peek().Request.Jobs[0].Listen.Start <= spare.Start; left--)
        {
            _shares.Give(member);
            AskNext(member);
        }
    }

    private void AskNext(int member)
    {
        (Detect request, IActorRef device) = _waiting.Dequeue();
        long ticket = _nextTicket++;
        _asked.Add(ticket, (member, request.Ticket, device));
        if (member == _rank)
        {
            _spell.Add(request);
            _detectors.Tell(request with { Ticket = ticket });
            return;
        }

        desk.Send(_members[member], new Letter(new DetectForPeer(ticket, request.Jobs), part.Attempt));
        foreach (ComplexBuffer antenna in request.Jobs.SelectMany(job => job.Observation.Antennas))
        {
            antenna.Release();
        }
    }

    private void PassOn(Detected detected)
    {
        (int member, long ticket, IActorRef device) = _asked[detected.Ticket];
        _asked.Remove(detected.Ticket);
        _shares.Return(member);
        device.Tell(detected with { Ticket = ticket });
        AskDetectors();

        // The offer goes out as the last job starts, since it takes about that long to be answered.
        if (_team.EvensOut && _waiting.Count == 0 && _spell.End() is { } spare)
        {
            foreach (IActorRef other in _members.Where((_, rank) => rank != _rank))
            {
                desk.Send(other, new Letter(spare, part.Attempt));
            }
        }
    }

    public sealed record Part(long Attempt, Assign Assign, NetworkPlan Plan, IProgress<double> Progress, TaskCompletionSource<Tally> Result);

    /// <summary>The clock reports once for each window.</summary>
    private sealed class WindowCounter(IProgress<double> progress, UsageMeter meter) : IProgress<double>
    {
        public void Report(double value)
        {
            meter.Add(Counter.Windows);
            progress.Report(value);
        }
    }
}
