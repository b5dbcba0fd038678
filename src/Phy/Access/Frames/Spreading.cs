namespace NetSim.Phy.Access;

/// <summary>Which sequences there are, and how senders come by them.</summary>
/// <param name="Bands">Sender u uses band u % Bands. Signature s is sequence s / Bands of band s % Bands.</param>
/// <param name="Weighted">Whether the chips are tapered by exp(-pi t^2), with t from -1 to 1 along each side of the tile.</param>
/// <param name="Pool">The sequences of a band, of which a sender picks one for each frame; null if each owns the signature of its number.</param>
/// <param name="IdentityBits">With a pool, the bits in front of the payload that hold the sender's number.</param>
internal sealed record Spreading(SequenceFamily Family, int Bands = 1, bool Weighted = false, int? Pool = null, int IdentityBits = 0)
{
    public int SequencesPerBand(int senders) => Pool ?? Math.Max(1, (senders + Bands - 1) / Bands);

    /// <summary>How many a receiver tests for so many senders.</summary>
    public int Signatures(int senders) => (Pool * Math.Min(Bands, senders)) ?? senders;
}
