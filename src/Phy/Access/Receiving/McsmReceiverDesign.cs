using NetSim.Phy.Air;

namespace NetSim.Phy.Access;

internal enum DataDetection
{
    LeastSquares,
    Lmmse,

    /// <summary>LMMSE first; then, if a CRC fails, message passing among the senders and their decoders.</summary>
    SumProduct,
}

/// <summary>The choices of a CS-MUD receiver. The defaults are the default receiver.</summary>
internal sealed record McsmReceiverOptions
{
    /// <summary>A name that <see cref="ActivityDetectors"/> knows.</summary>
    public string Activity { get; init; } = ActivityDetectors.Default;

    public bool CountKnown { get; init; }

    /// <summary>As a ratio of powers; null for the detector's own.</summary>
    public double? Threshold { get; init; }

    public DataDetection Data { get; init; } = DataDetection.SumProduct;

    /// <summary>Of sum-product detection with the decoders.</summary>
    public int Iterations { get; init; } = 12;

    public bool Cancels { get; init; } = true;

    public bool EstimatesNoise { get; init; }

    public bool ChannelsKnown { get; init; }

    public int Antennas { get; init; } = 1;

    public bool IsGenie => Activity == ActivityDetectors.Genie;
}

/// <summary>A CS-MUD receiver for frames that start with the slot.</summary>
internal sealed class McsmReceiverDesign(McsmDesign frames, ChipSpace space, McsmReceiverOptions options) : ReceiverDesign
{
    public override int Antennas => options.Antennas;

    public override Knowledge Told =>
        (options.CountKnown ? Knowledge.ActiveCount : 0)
        | (options.IsGenie ? Knowledge.ActiveSet : 0)
        | (options.ChannelsKnown ? Knowledge.Channels : 0);

    public override bool DetectsActivity => true;

    public override int Length => frames.Samples;

    public override int Signatures(int candidates) => frames.Spreading.Signatures(candidates);

    public override IReceiver Create(FrameFormat format, int[] candidates) => new McsmReceiver((McsmFormat)format, space, options, candidates);
}
