using System.Reflection;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Numbers the node groups, resolves their destinations, and refuses keys that do not go with their roles.</summary>
internal static class GroupRules
{
    public static GroupPlan[] Resolve(ScenarioSpec spec, Checks checks)
    {
        var groups = new GroupPlan[spec.Nodes.Count];
        long nodes = 0;
        for (int index = 0; index < groups.Length; index++)
        {
            (string name, NodeSpec node) = spec.Nodes[index];
            groups[index] = new GroupPlan(index, name, node, (int)nodes, node.Role == Role.Sensor ? DestinationOf(node, spec.Nodes, checks) : -1);
            nodes += node.Count;
            if (nodes > Limits.Devices)
            {
                checks.Error(node, nameof(NodeSpec.Count), $"A scenario holds at most {Limits.Devices:N0} nodes in all.", "Use fewer.");
                return [];
            }
        }

        foreach (GroupPlan group in groups)
        {
            CheckRole(group, groups, checks);
        }

        if (!groups.Any(group => group.Spec.Role is Role.Sensor or Role.Terminal))
        {
            checks.Error(spec, nameof(ScenarioSpec.Nodes), "No node sends anything.", "Add a group with 'role: sensor'.");
        }

        return groups;
    }

    /// <summary>Refuses every key of a section but those named.</summary>
    public static void RefuseAllBut(Spec section, string where, Checks checks, params string[] kept) =>
        checks.Refuse(section, where, [.. section.GetType().GetProperties().Where(key => key.IsDefined(typeof(KeyAttribute))).Select(key => key.Name).Except(kept)]);

    private static int DestinationOf(NodeSpec sensor, NameMap<NodeSpec> nodes, Checks checks)
    {
        string[] stations = [.. nodes.Where(node => node.Value.Role == Role.BaseStation).Select(node => node.Name)];
        string? name = sensor.To ?? (stations.Length == 1 ? stations[0] : null);
        int index = name is null ? -1 : nodes.IndexOf(name);
        if (index >= 0 && nodes[index].Value.Role == Role.BaseStation)
        {
            return index;
        }

        string problem = name is null ? "The sensors have no destination." : index < 0 ? $"No group is named {Words.Quote(name)}." : $"{Words.Quote(name)} is not a base station.";
        checks.Error(sensor, nameof(NodeSpec.To), problem, stations.Length == 0 ? "Add a group with 'role: base-station'." : Words.Suggest(name ?? "", stations));
        return -1;
    }

    private static void CheckRole(GroupPlan group, GroupPlan[] groups, Checks checks)
    {
        NodeSpec node = group.Spec;
        switch (node.Role)
        {
            case Role.Sensor:
                checks.Refuse(node, "to a sensor", nameof(NodeSpec.Receiver));
                if (node.Traffic is null)
                {
                    checks.Error(node, nameof(NodeSpec.Traffic), "The sensors have nothing to send.", "Add, for example, 'traffic: { model: poisson, mean_interval: 10 s }'.");
                }

                if (group.Destination >= 0)
                {
                    CheckAccess(node, groups[group.Destination].Spec.Receiver.Model, checks);
                }

                break;
            case Role.BaseStation:
                checks.Refuse(node, "to a base station", nameof(NodeSpec.To), nameof(NodeSpec.Traffic), nameof(NodeSpec.Access), nameof(NodeSpec.Clock), nameof(NodeSpec.Offsets), nameof(NodeSpec.Consumption), nameof(NodeSpec.Phy), nameof(NodeSpec.Gain));
                CheckReceiver(node.Receiver, groups.First(other => other.Spec.Role == Role.BaseStation).Spec.Receiver.Model, checks);
                break;
            default:
                checks.Error(node, nameof(NodeSpec.Role), $"This version cannot simulate a {Words.Of(node.Role)}.", "Use sensor or base-station.");
                break;
        }
    }

    private static void CheckReceiver(ReceiverSpec receiver, ReceiverModel modelOfFirstStation, Checks checks)
    {
        if (receiver.Model != modelOfFirstStation)
        {
            checks.Error(receiver, nameof(ReceiverSpec.Model), "Base stations with different models cannot share a scenario.", "Give them all the same, and sweep it to compare.");
        }

        if (receiver.Model != ReceiverModel.LteRandomAccess)
        {
            checks.Refuse(receiver, $"to the model {Words.Of(receiver.Model)}", nameof(ReceiverSpec.Lte));
        }

        if (receiver.Model != ReceiverModel.Samples)
        {
            RefuseAllBut(receiver, $"to the model {Words.Of(receiver.Model)}", checks, nameof(ReceiverSpec.Model), nameof(ReceiverSpec.Lte));
        }
    }

    private static void CheckAccess(NodeSpec sensor, ReceiverModel model, Checks checks)
    {
        AccessSpec access = sensor.Access;
        if (model == ReceiverModel.LteRandomAccess)
        {
            const string Where = "to LTE random access, whose parameters are under the station's receiver.lte";
            RefuseAllBut(access, Where, checks, nameof(AccessSpec.Queue), nameof(AccessSpec.Barring));
            checks.Refuse(sensor, Where, nameof(NodeSpec.Clock), nameof(NodeSpec.Offsets), nameof(NodeSpec.Gain));
        }
        else if (access.Feedback == Acknowledgements.None && access.Retries > 0)
        {
            checks.Error(access, nameof(AccessSpec.Acknowledgements), "Without acknowledgements a sensor cannot know when to retry.", "Use real or ideal, or set retries to 0.");
        }
        else if (access.Feedback == Acknowledgements.None && !access.Given(nameof(AccessSpec.Retries)))
        {
            // With 'retries: 0' these may stay, so that a sweep over the retries can start at none.
            checks.Refuse(access, "without retries", nameof(AccessSpec.Timeout), nameof(AccessSpec.Backoff));
        }
    }
}
