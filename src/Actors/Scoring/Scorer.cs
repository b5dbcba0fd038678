using NetSim.Results.Metrics;
using NetSim.Results.Tallies;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Scoring;

/// <summary>Compares what was decoded with what was sent, which nothing else may do, and fills a replication's tally.</summary>
internal sealed class Scorer
{
    private readonly NetworkPlan _plan;
    private readonly long _frameMemory;
    private readonly Tally _tally;
    private readonly PacketLedger _packets;
    private readonly FrameLedger _frames;

    public Scorer(Drop drop)
    {
        (_plan, _frameMemory) = (drop.Plan, drop.FrameMemory);
        var hops = new HopScopes(_plan);
        TallyGroup[] groups = [.. _plan.Groups.Select(group => new TallyGroup(group.Name, group.RoleWord, group.Count))];
        var layout = new TallyLayout(groups, hops.Names, _plan.Time.SampleRate, _plan.Duration, _plan.Cycle, _plan.Bandwidth, _plan.Spec.Run.PacketLog);
        _tally = new Tally(layout, drop.Replication);
        _packets = new PacketLedger(drop, _tally);
        _frames = new FrameLedger(drop, _tally, _packets, hops);
        foreach (GroupPlan group in _plan.Groups.Where(group => _tally.WantsMap && group.Spec.Position is not null))
        {
            for (int node = group.FirstNode; node < group.FirstNode + group.Count; node++)
            {
                (double x, double y) = drop.PositionOf(node)!.Value;
                _tally.PlaceNode(group.Index, node, x, y);
            }
        }
    }

    /// <summary>Takes every partition's records of the window that ends at <paramref name="end"/>.</summary>
    public void Score(long end, List<Record>[] lists)
    {
        // A frame may be sent in one partition and received in another within the window, so beginnings come first.
        foreach (List<Record> records in lists)
        {
            foreach (Record record in records)
            {
                Begin(record);
            }
        }

        foreach (List<Record> records in lists)
        {
            foreach (Record record in records)
            {
                Follow(record);
            }
        }

        _frames.Settle(end - _frameMemory);
        _packets.Settle();
    }

    public Tally Finish()
    {
        _frames.Settle(Ticks.Never);
        _packets.Finish();
        return _tally;
    }

    private void Begin(Record record)
    {
        switch (record)
        {
            case Record.Created created:
                _packets.Create(created);
                break;
            case Record.Sent sent:
                _frames.Send(sent);
                break;
        }
    }

    private void Follow(Record record)
    {
        switch (record)
        {
            case Record.Received received:
                _frames.Receive(received.Reception);
                break;
            case Record.Held held:
                _packets.Hold(held.Packet);
                break;
            case Record.Arrived arrived:
                _packets.Arrive(arrived);
                break;
            case Record.Delivered delivered:
                _packets.Deliver(delivered);
                break;
            case Record.Released released:
                _packets.Release(released.Packet, released.Time, released.Reason);
                break;
            case Record.Spent spent:
                _tally.AddEnergy(ScopeOf(spent.Node), spent.Time, spent.Joules);
                break;
            case Record.Accessed accessed:
                Scope scope = ScopeOf(accessed.Node);
                _tally.Add(Metric.AccessDelay, scope, accessed.Began, accessed.Ended - accessed.Began, 1);
                _tally.Add(Metric.DoneInOneTransmission, scope, accessed.Began, accessed.Preambles <= 1 ? 1 : 0, 1);
                _tally.Add(Metric.DoneInTwoTransmissions, scope, accessed.Began, accessed.Preambles <= 2 ? 1 : 0, 1);
                break;
        }
    }

    private Scope ScopeOf(int node) => Scope.Group(_plan.GroupOf(node).Index);
}
