using NetSim.Phy.Air;

namespace NetSim.Phy.Links;

/// <summary>A receiver of frames without spreading, with what relays and combiners need beyond words.</summary>
internal interface IPlainReceiver : IReceiver
{
    /// <param name="known">Frames that are in the observation and whose content is known. They are subtracted and not reported.</param>
    DecodedWord[] Receive(Observation observation, ReadOnlySpan<Burst> known);

    /// <summary>
    /// ln(P(0) / P(1)) for each bit that one sender sent, before decoding. Those from observations with independent
    /// noise may be added. Returns false, and zeros, if the sender is not found.
    /// </summary>
    bool TryDemap(Observation observation, int sender, ReadOnlySpan<Burst> known, Span<float> llrs);
}
