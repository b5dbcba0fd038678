namespace NetSim.Results.Metrics;

/// <summary>
/// Why a packet never arrived. <c>QueueOverflow</c> gives the metric <c>lost_queue_overflow</c>, which is also listed in
/// <c>UntilSpec.MetricNames</c>. The numbers are stored in run.db, so they are never changed or reused.
/// </summary>
internal enum LossReason : byte
{
    /// <summary>The packet was delivered.</summary>
    None = 0,

    /// <summary>The receiver did not find the frame.</summary>
    MissedDetection = 1,

    /// <summary>The frame was found and failed its CRC.</summary>
    DecodingError = 2,

    /// <summary>The packet was accepted with wrong bits.</summary>
    Corrupted = 3,
    Collision = 4,
    QueueOverflow = 5,
    RetryLimit = 6,
    NoRoute = 7,
}
