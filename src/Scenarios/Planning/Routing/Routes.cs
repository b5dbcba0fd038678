using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>The way of one sensor's or terminal's packets. Those for it come back the same way.</summary>
/// <param name="Access">The turn in which a sensor contends; null for a terminal.</param>
/// <param name="Circuit">The scheduled part; null if the first node that decodes is the destination.</param>
/// <param name="Direction">+1 if packets pass the circuit's nodes in their order, otherwise -1.</param>
internal sealed record Route(Turn? Access, Circuit? Circuit, int Direction, int Destination);

/// <summary>The routes of one replication, and which nodes they join into cells.</summary>
internal sealed class Routes
{
    private readonly NetworkPlan _plan;
    private readonly Route?[] _routes;
    private readonly Dictionary<int, int> _cellOf = [];
    private readonly Dictionary<int, int> _cells = [];

    /// <param name="mostSensors">Leaves out all but about so many sensors of each group, for a quick look at the network.</param>
    public Routes(NetworkPlan plan, PathFinder paths, TurnBuilder turns, int mostSensors)
    {
        (_plan, _routes) = (plan, new Route?[plan.Nodes]);
        foreach (GroupPlan group in plan.Groups.Where(group => group.HasRoutes))
        {
            if (group.Role == Role.Sensor)
            {
                Attach(group, paths, turns, stride: 1 + ((group.Count - 1) / mostSensors));
            }
            else
            {
                Connect(group, paths, turns);
            }
        }
    }

    /// <summary>Null for a node that has no destination, or cannot reach it.</summary>
    public Route? this[int node] => _routes[node];

    /// <summary>
    /// A cell is a destination with all that lead to it. Cells stay whole where they divide evenly. Otherwise the nodes
    /// that listen are dealt out one by one, each with its sensors. A lone cell is spread over all partitions.
    /// </summary>
    public int PartitionOf(int node, int partitions)
    {
        int listener = _cells.Count > 1 ? _routes[node]?.Access?.Hearers[0].Listen.Node ?? node : node;
        return (_cells.Count > 1 && _cells.Count % partitions == 0 && _cellOf.TryGetValue(listener, out int cell) ? cell : listener) % partitions;
    }

    private void Attach(GroupPlan sensors, PathFinder paths, TurnBuilder turns, int stride)
    {
        Dictionary<int, Route> byFirstHop = [];
        for (int node = sensors.FirstNode; node < sensors.FirstNode + sensors.Count; node += stride)
        {
            int first = paths.FirstHop(sensors, node);
            if (!byFirstHop.TryGetValue(first, out Route? route))
            {
                int[] path = paths.FromFirstHop(sensors, first);
                byFirstHop[first] = route = turns.AddSensors(sensors, path);
                JoinCell(path);
            }

            _routes[node] = route;
            route.Access!.Numbers.Add(sensors.SenderNumber(node));
        }
    }

    private void Connect(GroupPlan terminals, PathFinder paths, TurnBuilder turns)
    {
        foreach (int node in terminals.Members)
        {
            if (terminals.Mirrors)
            {
                int partner = _plan.Groups[terminals.Destination].FirstNode + node - terminals.FirstNode;
                _routes[node] = _routes[partner] is { } route ? route with { Direction = -1, Destination = partner } : null;
            }
            else if (paths.FromTerminal(terminals, node) is { } path)
            {
                _routes[node] = turns.AddTerminal(terminals, path);
                JoinCell(path);
            }
        }
    }

    private void JoinCell(int[] path)
    {
        _cells.TryAdd(path[^1], _cells.Count);
        foreach (int node in path)
        {
            _cellOf.TryAdd(node, _cells[path[^1]]);
        }
    }
}
