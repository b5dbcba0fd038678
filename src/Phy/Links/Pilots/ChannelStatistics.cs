using NetSim.Phy.Channels;

namespace NetSim.Phy.Links.Pilots;

/// <summary>What an estimator may know beforehand: the fading's statistics and the range of the offsets, never their values.</summary>
/// <param name="Profile">Delays in samples and their mean powers, which add up to 1.</param>
internal sealed record ChannelStatistics(IReadOnlyList<ProfileTap> Profile)
{
    public static ChannelStatistics Flat { get; } = Of(FadingModel.None);

    /// <summary>The least timing offset, in samples.</summary>
    public double Earliest { get; init; }

    public double Latest { get; init; }

    /// <summary>The greatest Doppler shift to either side, in cycles per sample.</summary>
    public double Doppler { get; init; }

    /// <summary>The greatest frequency offset to either side, in cycles per sample.</summary>
    public double FrequencyOffset { get; init; }

    public bool RedrawnPerSymbol { get; init; }

    public double LeastDelay => Profile.Min(tap => tap.Delay) + Earliest;

    public double GreatestDelay => Profile.Max(tap => tap.Delay) + Latest;

    public double DelaySpread => GreatestDelay - LeastDelay;

    public bool VariesInTime => Doppler > 0 || FrequencyOffset > 0 || RedrawnPerSymbol;

    /// <param name="earliest">The least timing offset, in samples.</param>
    public static ChannelStatistics Of(FadingModel fading, double earliest = 0, double latest = 0, double frequencyOffset = 0) => new(fading.Profile)
    {
        // A continuous profile comes in steps, within which a path may lie anywhere, as under a timing offset.
        Earliest = earliest + fading.LeastDelay - fading.Profile[0].Delay,
        Latest = latest + fading.GreatestDelay - fading.Profile[^1].Delay,
        Doppler = fading.GreatestDoppler,
        FrequencyOffset = frequencyOffset,
        RedrawnPerSymbol = fading.RedrawsEverySymbol,
    };

    /// <summary>How many delays in the whole range can be told apart.</summary>
    /// <param name="bandwidth">In cycles per sample.</param>
    public int ResolvedDelays(double bandwidth) => (int)Math.Ceiling(DelaySpread * bandwidth) + 1;

    /// <summary>About how many unknowns describe the channel along frequency.</summary>
    public int DelayUnknowns(double bandwidth) => Latest > Earliest ? ResolvedDelays(bandwidth) : Math.Min(ResolvedDelays(bandwidth), Profile.Count);

    /// <summary>About how many unknowns describe it along time, the frequency offset apart.</summary>
    public int TimeUnknowns(int symbols, int symbolSamples) =>
        RedrawnPerSymbol ? symbols : Math.Min(symbols, (int)Math.Ceiling(2 * Doppler * symbols * symbolSamples) + 1);
}
