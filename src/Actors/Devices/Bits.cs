namespace NetSim.Actors.Devices;

/// <summary>Words with one bit to a byte.</summary>
internal static class Bits
{
    public static void XorInto(Span<byte> target, ReadOnlySpan<byte> bits)
    {
        for (int bit = 0; bit < bits.Length; bit++)
        {
            target[bit] ^= bits[bit];
        }
    }

    public static int Differences(ReadOnlySpan<byte> decoded, ReadOnlySpan<byte> truth)
    {
        int differences = 0;
        for (int bit = decoded.CommonPrefixLength(truth); bit < truth.Length; bit++)
        {
            differences += decoded[bit] ^ truth[bit];
        }

        return differences;
    }
}
