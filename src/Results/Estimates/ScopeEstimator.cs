using System.Numerics;
using NetSim.Results.Metrics;
using NetSim.Results.Statistics;
using NetSim.Results.Tallies;

namespace NetSim.Results.Estimates;

/// <summary>A metric's estimate with the counts behind it. A mean has no events.</summary>
internal readonly record struct Measurement(Estimate Estimate, long? Events, long? Trials);

/// <summary>Estimates the metrics of one scope from independent units: replications, or the batches of a single one.</summary>
/// <param name="metrics">The metrics that will be asked for.</param>
internal sealed class ScopeEstimator(TallyLayout layout, int scope, IReadOnlyList<MetricInfo> metrics)
{
    private readonly Dictionary<Metric, Sample> samples = metrics.Select(metric => metric.Id).Append(Metric.DeliveryRatio).Distinct()
        .ToDictionary(metric => metric, _ => new Sample());

    private readonly PercentileEstimator? latencies = metrics.Any(metric => metric.Kind == MetricKind.Percentile) ? new() : null;
    private int unitsPerReplication = 1;
    private long deliverySlots;
    private BigInteger offeredBits;

    public LatencyHistogram? Latencies => latencies?.Pooled;

    public bool HasDelivered => !samples[Metric.DeliveryRatio].Moments.Y.IsZero;

    /// <param name="byBatch">Makes a unit of each batch of time, in place of one of the whole replication.</param>
    public void Add(Tally tally, bool byBatch)
    {
        int units = byBatch ? tally.Batches : 1;
        RatioSums? packets = tally.Sums(scope, Metric.DeliveryRatio);
        foreach ((Metric metric, Sample sample) in samples)
        {
            MetricInfo info = MetricCatalogue.Of(metric);
            if (info.Kind == MetricKind.Percentile)
            {
                continue;
            }

            RatioSums? own = metric switch
            {
                Metric.PacketThroughput => packets,
                Metric.SpectralEfficiency => layout.Bandwidth > 0 ? tally.Sums(scope, Metric.BitThroughput) : null,
                _ => tally.Sums(scope, metric),
            };
            sample.Seen |= own is not null;
            sample.Slots += (info.IsLoss ? packets : own)?.Slots ?? 0;
            for (int unit = 0; unit < units; unit++)
            {
                // Packets delivered after the duration lengthen the time, or a queue that drains would count as capacity.
                (Int128 y, Int128 x) = UnitOf(own, unit);
                x = info.Kind == MetricKind.Throughput ? Math.Max(layout.Duration, tally.LastDelivery)
                    : info.IsLoss ? UnitOf(packets, unit).Denominator
                    : metric is Metric.TransmissionsPerPacket or Metric.EnergyPerPacket ? UnitOf(packets, unit).Numerator
                    : x;
                sample.Moments = sample.Moments.With(info.Kind == MetricKind.Throughput ? y * units : y, x);
            }
        }

        deliverySlots += tally.Sums(scope, Metric.LatencyMean)?.Slots ?? 0;
        for (int unit = 0; unit < units; unit++)
        {
            offeredBits += (BigInteger)UnitOf(tally.Sums(scope, Metric.BitThroughput), unit).Denominator;
            latencies?.Add(tally.Latencies(scope, byBatch ? unit : null));
        }

        unitsPerReplication = units;

        (Int128 Numerator, Int128 Denominator) UnitOf(RatioSums? sums, int unit) =>
            sums is null ? default : byBatch ? (sums.Numerator(unit), sums.Denominator(unit)) : sums.Total();
    }

    /// <summary>Null for a metric that nothing was added to.</summary>
    public Measurement? Measure(MetricInfo metric)
    {
        if (metric.Kind == MetricKind.Percentile)
        {
            return latencies!.Pooled.Count == 0
                ? null
                : new Measurement(latencies.Estimate(metric.Level, deliverySlots).Times(1 / layout.TicksPerSecond), null, latencies.Pooled.Count);
        }

        Sample sample = samples[metric.Id];
        RatioMoments moments = sample.Moments;
        return !sample.Seen || moments.X.IsZero ? null : metric.Kind switch
        {
            MetricKind.Proportion => new Measurement(Intervals.Proportion(moments, sample.Slots), (long)moments.Y, (long)moments.X),
            MetricKind.Rate => new Measurement(Intervals.Rate(moments, sample.Slots), (long)moments.Y, (long)moments.X),
            MetricKind.Throughput => Throughput(metric.Id, moments),
            _ => Mean(metric.Id, moments),
        };
    }

    private Estimate Delivery() => Intervals.Proportion(samples[Metric.DeliveryRatio].Moments, samples[Metric.DeliveryRatio].Slots);

    // Replications that all lose nothing, or everything, agree exactly. So what follows from the delivery ratio is
    // never taken to be more certain than that ratio.
    private Measurement Throughput(Metric metric, RatioMoments moments)
    {
        RatioMoments packets = samples[Metric.DeliveryRatio].Moments;
        Estimate delivery = Delivery(), estimate = Intervals.Mean(moments);
        double offered = (double)(metric == Metric.PacketThroughput ? packets.X : offeredBits) * unitsPerReplication / (double)moments.X;
        double atFullDelivery = delivery.Value > 0 ? estimate.Value / delivery.Value : offered;
        double scale = layout.TicksPerSecond / (metric == Metric.SpectralEfficiency ? layout.Bandwidth : 1);
        return new Measurement(estimate.Including(atFullDelivery * delivery.Low, atFullDelivery * delivery.High).Times(scale), (long)packets.Y, (long)packets.X);
    }

    private Measurement Mean(Metric metric, RatioMoments moments)
    {
        Estimate estimate = Intervals.Mean(moments);
        if (metric is Metric.TransmissionsPerPacket or Metric.EnergyPerPacket)
        {
            Estimate delivery = Delivery();
            double perCreated = estimate.Value * delivery.Value;
            estimate = estimate.Including(perCreated / delivery.High, delivery.Low > 0 ? perCreated / delivery.Low : double.NaN);
        }

        return metric switch
        {
            Metric.TransmissionsPerPacket => new Measurement(estimate, (long)moments.Y, (long)moments.X),
            Metric.LatencyMean or Metric.AccessDelay => new Measurement(estimate.Times(1 / layout.TicksPerSecond), null, (long)moments.X),
            Metric.AgeOfInformation => new Measurement(estimate.Times(1 / layout.TicksPerSecond), null, null),
            _ => new Measurement(estimate.Times(Tally.Quantum), null, (long)moments.X),
        };
    }

    private sealed class Sample
    {
        public RatioMoments Moments { get; set; }

        public long Slots { get; set; }

        public bool Seen { get; set; }
    }
}
