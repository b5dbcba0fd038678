using NetSim.Phy.Air;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Medium;

/// <summary>The baselines that work without samples. Their words have no payload: what arrives is intact.</summary>
internal static class PacketLevelReceiver
{
    /// <param name="audible">All frames that may overlap the arrivals, in the order of their starts.</param>
    public static DecodedWord[] Receive(NetworkPlan plan, Listen listen, Arrival[] arrivals, List<Audible> audible)
    {
        HashSet<FrameId> collided = Collided(plan, audible);
        var words = new DecodedWord[arrivals.Length];
        for (int index = 0; index < words.Length; index++)
        {
            Arrival arrival = arrivals[index];
            words[index] = new DecodedWord(arrival.Signature, arrival.SenderNumber, (int)(arrival.Id.Start - listen.Start), [], !collided.Contains(arrival.Id));
        }

        return words;
    }

    /// <summary>Frames collide where they overlap in time on one resource, which for these frames is the signature.</summary>
    private static HashSet<FrameId> Collided(NetworkPlan plan, List<Audible> audible)
    {
        HashSet<FrameId> collided = [];
        if (audible.Count < 2)
        {
            return collided;
        }

        Dictionary<int, (FrameId Id, double End)> lastToEnd = [];
        foreach (Frame frame in audible.Select(heard => heard.Frame).OrderBy(StartOnAir))
        {
            double end = StartOnAir(frame) + plan.Kinds[frame.Kind].Samples;
            bool used = lastToEnd.TryGetValue(frame.Burst.Signature, out (FrameId Id, double End) last);
            if (used && StartOnAir(frame) < last.End)
            {
                collided.Add(frame.Id);
                collided.Add(last.Id);
            }

            if (!used || end > last.End)
            {
                lastToEnd[frame.Burst.Signature] = (frame.Id, end);
            }
        }

        return collided;
    }

    private static double StartOnAir(Frame frame) => frame.Id.Start + frame.Offsets.Delay;
}
