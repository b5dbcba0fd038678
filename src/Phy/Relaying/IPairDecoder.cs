using NetSim.Phy.Coding;

namespace NetSim.Phy.Relaying;

/// <param name="Accepted">Whether the XOR word passes the CRC; always true without one.</param>
/// <param name="Settled">Whether the CRC or the code's own checks vouch for it, so that more iterations are needless.</param>
internal readonly record struct PairVerdict(bool Accepted, bool Settled)
{
    public static PairVerdict Of(Crc crc, ReadOnlySpan<byte> xorWord, bool checksHold)
    {
        bool accepted = crc.HoldsForXor(xorWord);
        return new PairVerdict(accepted, accepted && (crc.Bits > 0 || checksHold));
    }
}

/// <summary>
/// Decodes the XOR of two terminals' packets, sent at once with one codec. Its spans hold a finite logarithm for each
/// pair of labels (a, b) of each data symbol s, at s M^2 + a M + b for M points, with any offset for each symbol.
/// It holds scratch space, so it serves one thread, and it carries nothing over from one call to the next.
/// </summary>
internal interface IPairDecoder
{
    /// <param name="likelihoods">What the channel says, without the decoder's earlier output.</param>
    /// <param name="priors">The <paramref name="extrinsic"/> of the last outer iteration; empty in the first. They may be one span.</param>
    /// <param name="payload">The XOR of the two payloads.</param>
    /// <param name="extrinsic">What the code says, as the equalizer's next priors, with 0 for each symbol's likeliest pair. May be empty.</param>
    PairVerdict Decode(ReadOnlySpan<float> likelihoods, ReadOnlySpan<float> priors, Span<byte> payload, Span<float> extrinsic);
}
