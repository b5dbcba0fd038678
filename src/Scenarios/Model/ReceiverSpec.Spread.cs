using NetSim.Phy.Access;

namespace NetSim.Scenarios.Model;

internal enum Told
{
    Estimated,
    Known,
}

internal enum Cancellation
{
    None,
    Decoded,
}

internal sealed partial record ReceiverSpec
{
    [Key("How a receiver of spread frames finds who sent: covariance (maximum likelihood), gomp, music, amp, genie (it is told), or a detector that a library user registered.")]
    public string Activity { get; init; } = ActivityDetectors.Default;

    [Key("Whether the activity detector estimates how many sent on each band, or is told.")]
    public Told ActiveCount { get; init; } = Told.Estimated;

    [Key("The least estimated SNR at which a sender counts as active. Lower misses fewer and raises more false alarms. If absent, the detector sets it from the noise.", Min = -60, Max = 100)]
    public Decibels? Threshold { get; init; }

    [Key("Whether a receiver of spread frames knows the power of the thermal noise, or estimates it from each slot.")]
    public Told Noise { get; init; } = Told.Known;

    [Key("How the active senders' symbols are told apart. Sum-product starts as lmmse, and iterates with the decoder if a CRC fails.")]
    public DataDetection Data { get; init; } = DataDetection.SumProduct;

    [Key("The most passes between sum-product detection and the decoder.", Min = 1, Max = 100)]
    public int DataIterations { get; init; } = 12;

    [Key("Whether frames whose CRC holds are subtracted, and the rest looked at again. Without a CRC the default is none.")]
    public Cancellation Cancellation { get; init; } = Cancellation.Decoded;

    [Key("Under a waveform whose pulses overlap, the sub-carriers observed on each side of a spread symbol. If absent: 1 where there is room.", Min = 0, Max = 8)]
    public int? ExtraSubcarriers { get; init; }

    [Key("Likewise, the multicarrier symbols observed before and after it. If absent: 1 where pulses overlap in time.", Min = 0, Max = 2)]
    public int? ExtraSymbols { get; init; }

    /// <summary>For a receiver of frames that are not spread.</summary>
    public void RefuseSpreadKeys(Checks checks) => checks.Refuse(this, "without 'phy.spreading'",
        nameof(Activity), nameof(ActiveCount), nameof(Threshold), nameof(Noise), nameof(Data), nameof(DataIterations), nameof(ExtraSubcarriers), nameof(ExtraSymbols));
}
