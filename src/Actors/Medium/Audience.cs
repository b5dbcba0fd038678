using NetSim.Actors.Devices;
using NetSim.Scenarios.Planning;

namespace NetSim.Actors.Medium;

/// <summary>Decides what the channel of each partition needs of a frame.</summary>
internal sealed class Audience(Drop drop, int partitions)
{
    private readonly ILookup<int, int> _listeners = drop.StandingListens.Select(listen => listen.Node).Distinct().ToLookup(node => drop.PartitionOf(node, partitions));
    private readonly double _noiseBelow = drop.Plan.Spec.Channel.AsNoiseBelow.Linear;

    /// <summary>The frames that are heard there. Those that count as noise for every listener go without their symbols.</summary>
    public Frame[] Select(List<Frame> frames, int partition) => partitions == 1 ? [.. frames] : HeardIn(frames, partition);

    private Frame[] HeardIn(List<Frame> frames, int partition) => [.. frames.Select(frame => For(frame, partition)).OfType<Frame>()];

    private Frame? For(Frame frame, int partition)
    {
        if (frame.Turn == Frame.OnDownlink)
        {
            return drop.PartitionOf(frame.Id.Addressee, partitions) == partition ? frame : null;
        }

        Turn turn = drop.Turns[frame.Turn];
        Frame? faint = null;
        foreach (int listener in _listeners[partition].Where(listener => drop.Reaches(turn, listener)))
        {
            if (drop.Budget is null || turn.IsHeardBy(listener) || drop.EsN0(turn.Kind, frame.Id.Sender, listener) * frame.Power >= _noiseBelow)
            {
                return frame;
            }

            faint ??= frame with { Headers = [], Burst = Transmitter.OnResource(frame.Burst.Signature), Repetition = frame.Repetition is null ? null : frame.Repetition with { Copies = [] } };
        }

        return faint;
    }
}
