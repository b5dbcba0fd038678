using Akka.Actor;
using MemoryPack;
using NetSim.Actors.Medium;
using NetSim.Actors.Runs;
using NetSim.Phy.Air;
using NetSim.Phy.Numerics;

namespace NetSim.Actors.Detection;

/// <summary>Samples for a detector, and nothing else of the truth.</summary>
[MemoryPackable]
internal readonly partial record struct DetectionJob(Listen Listen, Observation Observation);

/// <summary>Asks for the words in some observations, whose buffers pass to the detector.</summary>
/// <param name="Ticket">Comes back with the answer.</param>
internal sealed record Detect(Replication Replication, long Ticket, DetectionJob[] Jobs);

/// <param name="Words">For each job, in their order.</param>
[MemoryPackable]
internal sealed partial record Detected(long Ticket, DecodedWord[][] Words);

/// <summary>A member of the detector pool. It keeps no state, so any member can take any listener's samples.</summary>
internal sealed class DetectorActor : UntypedActor
{
    /// <summary>Spare members keep a short job from waiting behind a long one while a thread is idle.</summary>
    private const int MembersPerThread = 4;

    public static Props Pool(int threads) => EngineDispatcher.Props(() => new DetectorActor())
        .WithRouter(new Akka.Routing.SmallestMailboxPool(MembersPerThread * threads).WithSupervisorStrategy(EngineActor.Escalation));

    protected override void OnReceive(object message)
    {
        Detect detect = message as Detect ?? throw new UnexpectedMessageException(message);
        var words = new DecodedWord[detect.Jobs.Length][];
        for (int index = 0; index < words.Length; index++)
        {
            (Listen listen, Observation observation) = detect.Jobs[index];
            words[index] = detect.Replication.Receivers.Receive(listen, observation);
            foreach (ComplexBuffer antenna in observation.Antennas)
            {
                antenna.Release();
            }
        }

        Sender.Tell(new Detected(detect.Ticket, words));
    }
}
