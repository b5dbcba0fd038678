using NetSim.Phy.Numerics;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Geometry;

/// <summary>The positions of one replication. Each is computed on its own, so no machine needs to hold them all.</summary>
/// <param name="key">The replication's key.</param>
internal sealed class Placement(NameMap<NodeSpec> groups, RandomKey key)
{
    private static readonly Purpose Draws = new("position");

    private readonly int[] _anchors = [.. groups.Values.Select(group => group.Position?.Around is { } name ? groups.IndexOf(name) : -1)];

    /// <summary>Where a group's member is; at the origin if the group has no position.</summary>
    public Position Of(int group, int index)
    {
        NodeSpec nodes = groups.Values[group];
        RandomStream random = key.For(Draws, group, index).Stream();
        if (_anchors[group] is not (>= 0 and var anchors))
        {
            return nodes.Position?.Place(index, nodes.Count, ref random) ?? default;
        }

        // Neighbouring indices share an anchor, so that a cell's nodes form a block.
        long count = nodes.Count, shares = groups.Values[anchors].Count, anchor = index * shares / count;
        long first = ((anchor * count) + shares - 1) / shares, end = (((anchor + 1) * count) + shares - 1) / shares;
        return Of(anchors, (int)anchor) + nodes.Position!.Place((int)(index - first), (int)(end - first), ref random);
    }

    /// <summary>Reports an anchor that is missing or circular, and a list of places that does not fit its group.</summary>
    public static void Check(NameMap<NodeSpec> groups, Checks checks)
    {
        foreach ((string name, NodeSpec group) in groups)
        {
            if (group.Position is { } position && Anchors(groups, name, position, checks) is { } anchors
                && position.Places is { } places && (long)places * anchors != group.Count)
            {
                string each = position.Around is null ? "" : $" around each of {anchors:N0} nodes";
                checks.Error(group, nameof(group.Count), $"The count is {group.Count:N0}, but the number of places is {places:N0}{each}.", $"Set the count to {(long)places * anchors}, or change the places.");
            }
        }
    }

    /// <summary>How often the layout is repeated; null after a mistake.</summary>
    private static int? Anchors(NameMap<NodeSpec> groups, string name, PositionSpec position, Checks checks)
    {
        if (position.Around is not { } around)
        {
            return 1;
        }

        NodeSpec? anchor = Named(around);
        NodeSpec? outermost = anchor;
        for (int steps = 0; steps < Limits.Nesting && outermost?.Position?.Around is { } next; steps++)
        {
            outermost = Named(next);
        }

        (string Message, string Remedy)? mistake =
            anchor is null ? ($"There is no group {Words.Quote(around)}.", Words.Suggest(around, groups.Names.Where(other => other != name)))
            : anchor.Position is null ? ($"The group {Words.Quote(around)} has no position.", "Give it one.")
            : outermost?.Position?.Around is not null ? ("These groups lie around each other in a circle.", "Place one of them without 'around'.")
            : null;
        if (mistake is var (message, remedy))
        {
            checks.Error(position, nameof(position.Around), message, remedy);
            return null;
        }

        return anchor!.Count;

        NodeSpec? Named(string group) => groups.IndexOf(group) is >= 0 and var index ? groups.Values[index] : null;
    }
}
