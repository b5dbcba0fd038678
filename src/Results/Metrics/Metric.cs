namespace NetSim.Results.Metrics;

/// <summary>
/// What is measured. The numbers are stored in run.db, so they are never changed or reused.
/// <see cref="MetricCatalogue"/> has the names and units.
/// </summary>
internal enum Metric
{
    /// <summary>Sent frames not decoded correctly at their destination, missed ones included / sent frames.</summary>
    FrameErrorRate = 1,

    /// <summary>Wrong payload bits / payload bits, over detected frames.</summary>
    BitErrorRate = 2,

    /// <summary>Sent frames whose sender was not declared active / sent frames.</summary>
    MissedDetectionRate = 3,

    /// <summary>Silent sensors declared active, before the CRC / silent sensor-slots.</summary>
    FalseAlarmRate = 4,

    /// <summary>(Missed + false alarms) / sent frames.</summary>
    ActivityErrorRate = 5,

    /// <summary>Wrong or invented frames that passed the CRC / sent frames.</summary>
    UndetectedErrorRate = 6,

    /// <summary>Wrong words at a relay / words it tried.</summary>
    RelayFrameErrorRate = 7,

    /// <summary>Wrong payload bits at a relay / payload bits it tried.</summary>
    RelayBitErrorRate = 8,

    /// <summary>Preambles chosen by more than one device / preambles offered.</summary>
    CollisionProbability = 9,

    /// <summary>Accesses that succeeded at the first transmission / accesses that succeeded.</summary>
    DoneInOneTransmission = 10,

    /// <summary>Accesses that succeeded within two transmissions / accesses that succeeded.</summary>
    DoneInTwoTransmissions = 11,

    /// <summary>Ticks from the first preamble to the end of an access / accesses that succeeded.</summary>
    AccessDelay = 12,

    // The tally fills those below from packets, transmissions, ages and interference.
    DeliveryRatio = 20,
    PacketThroughput = 21,
    BitThroughput = 22,
    SpectralEfficiency = 23,
    LatencyMean = 24,
    LatencyMedian = 25,
    Latency95 = 26,
    Latency99 = 27,
    TransmissionsPerPacket = 28,
    EnergyPerPacket = 29,
    AgeOfInformation = 30,
    InterferenceToNoise = 31,

    /// <summary>The share of packets lost for a <see cref="LossReason"/> is this plus the reason's number.</summary>
    Lost = 100,
}
