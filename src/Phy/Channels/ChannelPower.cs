namespace NetSim.Phy.Channels;

/// <summary><see cref="LinkChannel.Power"/> without an enumerator on the heap.</summary>
internal static class ChannelPower
{
    public static double Of(LinkChannel channel)
    {
        double power = 0;
        foreach (ChannelPath path in channel.Paths)
        {
            power += (path.Gain.Real * path.Gain.Real) + (path.Gain.Imaginary * path.Gain.Imaginary);
        }

        return power;
    }

    /// <summary>The sum over the antennas.</summary>
    public static double Of(ReadOnlySpan<LinkChannel> channels)
    {
        double power = 0;
        foreach (LinkChannel channel in channels)
        {
            power += Of(channel);
        }

        return power;
    }
}
