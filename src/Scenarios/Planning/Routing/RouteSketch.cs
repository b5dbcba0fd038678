using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Every kind of turn and listen that some replication may have, with each group's first member standing for all.</summary>
internal static class RouteSketch
{
    public static TurnBuilder Of(GroupPlan[] groups)
    {
        var turns = new TurnBuilder(groups, sharesCircuits: false);
        foreach (GroupPlan group in groups.Where(group => group is { HasRoutes: true, Mirrors: false }))
        {
            foreach (int[] via in group.Via is null ? Findable(groups, group.Returns) : [group.Via])
            {
                int[] path = [.. via.Append(group.Destination).Select(index => groups[index].FirstNode)];
                _ = group.Role == Role.Sensor ? turns.AddSensors(group, path) : turns.AddTerminal(group, [group.FirstNode, .. path]);
            }
        }

        turns.Finish();
        return turns;
    }

    /// <summary>What a node does depends on its two neighbours at most, so longer routes bring nothing new.</summary>
    private static IEnumerable<int[]> Findable(GroupPlan[] groups, bool returns)
    {
        int[] relays = [.. groups.Where(RouteRules.Forwards).Select(group => group.Index)];
        IEnumerable<int[]> pairs = relays.SelectMany(one => relays.Select(other => new[] { one, other }));
        IEnumerable<int[]> triples = pairs.Where(pair => returns && groups[pair[1]].Spec.Scheme == RelayScheme.Plnc).SelectMany(pair => relays.Select(third => (int[])[.. pair, third]));
        return relays.Select(relay => new[] { relay }).Prepend([]).Concat(pairs).Concat(triples)
            .Where(via => via.All(relay => via.Count(other => other == relay) <= groups[relay].Count));
    }
}
