using System.Numerics;
using MathNet.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Channels;

/// <summary>
/// Rayleigh paths of equal mean power, with delays uniform from 0 to a maximum and Doppler shifts uniform between minus
/// and plus a maximum. All antennas see the same delays and shifts, with gains of their own.
/// </summary>
/// <param name="greatestDelay">In samples.</param>
/// <param name="greatestDoppler">In cycles per sample.</param>
internal sealed class DelayDopplerPaths(int count, double greatestDelay, double greatestDoppler, Redraw redraw, double sampleRate) : FadingModel
{
    private static readonly Purpose Geometry = new("scatterers"), Gains = new("scatterer gains");

    /// <summary>The uniform density, in steps of at most a quarter of a sample.</summary>
    public override IReadOnlyList<ProfileTap> Profile { get; } = Steps(greatestDelay, (int)Math.Clamp(Math.Ceiling(4 * greatestDelay), 1, 4096));

    public override double LeastDelay => 0;

    public override double GreatestDelay => greatestDelay;

    public override bool WholeSampleDelays => greatestDelay == 0;

    public override double GreatestDoppler => greatestDoppler;

    public override bool RedrawsEverySymbol => redraw == Redraw.Symbol;

    public override Complex FrequencyCorrelation(double difference) => Trig.Sinc(difference * greatestDelay) * Phasors.Of(-difference * greatestDelay / 2);

    public override Complex TimeCorrelation(double lag) => Trig.Sinc(2 * greatestDoppler * lag);

    public override LinkChannel Draw(RandomKey link, int antenna, FrameTiming frame, LinkOffsets offsets)
    {
        (long time, double elapsed) = redraw == Redraw.Never ? (0L, frame.StartSeconds * sampleRate) : (frame.StartTick, 0.0);
        RandomStream geometry = link.For(Geometry, 0, time).Stream(), gains = link.For(Gains, antenna, time).Stream();
        Complex common = offsets.Gain / Math.Sqrt(count);
        var paths = new ChannelPath[count];
        for (int path = 0; path < count; path++)
        {
            double delay = greatestDelay * geometry.NextDouble(), shift = greatestDoppler * ((2 * geometry.NextDouble()) - 1);
            Complex gain = RedrawsEverySymbol ? common : common * gains.NextComplexGaussian() * Phasors.Of(shift * elapsed);
            paths[path] = new ChannelPath(gain, delay + offsets.Delay, shift + offsets.Shift);
        }

        if (!RedrawsEverySymbol)
        {
            return new LinkChannel(paths);
        }

        var symbolGains = new Complex[frame.Symbols * count];
        for (int i = 0; i < symbolGains.Length; i++)
        {
            symbolGains[i] = gains.NextComplexGaussian();
        }

        return new LinkChannel(paths, symbolGains, frame.SymbolSamples);
    }

    private static ProfileTap[] Steps(double greatestDelay, int steps) =>
        [.. Enumerable.Range(0, steps).Select(step => new ProfileTap((step + 0.5) * greatestDelay / steps, 1.0 / steps))];
}
