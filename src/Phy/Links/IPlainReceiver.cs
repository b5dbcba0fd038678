using NetSim.Phy.Air;

namespace NetSim.Phy.Links;

/// <summary>A receiver of frames without spreading, which can also subtract frames that it knows.</summary>
internal interface IPlainReceiver : IReceiver
{
    DecodedWord[] IReceiver.Receive(Observation observation) => Receive(observation, []);

    /// <param name="known">Frames that are in the observation and whose content is known. They are subtracted and not reported.</param>
    DecodedWord[] Receive(Observation observation, ReadOnlySpan<Burst> known) => Attempt.ToWords(Decode(observation, known));

    /// <summary>The same in the receiver's own storage, which the next call overwrites.</summary>
    ReadOnlySpan<Attempt> Decode(Observation observation, ReadOnlySpan<Burst> known);
}
