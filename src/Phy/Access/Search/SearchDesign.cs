using NetSim.Phy.Air;

namespace NetSim.Phy.Access;

/// <summary>
/// A CS-MUD receiver for frames that start at any symbol or any sample, under an orthogonal waveform. Each observation
/// reports the frames that start within one frame's length. It also holds all those that can overlap them, so that they
/// can be cancelled. A row is a row of tiles, and times count from the observation's first sample.
/// </summary>
/// <param name="anySample">Whether frames start at any sample rather than with a symbol.</param>
internal sealed class SearchDesign(McsmDesign frames, McsmReceiverOptions options, bool anySample) : ReceiverDesign
{
    public McsmReceiverOptions Options => options;

    public ChipSpace Space { get; } = new(frames);

    public int RowSamples { get; } = frames.Layout.TileDuration * frames.SymbolSamples;

    public int FrameRows { get; } = frames.Layout.Symbols / frames.Layout.Abreast;

    public int HopRows { get; } = frames.Layout.HopSymbols / frames.Layout.Abreast;

    /// <summary>Whether a frame moves about the spectrum, which marks its start far better than its two ends do.</summary>
    public bool Moves { get; } = frames.Blocks > 1 && frames.Layout.Hops > 1;

    /// <summary>The rows from one hypothesis of the scan to the next.</summary>
    public int ChunkRows => Math.Clamp(StayRows / 3, 1, 16);

    /// <summary>How many rows from a peak of the scan its frame may start.</summary>
    public int ReachRows => Math.Max(ChunkRows, (StayRows + 1) / 2);

    /// <summary>The samples from one hypothesis to the next within a row. Half-way between two, a sequence keeps two thirds of its energy.</summary>
    public int PhaseSamples => anySample ? Math.Max(1, (int)(frames.Modem.CoreSamples / (1.5 * Math.Max(3, frames.Layout.TileWidth)))) : frames.SymbolSamples;

    /// <summary>A sequence found this near to an earlier find is the same frame. A sender cannot overlap itself, but a sequence from a pool can.</summary>
    public int SameFrameSamples => frames.Spreading.Pool is null ? Stride / 2 : ChunkRows * RowSamples;

    public bool AnySample => anySample;

    /// <summary>A search finds the middle of the paths' delays, so the demodulator starts half a prefix before that.</summary>
    public int BackOff => anySample ? frames.Waveform.PrefixSamples / 2 : 0;

    /// <summary>The least mean excess of a matched filter's output over the other directions that is worth a closer look.</summary>
    public double LeastScore => Math.Max(
        Math.Min(0.5, (frames.Layout.Length - 1) / 8.0) / Math.Sqrt(options.Antennas),
        Math.Min(5 / Math.Sqrt((double)frames.Layout.Symbols * options.Antennas), (frames.Layout.Length - 1) / 3.0));

    private int StayRows => Moves ? HopRows : FrameRows;

    public override int Antennas => options.Antennas;

    public override bool DetectsActivity => true;

    public override bool AcceptsGrid => false;

    public override int Stride => FrameRows * RowSamples;

    public override int Lead => Stride;

    public override int Length => (2 * Stride) + frames.Samples;

    public override int Signatures(int candidates) => frames.Spreading.Signatures(candidates);

    public override IReceiver Create(FrameFormat format, int[] candidates) => new SlidingReceiver((McsmFormat)format, this, candidates);
}
