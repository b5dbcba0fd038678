using NetSim.Phy.Channels;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Refuses the frames and channels that a relay's scheme cannot work with.</summary>
internal static class RelayRules
{
    private const int MostBranches = 16;
    private const int MostCascadedPaths = 4096;

    /// <summary>Up to this share of the sample rate, a multicarrier signal can be interpolated from its samples.</summary>
    private const double MostOccupancy = 0.75;

    /// <param name="listens">Those for this kind of frame.</param>
    public static void CheckRepeaters(ScenarioSpec spec, FrameKind kind, FadingModel fading, StandingListen[] listens, GroupPlan[] groups, Checks checks)
    {
        foreach (StandingListen listen in listens)
        {
            GroupPlan group = GroupPlan.Containing(groups, listen.Node);
            if (listen.Repeat is not null && Obstacle(spec, kind, fading, listen, group.Spec) is var (problem, remedy))
            {
                checks.Error(group.Spec, nameof(NodeSpec.Scheme), problem, remedy);
            }

            if (listen.Hearing is Hearing.Repeated or Hearing.RepeatedWithOwn && group.Spec.Receiver.ChannelKnowledge == ChannelKnowledge.Perfect)
            {
                int amplifiers = listen.Sources[0].Hearers.Max(hearer => AmplifiersFrom(hearer.Listen));
                int paths = fading.Draw(default, 0, new FrameTiming(0, 0, 1, 1), new LinkOffsets(1)).Paths.Length;
                if (amplifiers > 0 && (fading.GreatestDoppler > 0 || !fading.WholeSampleDelays) && Math.Pow(paths, amplifiers + 1) > MostCascadedPaths)
                {
                    checks.Error(group.Spec.Receiver, nameof(ReceiverSpec.ChannelKnowledge), $"{amplifiers + 1} channels of {paths} paths in a row have more than {MostCascadedPaths} paths to tell.", "Let the receiver estimate the channel, or use fewer paths.");
                }
            }
        }
    }

    /// <summary>Every packet must fit the frames of every node that passes it on.</summary>
    public static void CheckPayloads(GroupPlan[] groups, TurnBuilder sketch, Checks checks)
    {
        foreach (GroupPlan source in groups.Where(group => group.HasRoutes))
        {
            GroupPlan destination = groups[source.Destination];
            GroupPlan[] relays = [.. (source.Via?.Select(index => groups[index]) ?? groups).Where(RouteRules.Forwards)];
            int back = Math.Max(destination.Destination == source.Index ? destination.PacketBits : 0, source.Spec.Access.Feedback == Acknowledgements.Real ? FrameKind.AcknowledgementBits : 0);
            foreach (GroupPlan carrier in source.Spec.Traffic is null ? [] : relays.Append(source))
            {
                CheckFit(carrier, source.PacketBits, $"from {Words.Quote(source.Name)}", checks);
            }

            foreach (GroupPlan carrier in source.Returns && (relays.Length > 0 || source.Role == Role.Terminal) ? relays.Append(destination) : [])
            {
                CheckFit(carrier, back, $"for {Words.Quote(source.Name)}", checks);
            }
        }

        foreach (StandingListen listen in sketch.Listens.Where(listen => listen.Hearing == Hearing.Xor))
        {
            GroupPlan relay = GroupPlan.Containing(groups, listen.Node), neighbour = listen.Sources[0].Source;
            if (relay.Phy.Payload != neighbour.Phy.Payload)
            {
                checks.Error(relay.Phy, nameof(PhySpec.Payload), $"The PLNC relay {Words.Quote(relay.Name)} sends on the XOR of words of {neighbour.Phy.Payload}.", "Give it the payload of its neighbours.");
            }

            if (listen.Sources.Any(turn => turn.Echoes) && neighbour.Phy.Crc == CrcKind.None)
            {
                checks.Warn(neighbour.Phy, nameof(PhySpec.Crc), "In a chain of PLNC relays an undetected error is sent to and fro, and spoils the packets that follow.", "Use a CRC.");
            }
        }

        foreach (GroupPlan relay in groups.Where(group => group.Spec.Scheme is RelayScheme.Xor or RelayScheme.Plnc))
        {
            if (sketch.Turns.Where(turn => turn.Sender == relay.FirstNode).ToArray() is { Length: > 0 } turns && turns.All(turn => turn.Lanes.Length == 1))
            {
                checks.Warn(relay.Spec, nameof(NodeSpec.Scheme), "This relay only decodes and forwards: no route crosses it in both directions between two nodes that take turns.", "Terminals must name each other and the same relays in reverse; sensors need a relay before this one, and acknowledgements or commands.");
            }
        }
    }

    private static void CheckFit(GroupPlan carrier, int bits, string whose, Checks checks)
    {
        if (bits > carrier.Phy.Payload.Bits)
        {
            checks.Error(carrier.Phy, nameof(PhySpec.Payload), $"Packets {whose} have {bits} bits, which do not fit the frames of {Words.Quote(carrier.Name)}.", $"Give that group a payload of at least {bits} bit.");
        }
    }

    private static int AmplifiersFrom(StandingListen listen) => listen.Hearing == Hearing.Samples ? 1 + AmplifiersFrom(listen.Repeat!.Hearers[0].Listen) : 0;

    private static (string Problem, string Remedy)? Obstacle(ScenarioSpec spec, FrameKind kind, FadingModel fading, StandingListen listen, NodeSpec relay)
    {
        string scheme = Words.Of(relay.Scheme);
        bool amplifies = relay.Scheme == RelayScheme.AmplifyAndForward, wholeDelays = kind.Offsets.WholeSampleDelays && fading.WholeSampleDelays && !spec.Channel.Delays;
        if (relay.Parallel == ParallelRelays.Combining && relay.Count > MostBranches)
        {
            return ($"At most {MostBranches} relays can be combined.", "Use fewer, or selection.");
        }

        if (kind.Phy!.Spreading is not null && (!amplifies || listen.Sources.Length > 1))
        {
            return ("Spread frames can pass parallel relays, or one with a direct link, only under amplify-and-forward, and only one way at a time.", "Remove the spreading, or use a single decode-and-forward relay.");
        }

        if (listen.Sources.Length > 1 && kind.Phy.Mapping.Differential)
        {
            return ("A terminal cannot remove its own signal from differential frames, as it knows no channel.", "Choose bpsk or qpsk, or another scheme.");
        }

        if (listen.Hearing == Hearing.Samples && relay.Receiver.Antennas > 1)
        {
            return ($"A relay under {scheme} has one antenna.", "Remove receiver.antennas.");
        }

        if (listen.Hearing == Hearing.Samples && fading.RedrawsEverySymbol)
        {
            return ($"Fading that is redrawn for every symbol cannot be followed through {scheme}.", "Use 'redraw: frame'.");
        }

        if (amplifies && !wholeDelays && kind.Waveform is { FftSize: > 1 } waveform && waveform.Subcarriers > MostOccupancy * waveform.FftSize)
        {
            return ("An amplifying relay has only samples, and delays between them need a guard band.", $"Give the waveform an fft_size of at least {Math.Ceiling(waveform.Subcarriers / MostOccupancy)}, or keep all delays to whole samples.");
        }

        return relay.Scheme == RelayScheme.ComputeAndForward ? ObstacleToComputing(kind, fading, listen, relay, wholeDelays) : null;
    }

    private static (string Problem, string Remedy)? ObstacleToComputing(FrameKind kind, FadingModel fading, StandingListen listen, NodeSpec relay, bool wholeDelays) =>
        relay.Parallel != ParallelRelays.None ? ("Senders can align their phases for only one compute-and-forward relay.", "Remove 'parallel'.")
        : relay.Receiver.ChannelKnowledge != ChannelKnowledge.Perfect ? ("Compute-and-forward needs the true channels, at the relay and at the senders.", "Give the relay 'receiver: { channel_knowledge: perfect }'.")
        : listen.Sources[0] is { IsAccess: true } access && access.Groups.Sum(group => group.Count) > 2 * relay.Count ? ("A compute-and-forward relay serves at most two sensors.", "Use fewer, or more relays.")
        : !wholeDelays || fading.GreatestDelay != 0 || kind.Offsets != OffsetRange.None || !kind.FitsGrid(fading) || kind.Phy!.Mapping.Differential
            ? ("Compute-and-forward needs coherent modulation on an orthogonal waveform, and a flat channel without delays or frequency offsets.", "Use single-carrier or cp-ofdm, one tap, no offsets and 'propagation_delay: false'.")
        : null;
}
