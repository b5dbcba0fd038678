using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Resolves <c>to</c> and <c>via</c>, and names the routes that cannot be.</summary>
internal static class RouteRules
{
    /// <summary>Receivers are designed for every way in which found routes may string groups together.</summary>
    private const int MostForwardingGroups = 32;

    /// <summary>Whether found routes may use a group.</summary>
    public static bool Forwards(GroupPlan group) => group.Spec is { Role: Role.Relay, Repeats: false };

    public static void Resolve(ScenarioSpec spec, GroupPlan[] groups, Checks checks)
    {
        int errors = checks.ErrorCount;
        bool finds = spec.Channel.PathLoss is not null && groups.Any(Forwards);
        foreach (GroupPlan group in groups)
        {
            groups[group.Index] = group with { Destination = DestinationOf(group, groups, checks) };
        }

        foreach (GroupPlan group in groups.Where(group => group.HasRoutes))
        {
            groups[group.Index] = group with { Via = !LeavesRouteOpen(group, groups) ? ViaOf(group, groups, checks) : finds ? null : [] };
        }

        if (checks.ErrorCount > errors)
        {
            return;
        }

        foreach (GroupPlan group in groups.Where(group => group.HasRoutes))
        {
            GroupPlan other = groups[group.Destination];
            bool answers = other.Destination == group.Index && (other.Role == Role.BaseStation || ArePartners(group, other));
            groups[group.Index] = group with
            {
                Returns = (answers && other.Spec.Traffic is not null) || group.Spec.Access.Feedback == Acknowledgements.Real,
                Mirrors = answers && other.Role == Role.Terminal && other.Index < group.Index,
            };
            CheckRepeaters(groups[group.Index], groups, checks);
        }

        CheckUse(spec, groups, checks);
    }

    private static bool LeavesRouteOpen(GroupPlan group, GroupPlan[] groups) =>
        group.Spec.Via is [NodeSpec.FoundRoutes] && !(group.Spec.Given(nameof(NodeSpec.Via)) && groups.Any(other => other.Name == NodeSpec.FoundRoutes));

    private static bool ArePartners(GroupPlan one, GroupPlan other) =>
        one.Count == other.Count && (one.Via is null ? other.Via is null : other.Via is not null && one.Via.SequenceEqual(Enumerable.Reverse(other.Via)));

    private static int DestinationOf(GroupPlan group, GroupPlan[] groups, Checks checks)
    {
        NodeSpec node = group.Spec;
        bool isCommanded = groups.Any(other => other.Role == Role.BaseStation && other.Spec.To == group.Name);
        if (node.Role == Role.Relay || (node.Role != Role.Sensor && node is { Traffic: null, To: null } && !(isCommanded && node.Role == Role.Terminal)))
        {
            return -1;
        }

        (Role[] roles, string wanted) = node.Role switch
        {
            Role.Sensor => (new[] { Role.BaseStation }, "a base station"),
            Role.Terminal => ([Role.BaseStation, Role.Terminal], "a base station or a terminal"),
            _ => ([Role.Sensor, Role.Terminal], "a sensor or a terminal"),
        };
        GroupPlan[] possible = [.. groups.Where(other => other.Index != group.Index && roles.Contains(other.Role))];
        GroupPlan? named = node.To is null ? (possible.Length == 1 ? possible[0] : null) : groups.FirstOrDefault(other => other.Name == node.To);
        if (named is not null && possible.Contains(named))
        {
            return named.Index;
        }

        string problem = node.To is null ? $"The {Words.Of(node.Role).Replace('-', ' ')}s have no destination."
            : named is null ? $"No group is named {Words.Quote(node.To)}."
            : named.Index == group.Index ? $"The route is a loop: {group.Name} -> {group.Name}."
            : $"{Words.Quote(node.To)} is not {wanted}.";
        checks.Error(node, nameof(NodeSpec.To), problem, possible.Length == 0 ? $"Add a group with 'role: {Words.Of(roles[0])}'." : Words.Suggest(node.To ?? "", possible.Select(other => other.Name)));
        return -1;
    }

    private static int[] ViaOf(GroupPlan group, GroupPlan[] groups, Checks checks)
    {
        string[] path = [group.Name, .. group.Spec.Via, groups[group.Destination].Name], relays = [.. groups.Where(other => other.Role == Role.Relay).Select(other => other.Name)];
        if (path.GroupBy(name => name).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            checks.Error(group.Spec, nameof(NodeSpec.Via), $"The route has a loop at {Words.Quote(twice.Key)}: {string.Join(" -> ", path)}.", "Name each relay once, and neither end. For a chain, give each relay a group of its own.");
            return [];
        }

        foreach (string name in path[1..^1].Except(relays))
        {
            string problem = groups.Any(other => other.Name == name) ? $"{Words.Quote(name)} is not a relay." : $"No group is named {Words.Quote(name)}.";
            checks.Error(group.Spec, nameof(NodeSpec.Via), problem, relays.Length == 0 ? "Add a group with 'role: relay'." : Words.Suggest(name, relays));
        }

        return [.. path[1..^1].Select(name => Array.FindIndex(groups, other => other.Name == name))];
    }

    private static void CheckRepeaters(GroupPlan group, GroupPlan[] groups, Checks checks)
    {
        GroupPlan[] relays = [.. (group.Via ?? []).Select(index => groups[index])];
        foreach ((GroupPlan one, GroupPlan next) in relays.Zip(relays.Skip(1)))
        {
            if (one.Spec.Repeats && next.Spec.Repeats && (one.Spec.Cooperates || next.Spec.Cooperates))
            {
                checks.Error(group.Spec, nameof(NodeSpec.Via), $"{Words.Quote(one.Name)} cannot be followed by {Words.Quote(next.Name)}: parallel relays, a direct link and compute-and-forward need plain nodes on both sides.", "Put a decode-and-forward relay between them.");
            }
        }

        if (group is { Role: Role.Sensor, Returns: true } && relays is [{ Spec.Repeats: true } first, ..])
        {
            checks.Error(group.Spec, nameof(NodeSpec.Via), $"Real acknowledgements and commands cannot reach sensors through {Words.Quote(first.Name)}, which keeps no packets.", "Begin the route with a decode-and-forward relay, or use 'acknowledgements: ideal' and no commands.");
        }
    }

    private static void CheckUse(ScenarioSpec spec, GroupPlan[] groups, Checks checks)
    {
        bool finds = groups.Any(group => group.Via is null), bypasses = groups.Any(group => group.Spec.Via.Count == 0);
        foreach (GroupPlan group in groups)
        {
            if (group.Role == Role.Relay && !bypasses && !(finds && Forwards(group)) && !groups.Any(other => other.Via?.Contains(group.Index) == true))
            {
                checks.Warn(group.Spec, null, $"No route passes {Words.Quote(group.Name)}.", "Name it in a sender's 'via', or remove it.");
            }
            else if (group is { Role: Role.BaseStation, Destination: >= 0 } && groups[group.Destination].Destination != group.Index)
            {
                checks.Error(group.Spec, nameof(NodeSpec.To), $"{Words.Quote(groups[group.Destination].Name)} is unreachable: a base station's packets take the routes that lead to it backwards, and none comes from there.", $"Give that group 'to: {group.Name}'.");
            }
            else if (group is { Role: Role.Terminal, Spec.Traffic: null } && !groups.Any(other => other.Destination == group.Index && other.Spec.Traffic is not null))
            {
                checks.Warn(group.Spec, null, $"{Words.Quote(group.Name)} neither sends nor is sent anything.", "Give it 'traffic', or name it in a sender's 'to'.");
            }
        }

        if (finds && groups.Count(Forwards) > MostForwardingGroups)
        {
            checks.Error(spec, nameof(ScenarioSpec.Nodes), $"Routes can be found through at most {MostForwardingGroups} groups of relays.", "Make like relays one group with a count and a list of positions, or give every route by 'via'.");
        }
    }
}
