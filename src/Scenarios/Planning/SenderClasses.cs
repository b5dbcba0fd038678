using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Sorts the groups that build frames by their kind of frame.</summary>
internal static class SenderClasses
{
    /// <summary>
    /// Sensors with one phy and timing share a kind. Other groups have one each, with only the pilots that their own
    /// receivers need, unless a relay hears two of them at once: those must share code, interleaver and pilots.
    /// </summary>
    public static GroupPlan[][] Of(GroupPlan[] groups, TurnBuilder sketch, Checks checks)
    {
        int[] classes = [.. groups.Select(group => group.Leader)];
        foreach (StandingListen listen in sketch.Listens.Where(listen => listen.Sources.Length == 2))
        {
            (GroupPlan one, GroupPlan other, GroupPlan relay) = (listen.Sources[0].Source, listen.Sources[1].Source, GroupPlan.Containing(groups, listen.Node));
            if (one.Phy != other.Phy)
            {
                checks.Error(relay.Spec, nameof(NodeSpec.Scheme), $"{Words.Quote(one.Name)} and {Words.Quote(other.Name)} may send to this relay at once, but their phy differs.", "Give both the same, or choose xor or decode-and-forward.");
            }

            (int kept, int merged) = (classes[one.Index], classes[other.Index]);
            classes.AsSpan().Replace(merged, kept);
        }

        HashSet<int> sending = [.. sketch.Turns.SelectMany(turn => turn.Groups).Select(group => group.Index)];
        return [.. groups.Where(group => sending.Contains(group.Index)).GroupBy(group => classes[group.Index]).Select(alike => alike.ToArray())];
    }
}
