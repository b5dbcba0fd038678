using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Analysis;
using NetSim.Scenarios.Keys;
using NetSim.Scenarios.Waveforms;

namespace NetSim.Results.Waveforms;

/// <summary>All that is shown of one waveform. Times are in symbols of one over the spacing, and frequencies in spacings.</summary>
/// <param name="Spectrum">Against the distance from the band's centre.</param>
/// <param name="Ambiguity">At [delay, shift], in steps of one over <see cref="PulseShapes.Steps"/>.</param>
internal sealed record WaveformCurves(
    WaveformDesign Design,
    (double Frequency, double Density)[] Spectrum,
    double[,] Ambiguity,
    (double Offset, Interference Interference)[] ByTiming,
    (double Offset, Interference Interference)[] ByFrequency)
{
    public const int Delays = 2, Shifts = 3;

    /// <summary>Single precision leaves nothing to tell beyond these decibels.</summary>
    public const double Range = 120;

    private const int OffsetSteps = 100, DefaultSymbols = 15, MostSymbols = 63;

    /// <summary>The share of the power, in decibels, that lies more than one spacing beyond the band's edges and within the spectrum shown.</summary>
    public double OutOfBand => Decibels(Spectrum.Where(point => Math.Abs(point.Frequency) > (Design.Subcarriers / 2.0) + 1).Sum(point => point.Density) / (PulseShapes.Steps * Design.Subcarriers));

    public static double Decibels(double power) => Math.Max(-Range, 10 * Math.Log10(power));

    public static WaveformCurves Of(WaveformSpec spec, CancellationToken cancellation)
    {
        WaveformDesign design = spec.Design(new Checks()) ?? throw new ArgumentException("The waveform has errors.", nameof(spec));
        int symbols = Math.Min(spec.Symbols ?? DefaultSymbols, MostSymbols) * (design.IsRealValued ? 2 : 1);

        // Enough to keep the spectrum's images far from what is shown of it, also for a few sub-carriers.
        var shapes = new PulseShapes(spec.Oversampled(PulseShapes.Steps * (int)Math.Ceiling(16.0 / design.FftSize)), symbols);

        // Unless the frame's length is given, the point in its middle has all the neighbours that its pulse can reach.
        int reach = design switch { Fbmc bank => (bank.PulseSamples / bank.SymbolSamples) + 2, SingleCarrier single => single.Reach + 1, _ => 0 };
        IWaveform waveform = design.Create(spec.Symbols is null ? Math.Max(DefaultSymbols, (2 * reach) + 1) : symbols);
        return new WaveformCurves(
            design,
            shapes.Spectrum(margin: Math.Clamp(design.Subcarriers / 2, design.Subcarriers == 1 ? 2 : 16, 64)),
            shapes.Ambiguity(Delays, Shifts),
            Sweep(-OffsetSteps / 2, offset => Interference.At(waveform, offset, 0)),
            Sweep(0, offset => Interference.At(waveform, 0, offset)));

        (double, Interference)[] Sweep(int first, Func<double, Interference> measure) =>
        [
            .. Enumerable.Range(first, (OffsetSteps / 2) + 1 - first).Select(step =>
            {
                cancellation.ThrowIfCancellationRequested();
                Interference found = measure((double)step / OffsetSteps);
                return ((double)step / OffsetSteps, found with { Sir = Math.Clamp(found.Sir, -Range, Range) });
            }),
        ];
    }
}
