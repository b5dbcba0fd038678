using NetSim.Results.Tallies;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Scoring;

/// <summary>The hops between groups that have rows of their own in the results: all of a schedule, and those down to sensors.</summary>
internal sealed class HopScopes
{
    private readonly NetworkPlan _plan;
    private readonly Dictionary<(int From, int To), int> _indices;

    public HopScopes(NetworkPlan plan)
    {
        (int From, int To)[] hops =
        [
            .. plan.Hops,
            .. from sensors in plan.Groups
               where sensors.Reply?.Design is not null || sensors.Commands is not null
               from above in plan.PhaseTicks is null ? [sensors.Destination] : plan.Hops.Where(hop => hop.From == sensors.Index).Select(hop => hop.To)
               select (above, sensors.Index),
        ];
        (_plan, _indices) = (plan, hops.Index().ToDictionary(hop => hop.Item, hop => hop.Index));
        Names = [.. hops.Select(hop => $"{plan.Groups[hop.From].Name}->{plan.Groups[hop.To].Name}")];
    }

    public string[] Names { get; }

    public Scope Between(int sender, int listener) => Scope.Hop(_indices[(_plan.GroupOf(sender).Index, _plan.GroupOf(listener).Index)]);
}
