namespace NetSim.Phy.Waveforms;

/// <summary>The sub-carriers of a waveform.</summary>
/// <param name="Subcarriers">How many are in use: those from 0 on, sub-carrier k lying k spacings above the carrier.</param>
/// <param name="FftSize">The sample rate over the spacing.</param>
/// <param name="Spacing">In hertz; the symbol rate of a single carrier.</param>
internal readonly record struct Numerology(int Subcarriers, int FftSize, double Spacing);

/// <summary>A waveform's configuration, for frames of any length. Immutable.</summary>
internal abstract class WaveformDesign
{
    private const int GreatestFrame = 1 << 26;

    protected WaveformDesign(Numerology numerology)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(numerology.Subcarriers);
        ArgumentOutOfRangeException.ThrowIfLessThan(numerology.FftSize, numerology.Subcarriers);
        (Subcarriers, FftSize, Spacing) = numerology;
    }

    /// <summary>What messages call it.</summary>
    public abstract string Name { get; }

    /// <inheritdoc cref="IWaveform.Subcarriers"/>
    public int Subcarriers { get; }

    /// <inheritdoc cref="IWaveform.CoreSamples"/>
    public int FftSize { get; }

    /// <summary>In hertz; the symbol rate of a single carrier.</summary>
    public double Spacing { get; }

    /// <summary>In hertz.</summary>
    public double SampleRate => FftSize * Spacing;

    /// <summary>In hertz: the sub-carriers times their spacing, without roll-off.</summary>
    public double Bandwidth => Subcarriers * Spacing;

    /// <inheritdoc cref="IWaveform.IsRealValued"/>
    public virtual bool IsRealValued => false;

    /// <inheritdoc cref="IWaveform.SymbolSamples"/>
    public abstract int SymbolSamples { get; }

    /// <summary>The cyclic prefix or the zero padding: the delay that it absorbs.</summary>
    public virtual int PrefixSamples => 0;

    /// <summary>Whether the receiver takes each symbol from a stretch of time of its own, so that fading can be redrawn for each.</summary>
    public virtual bool HasSeparateSymbols => true;

    /// <summary>After how many sub-carriers their envelopes repeat.</summary>
    public virtual int DistinctEnvelopes => 1;

    /// <summary>Why there can be no frame of this many grid points along time; null if there can.</summary>
    public string? Refusal(int symbols) =>
        symbols < 1 ? $"a frame of {Name} needs at least one symbol"
        : (long)symbols * Math.Max(SymbolSamples, Subcarriers) > GreatestFrame
            ? $"a frame of {symbols} symbols of {Name} is too long; at most {GreatestFrame / Math.Max(SymbolSamples, Subcarriers)} fit"
        : null;

    /// <param name="symbols">Grid points along time.</param>
    public IWaveform Create(int symbols) => Refusal(symbols) is { } reason ? throw new ArgumentException(reason, nameof(symbols)) : Build(symbols);

    protected abstract IWaveform Build(int symbols);
}
