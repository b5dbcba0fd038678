using NetSim.Results.Metrics;

namespace NetSim.Results.Tallies;

/// <summary>The life of one packet, once it is over. Times are in ticks.</summary>
/// <param name="Group">The index of its source's group.</param>
/// <param name="Node">Its source, numbered across all groups.</param>
/// <param name="Sequence">Its number among the packets of that source.</param>
/// <param name="Created">When the source created it.</param>
/// <param name="Ended">When it first arrived intact, or was given up.</param>
/// <param name="Loss">Why it was lost, or <see cref="LossReason.None"/>.</param>
/// <param name="PayloadBits">What it adds to the throughput if delivered.</param>
/// <param name="Transmissions">For its row in packets.csv only; the metric comes from <see cref="Tally.AddTransmission"/>.</param>
/// <param name="Distance">Metres from source to destination, or NaN without positions.</param>
internal readonly record struct PacketRecord(
    int Group,
    int Node,
    long Sequence,
    long Created,
    long Ended,
    LossReason Loss,
    int PayloadBits,
    int Transmissions,
    double Distance = double.NaN)
{
    public bool Delivered => Loss == LossReason.None;
}
