using NetSim.Actors.Medium;
using NetSim.Phy.Channels;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Devices;

/// <summary>Opportunistic relaying: of parallel relays, the one whose weaker hop is strongest at this moment forwards.</summary>
internal static class RelaySelection
{
    /// <summary>Every rival is told the same channels, and so comes to the same answer.</summary>
    /// <param name="start">When the chosen one will send.</param>
    public static Turn Best(Drop drop, StandingListen listen, Arrival[] arrivals, long start)
    {
        Turn source = listen.Sources[0];
        return listen.Rivals.MaxBy(rival => Math.Min(
            arrivals.Min(arrival => EsN0(drop, source, arrival.Id, rival.Sender, listen.Receiver.Antennas)),
            EsN0(drop, rival, new FrameId(rival.Sender, FrameId.Scheduled, start), rival.Hearers[0].Listen.Node, rival.Hearers[0].Listen.Receiver.Antennas)))!;
    }

    private static double EsN0(Drop drop, Turn turn, FrameId frame, int listener, int antennas) =>
        drop.EsN0(turn.Kind, frame.Sender, listener) * drop.PowerShare(turn, frame.Sender)
        * Enumerable.Range(0, antennas).Select(antenna => LinkChannels.Draw(drop, turn.Kind, frame, listener, antenna, new LinkOffsets(1))).Sum(LinkChannels.Power);
}
