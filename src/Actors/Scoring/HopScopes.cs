using NetSim.Results.Tallies;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Scoring;

/// <summary>The hops between groups that have rows of their own in the results: those of real acknowledgements.</summary>
internal sealed class HopScopes(NetworkPlan plan)
{
    private readonly List<(int From, int To)> _hops = [.. plan.Groups.Where(group => group.Uplink?.Reply?.Design is not null).Select(group => (group.Destination, group.Index))];

    public string[] Names => [.. _hops.Select(hop => $"{plan.Groups[hop.From].Name}->{plan.Groups[hop.To].Name}")];

    public Scope Between(int sender, int addressee) => Scope.Hop(_hops.IndexOf((plan.GroupOf(sender).Index, plan.GroupOf(addressee).Index)));
}
