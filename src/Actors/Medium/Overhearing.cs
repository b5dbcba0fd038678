using NetSim.Phy.Air;

namespace NetSim.Actors.Medium;

/// <summary>
/// A receiver may take a frame meant for another node for one of its own senders', and decode it without error. The
/// header then says that it is not its own. As headers travel beside the samples, the frame is told by its payload.
/// </summary>
internal static class Overhearing
{
    private const ulong Polynomial = 0x42F0E1EBA9EA3693;

    /// <summary>A remainder without start value, so that the digest of an XOR is the XOR of the digests.</summary>
    public static ulong Digest(ReadOnlySpan<byte> bits)
    {
        ulong digest = 0;
        foreach (byte bit in bits)
        {
            digest = (digest << 1) ^ ((digest >> 63) * Polynomial) ^ bit;
        }

        return digest;
    }

    public static ulong[] Foreign(Scene scene) =>
        [.. scene.Audible.Where(heard => !heard.IsMeant).SelectMany(heard => heard.Frame.Repetition?.Copies.Select(copy => copy.Original.Digest) ?? [heard.Frame.Digest])];

    /// <summary>Leaves out the accepted words that are a foreign frame, or its XOR with a wanted one.</summary>
    public static Reception Filter(Reception reception) =>
        reception.Foreign is not { } foreign ? reception : reception with { Words = [.. reception.Words.Where(word => !IsForeign(word, reception.Arrivals, foreign))], Foreign = null };

    private static bool IsForeign(DecodedWord word, Arrival[] arrivals, ulong[] foreign)
    {
        if (!word.Accepted)
        {
            return false;
        }

        ulong digest = Digest(word.Payload);
        return word.Sender != DecodedWord.Xor
            ? foreign.Contains(digest) && !arrivals.Any(arrival => arrival.SenderNumber == word.Sender && arrival.Digest == digest)
            : digest != arrivals.Aggregate(0UL, (xor, arrival) => xor ^ arrival.Digest) && (foreign.Contains(digest) || arrivals.Any(arrival => foreign.Contains(digest ^ arrival.Digest)));
    }
}
