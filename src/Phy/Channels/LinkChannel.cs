using System.Numerics;
using MemoryPack;

namespace NetSim.Phy.Channels;

/// <summary>One propagation path.</summary>
/// <param name="Delay">In samples; may be fractional, and negative for a sender that is early.</param>
/// <param name="Shift">Doppler shift plus frequency offset, in cycles per sample.</param>
internal readonly record struct ChannelPath(Complex Gain, double Delay, double Shift)
{
    /// <summary>The delay as whole samples and a rest in [0, 1). A rest that only the rounding of units has left counts as none.</summary>
    public (int Whole, double Fraction) SplitDelay() =>
        IsWhole(Delay) ? ((int)Math.Round(Delay), 0) : ((int)Math.Floor(Delay), Delay - Math.Floor(Delay));

    public static bool IsWhole(double delay) => Math.Abs(delay - Math.Round(delay)) < 1e-9;
}

/// <summary>
/// All that happens to one frame on its way to one antenna, path loss and the sender's offsets included:
/// y[n] = sum over paths of gain x[n - delay] exp(j 2 pi shift n), with n counted from the frame's nominal start.
/// </summary>
/// <param name="SymbolGains">
/// Only where fading is redrawn for every symbol: the factor on path p during symbol l, at [l * paths + p].
/// </param>
/// <param name="SymbolSamples">The samples for which each of those factors holds.</param>
[MemoryPackable]
internal sealed partial record LinkChannel(ChannelPath[] Paths, Complex[]? SymbolGains = null, int SymbolSamples = 1)
{
    /// <summary>Leaves the signal as it is.</summary>
    public static LinkChannel Ideal { get; } = new([new ChannelPath(Complex.One, 0, 0)]);

    /// <summary>The sum of the paths' powers.</summary>
    [MemoryPackIgnore]
    public double Power
    {
        get
        {
            double power = 0;
            foreach (ChannelPath path in Paths)
            {
                power += (path.Gain.Real * path.Gain.Real) + (path.Gain.Imaginary * path.Gain.Imaginary);
            }

            return power;
        }
    }

    /// <summary>The sum of their powers.</summary>
    public static double PowerOf(LinkChannel[] channels)
    {
        double power = 0;
        foreach (LinkChannel channel in channels)
        {
            power += channel.Power;
        }

        return power;
    }

    /// <summary>A path's gain at the receiver's sample n, without the rotation. The first and last symbols' factors hold outside the frame.</summary>
    public Complex GainAt(int path, int sample) => SymbolGains is null
        ? Paths[path].Gain
        : Paths[path].Gain * SymbolGains[(Math.Clamp(sample / SymbolSamples, 0, (SymbolGains.Length / Paths.Length) - 1) * Paths.Length) + path];

    /// <summary>One past the last of the adjacent paths that have this path's delay, and so form one tap.</summary>
    public int EndOfTap(int first)
    {
        int end = first + 1;
        while (end < Paths.Length && Paths[end].Delay == Paths[first].Delay)
        {
            end++;
        }

        return end;
    }
}
