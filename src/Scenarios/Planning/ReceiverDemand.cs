using System.Reflection;
using NetSim.Phy.Links;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>One way in which a group listens for a kind of frame.</summary>
/// <param name="IsAmplified">Whether a relay may have amplified what it hears.</param>
internal sealed record ReceiverDemand(GroupPlan Group, Hearing Hearing, int Branches, ReceiverRequest Request, bool IsAmplified = false)
{
    private static readonly string[] XorKeys = [nameof(ReceiverSpec.Decoder), nameof(ReceiverSpec.Neighbours), nameof(ReceiverSpec.InnerIterations)];
    private static readonly string[] AllKeys = [.. typeof(ReceiverSpec).GetProperties().Where(key => key.IsDefined(typeof(KeyAttribute))).Select(key => key.Name)];
    private static readonly string[] PlainKeys = KeysRefusedBy((spec, checks) => spec.RefusePlainKeys(checks));
    private static readonly string[] SpreadKeys = KeysRefusedBy((spec, checks) => spec.RefuseSpreadKeys(checks));

    /// <summary>Zero forcing takes no account of the noise, so it has no use for its covariance.</summary>
    public bool IgnoresNoise => Request.Spec.Equalizer == Equalizer.ZeroForcing;

    /// <param name="listens">Those for one kind of frame.</param>
    /// <param name="all">Those for every kind.</param>
    public static ReceiverDemand[] Of(GroupPlan[] groups, StandingListen[] listens, List<StandingListen> all, Checks checks) =>
    [
        .. from listen in listens
           group listen by (listen.Node, listen.Hearing, Branches: listen.Branches.Length) into alike
           let owner = GroupPlan.Containing(groups, alike.Key.Node)
           where alike.Key.Node == owner.FirstNode
           let spec = SpecFor(owner, alike.First(), [.. all.Where(other => other.Node == owner.FirstNode)], checks)
           let request = new ReceiverRequest(spec, alike.Max(listen => Candidates(listen, groups)), alike.All(listen => IsAlwaysSent(listen, groups)), alike.Key.Hearing == Hearing.Xor)
           select new ReceiverDemand(owner, alike.Key.Hearing, alike.Key.Branches, request, alike.Any(listen => LastRepeater(listen, groups)?.Scheme == RelayScheme.AmplifyAndForward)),
    ];

    private static NodeSpec? LastRepeater(StandingListen listen, GroupPlan[] groups) =>
        listen.Branches[^1][0] is { Lanes: [] } turn ? GroupPlan.Containing(groups, turn.Sender).Spec : null;

    private static Turn[] Heard(StandingListen listen) => listen.Own is null ? listen.Sources : [.. listen.Sources, listen.Own];

    private static int Candidates(StandingListen listen, GroupPlan[] groups) => Heard(listen).Sum(turn => !turn.IsAccess ? 1 : turn.Groups.Sum(sensors =>
    {
        GroupPlan first = groups[sensors.Via is [int relays, ..] ? relays : sensors.Destination];
        int shares = first.Spec.Parallel == ParallelRelays.None ? first.Count : 1;
        return (sensors.Count + shares - 1) / shares;
    }));

    private static bool IsAlwaysSent(StandingListen listen, GroupPlan[] groups) =>
        LastRepeater(listen, groups) is not { Scheme: RelayScheme.DecodeAndForward, DirectLink: false }
        && Heard(listen).All(turn => !turn.Echoes && turn.Groups.All(group =>
            group.Spec is { Role: Role.Sensor or Role.Terminal, Traffic.Saturated: true, Access: { Timing: Timing.Slotted, Feedback: Acknowledgements.None, Barring: null } }));

    /// <summary>A group has one receiver section for all its receivers. Each gets it without the keys that are meant for another.</summary>
    private static ReceiverSpec SpecFor(GroupPlan owner, StandingListen listen, StandingListen[] own, Checks checks)
    {
        ReceiverSpec spec = owner.Spec.Receiver;
        if (listen.Hearing == Hearing.Samples)
        {
            WarnOfIdle(spec, AllKeys.Except([nameof(spec.Antennas), nameof(spec.ChannelKnowledge), nameof(spec.Model)]), "does not decode", checks);
            return new ReceiverSpec { ChannelKnowledge = ChannelKnowledge.Perfect };
        }

        static bool IsSpread(StandingListen listen) => listen.Sources[0].Source.Phy.Spreading is not null;
        bool isMixed = own.Any(other => IsSpread(other) != IsSpread(listen));
        List<string> others = !isMixed ? [] : IsSpread(listen) ? [.. PlainKeys] : [.. SpreadKeys];
        if (listen.Hearing != Hearing.Xor && owner.Role == Role.Relay && (isMixed || !IsSpread(listen)))
        {
            others.AddRange(spec.Equalizer == Equalizer.FactorGraph ? [.. XorKeys, nameof(spec.Equalizer)] : XorKeys);
            if (own.All(other => other.Hearing != Hearing.Xor))
            {
                WarnOfIdle(spec, others.Except(isMixed ? PlainKeys.Concat(SpreadKeys).Except(XorKeys) : []), "never decodes an XOR", checks);
            }
        }

        if (others.Count > 0)
        {
            spec = spec with
            {
                Origin = spec.Origin is not { } origin ? null : new SectionOrigin(origin.Place, AllKeys.Where(spec.Given).Except(others).ToDictionary(key => key, key => origin.Of(key)!.Value)),
                Equalizer = others.Contains(nameof(spec.Equalizer)) ? null : spec.Equalizer,
            };
        }

        return listen.Branches.Length == 1 ? spec : spec with { Antennas = spec.Antennas * listen.Branches.Length };
    }

    // These only warn, since a sweep over schemes carries such keys along.
    private static void WarnOfIdle(ReceiverSpec spec, IEnumerable<string> keys, string reason, Checks checks)
    {
        foreach (string key in keys.Where(spec.Given))
        {
            checks.Warn(spec, key, $"This key has no effect where the relay {reason}.", "Remove it, unless a sweep needs it.");
        }
    }

    private static string[] KeysRefusedBy(Action<ReceiverSpec, Checks> refuse)
    {
        var probe = new ReceiverSpec { Origin = new SectionOrigin(default, new Dictionary<string, Place>()) };
        refuse(probe, new Checks());
        return [.. AllKeys.Where(key => !probe.Origin.Applies(key))];
    }
}
