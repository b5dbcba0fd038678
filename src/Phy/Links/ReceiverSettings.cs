using NetSim.Phy.Links.Pilots;

namespace NetSim.Phy.Links;

internal enum Equalizer
{
    OneTap,

    /// <summary>One tap at each antenna, which nulls the other senders.</summary>
    ZeroForcing,
    WindowedMmse,

    /// <summary>Over the whole frame.</summary>
    Mmse,

    /// <summary>For the relay of a two-way exchange.</summary>
    FactorGraph,

    /// <summary>On the FFT bins of OQAM's overlap-save receiver.</summary>
    OverlapSave,
}

/// <summary>The choices of a receiver for frames without spreading.</summary>
internal sealed record ReceiverSettings
{
    public int Antennas { get; init; } = 1;

    /// <summary>Null where the receiver is told who sent and over which channels.</summary>
    public Estimator? Estimator { get; init; }

    /// <summary>Whether every candidate sends whenever the receiver listens.</summary>
    public bool AlwaysSent { get; init; }

    public Equalizer Equalizer { get; init; } = Equalizer.WindowedMmse;

    /// <summary>Grid points to either side, along time and along frequency.</summary>
    public int Window { get; init; } = 1;

    /// <summary>The strongest coefficients of each sent point that become edges of the factor graph.</summary>
    public int Neighbours { get; init; } = 3;

    public int InnerIterations { get; init; } = 3;

    /// <summary>The most passes through estimator, equalizer and decoder.</summary>
    public int OuterIterations { get; init; } = 4;

    /// <summary>Whether the decoder's soft decisions are subtracted as interference in the next pass.</summary>
    public bool SoftCancellation { get; init; }

    /// <summary>Whether a frame whose CRC holds is subtracted before other senders' are decoded.</summary>
    public bool Cancellation { get; init; } = true;
}
