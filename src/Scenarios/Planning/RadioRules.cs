using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Links have either one stated signal-to-noise ratio or a budget. This refuses the keys of the other.</summary>
internal static class RadioRules
{
    public static void Check(ScenarioSpec spec, GroupPlan[] groups, Checks checks)
    {
        ChannelSpec channel = spec.Channel;
        bool atPacketLevel = groups.Any(group => group.Spec.Receiver.Model != ReceiverModel.Samples);
        if (!groups.Any(group => group.Role is Role.Relay or Role.Terminal))
        {
            GroupRules.RefuseAllBut(spec.Routing, "without relays or terminals", checks);
        }

        if (channel.PathLoss is null)
        {
            const string Where = "without channel.path_loss";
            checks.Refuse(channel, Where, nameof(ChannelSpec.Shadowing), nameof(ChannelSpec.PropagationDelay), nameof(ChannelSpec.AsNoiseBelow));
            checks.Refuse(spec.Routing, Where, nameof(RoutingSpec.MinEsN0), nameof(RoutingSpec.MinSir));
            Array.ForEach(groups, group => checks.Refuse(group.Spec, Where, nameof(NodeSpec.TransmitPower), nameof(NodeSpec.NoiseFigure), nameof(NodeSpec.PowerControl)));
            CheckSignalToNoise(channel, groups, atPacketLevel, checks);
            return;
        }

        checks.Refuse(channel, "together with path_loss, from which every link's signal-to-noise ratio follows", nameof(ChannelSpec.EsN0), nameof(ChannelSpec.EbN0), nameof(ChannelSpec.DownlinkEsN0));
        if (atPacketLevel)
        {
            checks.Error(channel, nameof(ChannelSpec.PathLoss), "The baselines at packet level know nothing of powers.", "Remove this key, or give the receivers 'model: samples'.");
        }

        foreach (GroupPlan group in groups.Where(group => group.Spec.Position is null))
        {
            checks.Error(group.Spec, nameof(NodeSpec.Position), "With channel.path_loss every group needs a position.", "Add, for example, 'position: [0 m, 0 m]'.");
        }
    }

    private static void CheckSignalToNoise(ChannelSpec channel, GroupPlan[] groups, bool atPacketLevel, Checks checks)
    {
        if (channel.EsN0 is not null && channel.EbN0 is not null)
        {
            checks.Error(channel, nameof(ChannelSpec.EbN0), "The signal-to-noise ratio is given twice.", "Keep either esn0 or ebn0.");
        }
        else if (channel.EsN0 is null && channel.EbN0 is null && !atPacketLevel)
        {
            checks.Error(channel, nameof(ChannelSpec.EsN0), "The signal-to-noise ratio is missing.", "Add, for example, 'esn0: 20 dB' or 'ebn0: 10 dB' under channel, or a path_loss.");
        }

        if (groups.All(group => group.Spec.Access.Feedback != Acknowledgements.Real && !group.Spec.Access.Given(nameof(AccessSpec.Acknowledgements))
            && group is not { Role: Role.BaseStation, Spec.Traffic: not null }))
        {
            checks.Refuse(channel, "without acknowledgements", nameof(ChannelSpec.DownlinkEsN0));
        }
    }
}
