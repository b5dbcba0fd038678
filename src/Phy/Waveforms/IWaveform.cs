using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// The modem for one frame: a grid of <see cref="Subcarriers"/> by <see cref="Symbols"/> points, stored with the
/// sub-carrier running fastest. Every point's pulse has unit energy without its prefix. Many threads use it at once.
/// </summary>
internal interface IWaveform
{
    /// <summary>The adjacent sub-carriers in use; 1 for a single carrier.</summary>
    int Subcarriers { get; }

    /// <summary>Grid points along time. Where <see cref="IsRealValued"/>, they lie half a symbol apart.</summary>
    int Symbols { get; }

    /// <summary>Whether the grid holds real values only, as in OQAM. The demodulator's output is complex all the same.</summary>
    bool IsRealValued { get; }

    /// <summary>The sample rate over the sub-carrier spacing.</summary>
    int CoreSamples { get; }

    /// <summary>From one grid point to the next along time.</summary>
    int SymbolSamples { get; }

    /// <summary>The frame's length, prefixes and filter tails included.</summary>
    int Samples { get; }

    /// <summary>Overwrites <paramref name="samples"/>.</summary>
    void Modulate(ComplexSpan grid, ComplexSpan samples);

    /// <summary>How many samples a fractional delay may spill over either end of the frame.</summary>
    int Reach { get; }

    /// <summary>The mean of the sum of |x|^2 over the frame, prefixes included, with independent values of variance 1 on all points.</summary>
    double Energy { get; }

    /// <summary>
    /// The frame between its samples: overwrites samples[i] with x(i - Reach - fraction), for Samples + 2 Reach values
    /// and a fraction in [0, 1). Sub-carrier k lies k spacings above the carrier.
    /// </summary>
    void ModulateDelayed(ComplexSpan grid, double fraction, ComplexSpan samples);

    /// <summary>The matched filter. Overwrites <paramref name="grid"/>.</summary>
    void Demodulate(ComplexSpan samples, ComplexSpan grid);

    /// <summary>H in Demodulate(channel(Modulate(d))) = H d: a row for each received point, a column for each sent one.</summary>
    /// <param name="floor">Coefficients whose power is below this share of the channel's may be left out.</param>
    SparseMatrix EffectiveMatrix(LinkChannel channel, double floor)
    {
        var matrix = new SparseMatrixBuilder(Subcarriers * Symbols);
        AddEffectiveMatrix(channel, floor, matrix);
        return matrix.Build();
    }

    /// <summary>The same into the caller's storage. Once a thread has done so for a like channel, it allocates nothing.</summary>
    void AddEffectiveMatrix(LinkChannel channel, double floor, ISparseTarget target);

    /// <summary>The covariance of the demodulator's output for white noise of variance 1; null if that is white too.</summary>
    SparseMatrix? NoiseCovariance(double floor);

    /// <summary>
    /// Whether paths without frequency shift whose delays, in samples, lie in this range leave the effective matrix
    /// diagonal and the noise white. Sub-carrier k then meets the sum of gain exp(-j 2 pi k delay / CoreSamples).
    /// </summary>
    bool IsDiagonal(double leastDelay, double greatestDelay, bool wholeSampleDelays);
}
