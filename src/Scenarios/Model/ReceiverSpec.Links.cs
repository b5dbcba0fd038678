using NetSim.Phy.Links;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Relaying;

namespace NetSim.Scenarios.Model;

internal sealed partial record ReceiverSpec
{
    [Key("How the channel of a frame without spreading is estimated from its pilots.")]
    public Estimator Estimator { get; init; } = Estimator.Mmse;

    [Key("The equalizer for frames without spreading; mmse spans the whole frame, and factor-graph is for a PLNC relay. If absent: overlap-save where the waveform has that receiver, factor-graph at a PLNC relay on bpsk or qpsk, otherwise windowed-mmse.")]
    public Equalizer? Equalizer { get; init; }

    [Key("How many grid points to either side windowed-mmse takes in. If absent: 2, fewer with many antennas, more on a single carrier with long echoes.", Min = 0, Max = 127)]
    public int? Window { get; init; }

    [Key("How many of each symbol's strongest coefficients the factor graph keeps. With 1 it is a one-tap equalizer. If absent: 5.", Min = 1, Max = 100_000)]
    public int? Neighbours { get; init; }

    [Key("The factor graph's iterations before each decoding.", Min = 1, Max = 100)]
    public int InnerIterations { get; init; } = 3;

    [Key("The most passes through channel estimator, equalizer and decoder. With 1 nothing is fed back.", Min = 1, Max = 100)]
    public int OuterIterations { get; init; } = 4;

    [Key("Whether the decoder's soft decisions are subtracted as interference in the next pass. If absent: only at a PLNC relay that names no equalizer, window or neighbours.")]
    public bool? SoftCancellation { get; init; }

    [Key("How a PLNC relay decodes the XOR: both words apart, the XOR word alone, or pairs of bits. If absent: gjcnc where the code allows it, jcnc without a code, otherwise scd.")]
    public RelayDecoder? Decoder { get; init; }

    /// <summary>For spread frames and for the baselines at packet level.</summary>
    public void RefusePlainKeys(Checks checks, string where = "to spread frames") => checks.Refuse(
        this,
        where,
        nameof(Estimator),
        nameof(Equalizer),
        nameof(Window),
        nameof(Neighbours),
        nameof(InnerIterations),
        nameof(OuterIterations),
        nameof(SoftCancellation),
        nameof(Decoder));
}
