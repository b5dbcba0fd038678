using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>
/// Chooses the nodes that packets pass in one replication. Among equals it takes the least sum of 1 / SNR, which under
/// Rayleigh fading is the least outage. In a path, a group of parallel relays is named by its first member.
/// </summary>
internal sealed class PathFinder(NetworkPlan plan, LinkBudget? budget)
{
    private readonly Dictionary<(int First, int Count, bool Returns), List<Reach>> _trees = [];
    private readonly Dictionary<int, int[]> _firstHops = [];

    /// <summary>The nodes that a sensor's frames are addressed to: the strongest that leads to its destination.</summary>
    public int FirstHop(GroupPlan sensors, int node)
    {
        if (sensors.Via is { } via)
        {
            GroupPlan next = plan.Groups[via.Length > 0 ? via[0] : sensors.Destination];
            if (next.Count == 1 || next.Spec.Parallel != ParallelRelays.None)
            {
                return next.FirstNode;
            }

            if (budget is null)
            {
                return next.ShareOf(node - sensors.FirstNode, sensors.Count);
            }
        }

        if (!_firstHops.TryGetValue(sensors.Index, out int[]? choices))
        {
            _firstHops[sensors.Index] = choices = sensors.Via is null
                ? [.. Tree(sensors, node).Select(reach => reach.Node)]
                : [.. plan.Groups[sensors.Via.Length > 0 ? sensors.Via[0] : sensors.Destination].Members];
        }

        return choices.MaxBy(choice => budget!.Received(node, choice));
    }

    /// <summary>From a sensor's first hop to its destination.</summary>
    public int[] FromFirstHop(GroupPlan sensors, int first) => sensors.Via is { } via
        ? Through(sensors, first, [.. via.Append(sensors.Destination).Skip(1)])
        : Tree(sensors, first).First(reach => reach.Node == first).Path();

    /// <summary>From a terminal to its destination; null if it cannot get there.</summary>
    public int[]? FromTerminal(GroupPlan terminals, int node) => terminals.Via is { } via
        ? Through(terminals, node, [.. via, terminals.Destination])
        : Join(node, Tree(terminals, node), terminals.Returns)?.Path();

    /// <summary>The relays that no found route of a group of sensors can use, as they reach none of its base stations.</summary>
    public IEnumerable<int> CutOff(GroupPlan sensors) => Forwarders().Except(Tree(sensors, sensors.FirstNode).Select(reach => reach.Node));

    private IEnumerable<int> Forwarders() => plan.Groups.Where(RouteRules.Forwards).SelectMany(group => group.Members);

    /// <summary>Any base station of a group will do, but a terminal has one partner.</summary>
    private (int First, int Count) Targets(GroupPlan source, int node)
    {
        GroupPlan destination = plan.Groups[source.Destination];
        return destination.Role == Role.Terminal ? (destination.ShareOf(node - source.FirstNode, source.Count), 1) : (destination.FirstNode, destination.Count);
    }

    private int[] Through(GroupPlan source, int start, int[] stages)
    {
        List<Reach> ends = [new Reach(start, null, 0, 0)];
        foreach (GroupPlan stage in stages.Select(index => plan.Groups[index]))
        {
            GroupPlan before = source.Role == Role.Terminal ? source : plan.GroupOf(ends[0].Node);
            int share = stage.ShareOf((source.Role == Role.Terminal ? start : ends[0].Node) - before.FirstNode, before.Count);
            IEnumerable<int> members = stage.Spec.Parallel != ParallelRelays.None ? [stage.FirstNode] : budget is null || stage.Role == Role.Terminal ? [share] : stage.Members;
            ends = [.. members.Select(member => ends.Select(end => end.Extended(member, budget is null ? 0 : 1 / budget.Received(end.Node, member))).MinBy(reach => reach.Cost)!)];
        }

        return [.. Enumerable.Reverse(ends.MinBy(end => end.Cost)!.Path())];
    }

    /// <summary>The targets and all relays that reach one, by the fewest hops.</summary>
    private List<Reach> Tree(GroupPlan source, int node)
    {
        (int first, int count) = Targets(source, node);
        if (!_trees.TryGetValue((first, count, source.Returns), out List<Reach>? tree))
        {
            _trees[(first, count, source.Returns)] = tree = [];
            List<int> outside = [.. Forwarders()];
            for (List<Reach> level = [.. Enumerable.Range(first, count).Select(target => new Reach(target, null, 0, 0))]; level.Count > 0;)
            {
                tree.AddRange(level);
                level = [.. outside.Select(relay => Join(relay, level, source.Returns)).OfType<Reach>()];
                outside = [.. outside.Except(level.Select(reach => reach.Node))];
            }
        }

        return tree;
    }

    private Reach? Join(int node, List<Reach> reached, bool returns)
    {
        Reach? best = null;
        double least = plan.Spec.Routing.MinEsN0.Linear;
        foreach (Reach next in reached)
        {
            double esN0 = Math.Min(EsN0(node, next.Node), returns ? EsN0(next.Node, node) : double.MaxValue);
            if (esN0 >= least && (best is null || (next.Hops + 1, next.Cost + (1 / esN0)).CompareTo((best.Hops, best.Cost)) < 0))
            {
                best = next.Extended(node, 1 / esN0);
            }
        }

        return best;
    }

    /// <summary>A node that only receives asks nothing of the link from it.</summary>
    private double EsN0(int sender, int listener) => plan.GroupOf(sender).Kind is { } kind ? budget!.EsN0(kind, sender, listener) : double.MaxValue;

    private sealed record Reach(int Node, Reach? Rest, int Hops, double Cost)
    {
        public Reach Extended(int node, double cost) => new(node, this, Hops + 1, Cost + cost);

        public int[] Path() => [Node, .. Rest?.Path() ?? []];
    }
}
