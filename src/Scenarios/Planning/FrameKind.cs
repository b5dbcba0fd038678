using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Waveforms;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Planning;

/// <summary>Frames that are built alike, and whose senders draw from one set of sequences.</summary>
internal sealed record FrameKind
{
    /// <summary>The size of an acknowledgement, on the downlink and among a relay's packets.</summary>
    public const int AcknowledgementBits = 16;

    public required int Id { get; init; }

    /// <summary>Null where only packet-level receivers hear it, so that no symbols are made.</summary>
    public FrameDesign? Design { get; init; }

    public PhySpec? Phy { get; init; }

    public WaveformDesign? Waveform { get; init; }

    /// <summary>Its length on air.</summary>
    public required int Samples { get; init; }

    /// <summary>The ticks between the symbols at which it may start.</summary>
    public int SymbolSamples { get; init; } = 1;

    public int Bands { get; init; } = 1;

    /// <summary>In hertz.</summary>
    public double Bandwidth { get; init; }

    public int Senders { get; init; } = 1;

    /// <summary>The mean Es/N0 of its links, not in decibels, where there is no link budget.</summary>
    public double EsN0 { get; init; }

    /// <summary>The range of its senders' offsets.</summary>
    public OffsetRange Offsets { get; init; } = OffsetRange.None;

    /// <summary>How long before its nominal start it can be heard.</summary>
    public int EarlyReach { get; init; }

    /// <summary>How long after its nominal end it can be heard, the time of flight apart.</summary>
    public int LateReach { get; init; }

    /// <summary>Whether it goes to a sensor, on a downlink resource of its own that only the addressee hears.</summary>
    public bool IsReply { get; init; }

    /// <summary>The mean of |x|^2 over its samples.</summary>
    public double SamplePower => Design!.Energy / Design.Samples;

    /// <summary>Whether its grid rendering is exact behind this fading and a time of flight in samples.</summary>
    public bool FitsGrid(FadingModel fading, double flight = 0) => Design is { GridSize: > 0 } && !Offsets.Shifts && fading.GreatestDoppler == 0
        && Design.GridIsExact(
            Offsets.LeastDelay + fading.LeastDelay + flight,
            Offsets.GreatestDelay + fading.GreatestDelay + flight,
            Offsets.WholeSampleDelays && fading.WholeSampleDelays && ChannelPath.IsWhole(flight));
}
