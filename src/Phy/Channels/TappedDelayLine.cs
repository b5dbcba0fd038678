using System.Numerics;
using MathNet.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Channels;

internal enum TapKind
{
    /// <summary>Circular Gaussian.</summary>
    Rayleigh,

    /// <summary>Of constant magnitude and uniform phase.</summary>
    LineOfSight,

    /// <summary>Not random at all.</summary>
    Fixed,
}

/// <param name="Delay">In samples.</param>
/// <param name="Phase">In radians.</param>
/// <param name="Shift">A Doppler shift of the tap's own, in cycles per sample.</param>
internal readonly record struct Tap(double Delay, double Power, TapKind Kind = TapKind.Rayleigh, double Phase = 0, double Shift = 0);

/// <summary>
/// Independent taps at given delays. With a Doppler spread, each Rayleigh tap is a sum of sinusoids, one from each
/// of as many equal sectors of arrival angles, which makes its autocorrelation J0(2 pi fd t). Their gains are Gaussian,
/// except in a tap that is never redrawn: there equal magnitudes give every link the stated power over time.
/// </summary>
internal sealed class TappedDelayLine : FadingModel
{
    public const int Sinusoids = 32;

    /// <summary>The line of sight's Doppler shift over the greatest one, as in 3GPP TR 38.901, section 7.7.2.</summary>
    public const double LineOfSightDoppler = 0.7;

    private static readonly Purpose PerFrame = new("fading"), PerLink = new("lasting fading");

    private readonly Tap[] _taps;
    private readonly Redraw _redraw;
    private readonly double _doppler;
    private readonly double _sampleRate;
    private readonly int _paths;
    private readonly bool _random;

    /// <param name="doppler">The edge of the Jakes spectrum, in cycles per sample.</param>
    /// <param name="sampleRate">In hertz; it matters only for paths that turn and are never redrawn.</param>
    public TappedDelayLine(IEnumerable<Tap> taps, Redraw redraw, double doppler = 0, double sampleRate = 1)
    {
        _taps = [.. taps.OrderBy(tap => tap.Delay)];
        (_redraw, _doppler, _sampleRate) = (redraw, doppler, sampleRate);
        _paths = _taps.Sum(tap => IsSpread(tap) ? Sinusoids : 1);
        _random = _taps.Any(tap => tap.Kind != TapKind.Fixed);
        Profile = [.. _taps.GroupBy(tap => tap.Delay, (delay, same) => new ProfileTap(delay, same.Sum(tap => tap.Power)))];
        WholeSampleDelays = _taps.All(tap => ChannelPath.IsWhole(tap.Delay));
        GreatestDoppler = _taps.Max(tap => Math.Abs(ShiftOf(tap)) + (IsSpread(tap) ? doppler : 0));
        if (redraw == Redraw.Symbol && doppler > 0)
        {
            throw new ArgumentException("Fading cannot both have a Jakes spectrum and be redrawn for every symbol.", nameof(doppler));
        }
    }

    public override IReadOnlyList<ProfileTap> Profile { get; }

    public override double LeastDelay => _taps[0].Delay;

    public override double GreatestDelay => _taps[^1].Delay;

    public override bool WholeSampleDelays { get; }

    public override double GreatestDoppler { get; }

    public override bool RedrawsEverySymbol => _redraw == Redraw.Symbol && _random;

    /// <summary>Rayleigh taps of equal power, one sample apart.</summary>
    public static TappedDelayLine Rayleigh(int taps, Redraw redraw = Redraw.Frame) =>
        new(Enumerable.Range(0, taps).Select(delay => new Tap(delay, 1.0 / taps)), redraw);

    public override Complex TimeCorrelation(double lag) =>
        _taps.Aggregate(Complex.Zero, (sum, tap) =>
            sum + (tap.Power * Phasors.Of(ShiftOf(tap) * lag) * (IsSpread(tap) ? SpecialFunctions.BesselJ(0, 2 * Math.PI * _doppler * Math.Abs(lag)) : 1)))
        / _taps.Sum(tap => tap.Power);

    public override LinkChannel Draw(RandomKey link, int antenna, FrameTiming frame, LinkOffsets offsets)
    {
        bool lasting = _redraw == Redraw.Never, perSymbol = RedrawsEverySymbol;
        RandomStream random = !_random ? default : (lasting ? link.For(PerLink, antenna) : link.For(PerFrame, antenna, frame.StartTick)).Stream();
        double elapsed = lasting ? frame.StartSeconds * _sampleRate : 0;
        Complex common = offsets.Gain;
        var paths = new ChannelPath[_paths];
        int next = 0;
        foreach (Tap tap in _taps)
        {
            bool spread = IsSpread(tap);
            int parts = spread ? Sinusoids : 1;
            for (int part = 0; part < parts; part++)
            {
                double shift = ShiftOf(tap) + (spread ? _doppler * double.CosPi((part + random.NextDouble()) / Sinusoids) : 0);
                Complex gain = perSymbol ? Complex.One : DrawGain(spread && lasting ? TapKind.LineOfSight : tap.Kind, ref random);
                double turns = (tap.Phase / Math.Tau) + (shift * elapsed);
                gain *= common * Math.Sqrt(tap.Power / parts);
                paths[next++] = new ChannelPath(turns == 0 ? gain : gain * Phasors.Of(turns), tap.Delay + offsets.Delay, shift + offsets.Shift);
            }
        }

        if (!perSymbol)
        {
            return new LinkChannel(paths);
        }

        var gains = new Complex[frame.Symbols * _taps.Length];
        for (int i = 0; i < gains.Length; i++)
        {
            gains[i] = DrawGain(_taps[i % _taps.Length].Kind, ref random);
        }

        return new LinkChannel(paths, gains, frame.SymbolSamples);
    }

    private static Complex DrawGain(TapKind kind, ref RandomStream random) => kind switch
    {
        TapKind.Rayleigh => random.NextComplexGaussian(),
        TapKind.LineOfSight => Phasors.Of(random.NextDouble()),
        _ => Complex.One,
    };

    private bool IsSpread(Tap tap) => _doppler > 0 && tap.Kind == TapKind.Rayleigh;

    private double ShiftOf(Tap tap) => tap.Shift + (tap.Kind == TapKind.LineOfSight ? LineOfSightDoppler * _doppler : 0);
}
