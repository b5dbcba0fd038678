using MemoryPack;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Air;

/// <summary>A frame's symbols before spreading and before the waveform.</summary>
/// <param name="Signature">What tells it from others on air: its sequence and band, or its pilots.</param>
/// <param name="Labels">In place of the symbols, a byte for each, from which the format makes them. That is an eighth of the memory.</param>
[MemoryPackable]
internal sealed partial record Burst(int Signature, ComplexBuffer Symbols, byte[]? Labels = null)
{
    [MemoryPackIgnore]
    public long Bytes => Labels?.Length ?? (8L * Symbols.Length);
}

/// <summary>The transmitter of one kind of frame in one replication. Many threads use it at once.</summary>
internal abstract class FrameFormat
{
    public abstract FrameDesign Design { get; }

    /// <summary>The band, from 0, on which a signature is sent.</summary>
    public virtual int BandOf(int signature) => 0;

    /// <summary>CRC, code, interleaver, mapping and pilots.</summary>
    /// <param name="key">For choices made anew for each frame, such as a sequence from a pool.</param>
    public abstract Burst Encode(int sender, ReadOnlySpan<byte> payload, RandomKey key);

    /// <summary>Overwrites <see cref="FrameDesign.Samples"/> samples with the frame as it leaves the antenna.</summary>
    public abstract void Synthesize(Burst burst, ComplexSpan samples);

    /// <summary>The same between the sample instants: samples[i] = x(i - Reach - fraction), for 0 &lt; fraction &lt; 1.</summary>
    public abstract void SynthesizeDelayed(Burst burst, double fraction, ComplexSpan samples);

    /// <summary>
    /// Adds what the demodulator would give for this frame behind this channel to a grid of
    /// <see cref="FrameDesign.GridSize"/> values. Valid where <see cref="FrameDesign.GridIsExact"/> holds.
    /// </summary>
    public abstract void AddToGrid(Burst burst, LinkChannel channel, ComplexSpan grid);
}
