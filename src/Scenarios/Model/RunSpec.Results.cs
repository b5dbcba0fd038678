namespace NetSim.Scenarios.Model;

internal sealed partial record RunSpec
{
    [Key("Writes packets.csv, with a row for every packet of every replication.")]
    public bool PacketLog { get; init; }
}

internal sealed partial record UntilSpec
{
    /// <summary>The names of the metric catalogue, which lies in the layer above. A test holds the two together.</summary>
    public static IReadOnlyList<string> MetricNames { get; } =
    [
        "frame_error_rate", "bit_error_rate", "missed_detection_rate", "false_alarm_rate", "activity_error_rate",
        "undetected_error_rate", "relay_frame_error_rate", "relay_bit_error_rate", "collision_probability",
        "done_in_1_transmission", "done_in_2_transmissions", "access_delay_mean", "delivery_ratio", "lost_missed_detection",
        "lost_decoding_error", "lost_corrupted", "lost_collision", "lost_queue_overflow", "lost_retry_limit", "lost_no_route",
        "packet_throughput", "throughput", "spectral_efficiency", "latency_mean", "latency_median", "latency_p95", "latency_p99",
        "transmissions_per_packet", "energy_per_packet", "age_of_information", "interference_to_noise",
    ];

    [Check]
    public void CheckMetric(Checks checks)
    {
        if (!MetricNames.Any(name => Words.Fold(name) == Words.Fold(Metric)))
        {
            checks.Error(this, nameof(Metric), $"There is no metric {Words.Quote(Metric)}.", Words.Suggest(Metric, MetricNames));
        }
    }
}
