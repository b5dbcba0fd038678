using NetSim.Scenarios.Keys;

namespace NetSim.Results.Metrics;

/// <summary>How a metric is estimated from its sums.</summary>
internal enum MetricKind
{
    /// <summary>Events among trials, between 0 and 1.</summary>
    Proportion,

    /// <summary>Events per trial, which may exceed 1.</summary>
    Rate,

    /// <summary>A sum per unit of simulated time.</summary>
    Throughput,

    /// <summary>The mean of a quantity that is never negative.</summary>
    Mean,

    /// <summary>A percentile of the latency histogram.</summary>
    Percentile,
}

/// <summary>A metric's name and unit in results.csv, and its title in plots.</summary>
internal sealed record MetricInfo(Metric Id, string Name, string Unit, string Title, MetricKind Kind)
{
    /// <summary>For a percentile, the share of values at or below it.</summary>
    public double Level { get; init; }

    /// <summary>True of the error rates, which are plotted on a logarithmic axis.</summary>
    public bool IsErrorRate => Id <= Metric.RelayBitErrorRate;

    public bool IsLoss => Id > Metric.Lost;
}

/// <summary>Every metric, in the order of the rows of results.csv.</summary>
internal static class MetricCatalogue
{
    public static IReadOnlyList<MetricInfo> All { get; } =
    [
        new(Metric.FrameErrorRate, "frame_error_rate", "", "Frame error rate", MetricKind.Proportion),
        new(Metric.BitErrorRate, "bit_error_rate", "", "Bit error rate", MetricKind.Proportion),
        new(Metric.MissedDetectionRate, "missed_detection_rate", "", "Missed detection rate", MetricKind.Proportion),
        new(Metric.FalseAlarmRate, "false_alarm_rate", "", "False alarm rate", MetricKind.Proportion),
        new(Metric.ActivityErrorRate, "activity_error_rate", "", "Activity error rate", MetricKind.Rate),
        new(Metric.UndetectedErrorRate, "undetected_error_rate", "", "Undetected error rate", MetricKind.Rate),
        new(Metric.RelayFrameErrorRate, "relay_frame_error_rate", "", "Frame error rate at the relay", MetricKind.Proportion),
        new(Metric.RelayBitErrorRate, "relay_bit_error_rate", "", "Bit error rate at the relay", MetricKind.Proportion),
        new(Metric.CollisionProbability, "collision_probability", "", "Collision probability", MetricKind.Proportion),
        new(Metric.DoneInOneTransmission, "done_in_1_transmission", "", "Share done in one transmission", MetricKind.Proportion),
        new(Metric.DoneInTwoTransmissions, "done_in_2_transmissions", "", "Share done in two transmissions", MetricKind.Proportion),
        new(Metric.AccessDelay, "access_delay_mean", "s", "Mean access delay", MetricKind.Mean),
        new(Metric.DeliveryRatio, "delivery_ratio", "", "Delivery ratio", MetricKind.Proportion),
        .. Enum.GetValues<LossReason>().Where(reason => reason != LossReason.None).Select(Loss),
        new(Metric.PacketThroughput, "packet_throughput", "packet/s", "Throughput", MetricKind.Throughput),
        new(Metric.BitThroughput, "throughput", "bit/s", "Throughput", MetricKind.Throughput),
        new(Metric.SpectralEfficiency, "spectral_efficiency", "bit/s/Hz", "Spectral efficiency", MetricKind.Throughput),
        new(Metric.LatencyMean, "latency_mean", "s", "Mean latency", MetricKind.Mean),
        new(Metric.LatencyMedian, "latency_median", "s", "Median latency", MetricKind.Percentile) { Level = 0.5 },
        new(Metric.Latency95, "latency_p95", "s", "95th percentile of latency", MetricKind.Percentile) { Level = 0.95 },
        new(Metric.Latency99, "latency_p99", "s", "99th percentile of latency", MetricKind.Percentile) { Level = 0.99 },
        new(Metric.TransmissionsPerPacket, "transmissions_per_packet", "", "Transmissions per delivered packet", MetricKind.Mean),
        new(Metric.EnergyPerPacket, "energy_per_packet", "J", "Energy per delivered packet", MetricKind.Mean),
        new(Metric.AgeOfInformation, "age_of_information", "s", "Age of information", MetricKind.Mean),
        new(Metric.InterferenceToNoise, "interference_to_noise", "", "Mean interference-to-noise ratio", MetricKind.Mean),
    ];

    private static readonly Dictionary<Metric, MetricInfo> ById = All.ToDictionary(metric => metric.Id);

    public static MetricInfo Of(Metric metric) => ById[metric];

    public static MetricInfo? Find(string name) => All.FirstOrDefault(metric => Words.Fold(metric.Name) == Words.Fold(name));

    public static Metric LostTo(LossReason reason) => Metric.Lost + (int)reason;

    public static string NameOf(LossReason reason) => Words.Snake(reason.ToString());

    private static MetricInfo Loss(LossReason reason) =>
        new(LostTo(reason), $"lost_{NameOf(reason)}", "", $"Share lost: {NameOf(reason).Replace('_', ' ')}", MetricKind.Proportion);
}
