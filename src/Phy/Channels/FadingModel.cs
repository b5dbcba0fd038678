using System.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Channels;

/// <summary>When a link's fading is drawn anew.</summary>
internal enum Redraw
{
    Frame,
    Symbol,

    /// <summary>Once for each link and replication. Paths with a Doppler shift go on turning from frame to frame.</summary>
    Never,
}

/// <summary>When a frame is sent.</summary>
/// <param name="StartTick">Tells it from the link's other frames.</param>
/// <param name="StartSeconds">The same instant, for paths that go on turning between frames.</param>
/// <param name="Symbols">How many stretches of <paramref name="SymbolSamples"/> cover it.</param>
internal readonly record struct FrameTiming(long StartTick, double StartSeconds, int Symbols, int SymbolSamples);

/// <summary>What path loss and the sender's offsets add to every path.</summary>
/// <param name="Phase">In radians, at the frame's nominal start.</param>
/// <param name="Delay">In samples.</param>
/// <param name="Shift">In cycles per sample.</param>
internal readonly record struct LinkOffsets(double Amplitude, double Phase = 0, double Delay = 0, double Shift = 0)
{
    public Complex Gain => Phase == 0 ? Amplitude : Complex.FromPolarCoordinates(Amplitude, Phase);
}

/// <summary>The mean power that arrives with one delay, in samples.</summary>
internal readonly record struct ProfileTap(double Delay, double Power);

/// <summary>The statistics of a link's paths at one sample rate. Immutable. Antennas fade independently.</summary>
internal abstract class FadingModel
{
    /// <summary>One path of gain 1.</summary>
    public static FadingModel None { get; } = new TappedDelayLine([new Tap(0, 1, TapKind.Fixed)], Redraw.Never);

    /// <summary>The power-delay profile, by rising delay.</summary>
    public abstract IReadOnlyList<ProfileTap> Profile { get; }

    /// <summary>In samples.</summary>
    public abstract double LeastDelay { get; }

    /// <summary>In samples.</summary>
    public abstract double GreatestDelay { get; }

    public abstract bool WholeSampleDelays { get; }

    /// <summary>The greatest magnitude of a path's frequency shift, in cycles per sample.</summary>
    public abstract double GreatestDoppler { get; }

    public abstract bool RedrawsEverySymbol { get; }

    /// <summary>E[H(f + difference) conj(H(f))], with frequencies in cycles per sample.</summary>
    public virtual Complex FrequencyCorrelation(double difference) =>
        Profile.Aggregate(Complex.Zero, (sum, tap) => sum + (tap.Power * Phasors.Of(-difference * tap.Delay)));

    /// <summary>
    /// E[H(t + lag) conj(H(t))] over its value at 0, for a lag in samples within a frame; where
    /// <see cref="RedrawsEverySymbol"/>, within a symbol.
    /// </summary>
    public abstract Complex TimeCorrelation(double lag);

    /// <param name="link">The same for both directions and for the whole replication.</param>
    public abstract LinkChannel Draw(RandomKey link, int antenna, FrameTiming frame, LinkOffsets offsets);
}
