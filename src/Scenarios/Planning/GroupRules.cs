using System.Reflection;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Numbers the node groups, resolves their destinations, and refuses keys that do not go with their roles.</summary>
internal static class GroupRules
{
    /// <summary>Each has turns and receivers of its own, and the schedule compares them in pairs.</summary>
    private const int MostScheduled = 5000;

    public static GroupPlan[] Resolve(ScenarioSpec spec, Checks checks)
    {
        var groups = new GroupPlan[spec.Nodes.Count];
        long nodes = 0;
        for (int index = 0; index < groups.Length; index++)
        {
            (string name, NodeSpec node) = spec.Nodes[index];
            groups[index] = new GroupPlan(index, name, node, node.Phy ?? spec.Phy, (int)nodes, -1);
            if (node.Role == Role.Sensor)
            {
                GroupPlan own = groups[index];
                groups[index] = own with { Leader = groups.First(other => other.Role == Role.Sensor && other.Spec.Access.Timing == node.Access.Timing && other.Phy == own.Phy).Index };
            }

            nodes += node.Count;
            if (nodes > Limits.Devices)
            {
                checks.Error(node, nameof(NodeSpec.Count), $"A scenario holds at most {Limits.Devices:N0} nodes in all.", "Use fewer.");
                return [];
            }
        }

        if (groups.Where(group => group.Role is Role.Relay or Role.Terminal).ToArray() is var scheduled && scheduled.Sum(group => group.Count) > MostScheduled)
        {
            checks.Error(scheduled.MaxBy(group => group.Count)!.Spec, nameof(NodeSpec.Count), $"A schedule holds at most {MostScheduled:N0} relays and terminals.", "Use fewer, or make the terminals sensors, which share one phase.");
            return [];
        }

        RouteRules.Resolve(spec, groups, checks);
        foreach (GroupPlan group in groups)
        {
            CheckRole(group, groups, checks);
        }

        RadioRules.Check(spec, groups, checks);
        if (!groups.Any(group => group.Role == Role.Sensor || group.Spec.Traffic is not null))
        {
            checks.Error(spec, nameof(ScenarioSpec.Nodes), "No node sends anything.", "Add a group with 'role: sensor'.");
        }

        return groups;
    }

    /// <summary>Refuses every key of a section but those named.</summary>
    public static void RefuseAllBut(Spec section, string where, Checks checks, params string[] kept) =>
        checks.Refuse(section, where, [.. section.GetType().GetProperties().Where(key => key.IsDefined(typeof(KeyAttribute))).Select(key => key.Name).Except(kept)]);

    private static void CheckRole(GroupPlan group, GroupPlan[] groups, Checks checks)
    {
        NodeSpec node = group.Spec;
        if (node.Role != Role.Relay)
        {
            checks.Refuse(node, "to any node but a relay", nameof(NodeSpec.Scheme), nameof(NodeSpec.Parallel), nameof(NodeSpec.DirectLink), nameof(NodeSpec.Amplification));
        }

        if (node.Role != Role.Sensor)
        {
            RefuseAllBut(node.Access, "to any node but a sensor: the others send when the schedule says, and once", checks, nameof(AccessSpec.Queue));
            CheckReceiver(node.Receiver, groups.First(other => other.Role != Role.Sensor).Spec.Receiver.Model, checks);
        }

        CheckScheduled(group, groups, checks);
        switch (node.Role)
        {
            case Role.Sensor:
                checks.Refuse(node, "to a sensor", nameof(NodeSpec.Receiver), nameof(NodeSpec.PacketSize));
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
                CheckStation(group, groups, checks);
                break;
            case Role.Relay:
                CheckRelay(node, checks);
                break;
            case Role.Terminal when group.Destination < 0:
                checks.Refuse(node, "to a terminal without a destination", nameof(NodeSpec.Via), nameof(NodeSpec.PacketSize));
                break;
        }
    }

    private static void CheckStation(GroupPlan group, GroupPlan[] groups, Checks checks)
    {
        NodeSpec node = group.Spec;
        checks.Refuse(node, "to a base station", nameof(NodeSpec.Via), nameof(NodeSpec.Clock), nameof(NodeSpec.Offsets));
        if (node.Traffic is null)
        {
            checks.Refuse(node, "to a base station without traffic", nameof(NodeSpec.To), nameof(NodeSpec.PacketSize));
        }
        else if (node.Traffic.Saturated && group.Destination >= 0 && groups[group.Destination].Role == Role.Sensor)
        {
            checks.Error(node, nameof(NodeSpec.Traffic), "Commands to sensors cannot be saturated, as nothing limits the sensors' downlink.", "Use a model with a rate, such as poisson.");
        }

        if (node.Traffic is null && groups.All(other => other.Role is Role.Sensor or Role.BaseStation))
        {
            checks.Refuse(node, "to a base station without traffic or relays", nameof(NodeSpec.Access), nameof(NodeSpec.Consumption), nameof(NodeSpec.Phy), nameof(NodeSpec.Gain));
        }
    }

    private static void CheckRelay(NodeSpec node, Checks checks)
    {
        checks.Refuse(node, "to a relay, which serves the routes that others name", nameof(NodeSpec.To), nameof(NodeSpec.Via), nameof(NodeSpec.Traffic), nameof(NodeSpec.PacketSize));
        if (node.Scheme != RelayScheme.AmplifyAndForward)
        {
            checks.Refuse(node, "to a relay that does not amplify", nameof(NodeSpec.Amplification));
        }

        if (node is { Scheme: RelayScheme.Xor or RelayScheme.Plnc, Cooperates: true })
        {
            checks.Error(node, nameof(NodeSpec.Scheme), $"Relays under {Words.Of(node.Scheme)} can neither work in parallel nor have a direct link.", "Choose decode-and-forward or amplify-and-forward, or remove those keys.");
        }
        else if (node.Repeats)
        {
            checks.Refuse(node, "to a relay that repeats frames as they come", nameof(NodeSpec.Phy), nameof(NodeSpec.Access));
        }
    }

    private static void CheckScheduled(GroupPlan group, GroupPlan[] groups, Checks checks)
    {
        if (groups.FirstOrDefault(other => other.Role is Role.Relay or Role.Terminal || other is { Role: Role.BaseStation, Spec.Traffic: not null }) is not { } scheduled)
        {
            return;
        }

        if (group.Role != Role.Sensor && group.Spec.Receiver.Model != ReceiverModel.Samples)
        {
            checks.Error(group.Spec.Receiver, nameof(ReceiverSpec.Model), "The baselines at packet level cannot share a scenario with relays, terminals or commands.", "Use the model samples.");
        }

        if (group.Role == Role.Sensor && group.Spec.Access.Timing != Timing.Slotted && groups.Any(other => other.Role is Role.Relay or Role.Terminal))
        {
            checks.Error(group.Spec.Access, nameof(AccessSpec.Timing), $"Sensors must keep to their phase of the schedule that they share with {Words.Quote(scheduled.Name)}.", "Use slotted timing.");
        }
    }

    private static void CheckReceiver(ReceiverSpec receiver, ReceiverModel modelOfFirstStation, Checks checks)
    {
        if (receiver.Model != modelOfFirstStation)
        {
            checks.Error(receiver, nameof(ReceiverSpec.Model), "Receivers with different models cannot share a scenario.", "Give them all the same, and sweep it to compare.");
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
