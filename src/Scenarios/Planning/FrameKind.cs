using NetSim.Phy.Air;

namespace NetSim.Scenarios.Planning;

/// <summary>Frames that are built alike, and whose senders draw from one set of sequences.</summary>
internal sealed record FrameKind
{
    public required int Id { get; init; }

    /// <summary>Null where only packet-level receivers hear it, so that no symbols are made.</summary>
    public FrameDesign? Design { get; init; }

    /// <summary>Its length on air.</summary>
    public required int Samples { get; init; }

    /// <summary>The ticks between the symbols at which it may start.</summary>
    public int SymbolSamples { get; init; } = 1;

    public int Bands { get; init; } = 1;

    /// <summary>In hertz.</summary>
    public double Bandwidth { get; init; }

    public int Senders { get; init; } = 1;

    /// <summary>The mean Es/N0 at its addressee, not in decibels.</summary>
    public double EsN0 { get; init; }

    /// <summary>The range of its senders' offsets.</summary>
    public OffsetRange Offsets { get; init; } = OffsetRange.None;

    /// <summary>Whether it answers a frame, on a downlink resource of its own that only the addressee hears.</summary>
    public bool IsReply { get; init; }
}
