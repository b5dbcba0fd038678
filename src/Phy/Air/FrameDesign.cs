using NetSim.Phy.Numerics;

namespace NetSim.Phy.Air;

/// <summary>
/// How one kind of frame is built, as far as that is the same in every replication. Immutable.
/// Every symbol has a mean energy of 1, all its chips together and without the prefix, and transforms are unitary:
/// behind a gain g and noise of variance v per sample, Es/N0 is |g|^2 / v.
/// </summary>
internal abstract class FrameDesign
{
    public abstract int PayloadBits { get; }

    /// <summary>In hertz.</summary>
    public abstract double SampleRate { get; }

    /// <summary>The length on air, prefixes and filter tails included.</summary>
    public abstract int Samples { get; }

    /// <summary>The samples by which a fractionally delayed frame reaches beyond either end.</summary>
    public abstract int Reach { get; }

    /// <summary>From the start of one (multicarrier) symbol to the next.</summary>
    public abstract int SymbolSamples { get; }

    /// <summary>Symbols of unit energy in a frame, tail, CRC and pilots included: Es = Eb PayloadBits / SentSymbols.</summary>
    public abstract double SentSymbols { get; }

    /// <summary>The mean of the sum of |x|^2 over a frame's samples, prefixes included.</summary>
    public abstract double Energy { get; }

    /// <summary>The spectrum, in hertz, that all bands together take up at one time.</summary>
    public abstract double Bandwidth { get; }

    /// <summary>How many frames fit side by side in frequency.</summary>
    public virtual int Bands => 1;

    /// <summary>The values in the grid rendering of one slot, all bands together; 0 if there is no such rendering.</summary>
    public abstract int GridSize { get; }

    /// <summary>
    /// Whether the grid rendering equals the demodulated time-domain one, noise included, for frames that start
    /// together and meet paths without frequency shift whose delays, in samples, lie in this range.
    /// </summary>
    public abstract bool GridIsExact(double leastDelay, double greatestDelay, bool wholeSampleDelays);

    /// <summary>Draws what is random in one replication: sequences, hopping pattern, interleaver.</summary>
    /// <param name="senders">How many nodes send this kind of frame. They are numbered from 0.</param>
    public abstract FrameFormat Draw(RandomKey key, int senders);
}
