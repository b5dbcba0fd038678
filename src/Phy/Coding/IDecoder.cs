namespace NetSim.Phy.Coding;

/// <summary>
/// Decodes one word at a time from log-likelihood ratios ln(P(0) / P(1)). It holds scratch space, so it serves one
/// thread, and it carries nothing over from one word to the next.
/// </summary>
internal interface IDecoder
{
    /// <summary>Whether the last decision met every parity check. Only LDPC decoders can tell; the others say no.</summary>
    bool Converged => false;

    void Decode(ReadOnlySpan<float> llrs, Span<byte> data);

    /// <summary>Also gives what the code adds to the knowledge of each coded bit: its posterior ratio less its input.</summary>
    void Decode(ReadOnlySpan<float> llrs, Span<byte> data, Span<float> extrinsic);
}
