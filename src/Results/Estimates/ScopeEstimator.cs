using NetSim.Results.Metrics;
using NetSim.Results.Statistics;
using NetSim.Results.Tallies;

namespace NetSim.Results.Estimates;

/// <summary>A metric's estimate with the counts behind it. A mean has no events.</summary>
internal readonly record struct Measurement(Estimate Estimate, long? Events, long? Trials);

/// <summary>Estimates the metrics of one scope from independent units: replications, or the batches of a single one.</summary>
/// <param name="metrics">The metrics that will be asked for.</param>
/// <param name="linksLast">Whether a link's quality is drawn once for a replication. Each sender is then one chance of an error, not each slot.</param>
internal sealed class ScopeEstimator(TallyLayout layout, int scope, IReadOnlyList<MetricInfo> metrics, bool linksLast)
{
    private readonly Dictionary<Metric, Sample> _samples = metrics.Where(metric => metric.Kind != MetricKind.Percentile)
        .Select(metric => metric.Id).Append(Metric.DeliveryRatio).Distinct().ToDictionary(metric => metric, _ => new Sample());

    private readonly PercentileEstimator? _latencies = metrics.Any(metric => metric.Kind == MetricKind.Percentile) ? new() : null;
    private long _deliverySlots;
    private Int128 _offeredBits;
    private Int128 _elapsed;

    public LatencyHistogram? Latencies => _latencies?.Pooled;

    public bool HasDelivered => !_samples[Metric.DeliveryRatio].Moments.Y.IsZero;

    /// <param name="byBatch">Makes a unit of each batch of time, in place of one of the whole replication.</param>
    public void Add(Tally tally, bool byBatch)
    {
        // Packets delivered after the duration lengthen the time, or a queue that drains would count as capacity.
        long time = Math.Max(layout.Duration, tally.LastDelivery(scope));
        long links = linksLast && !byBatch ? Senders(tally) : long.MaxValue;
        int?[] units = byBatch ? [.. Enumerable.Range(0, tally.Batches).Select(batch => (int?)batch)] : [null];
        RatioSums? packets = tally.Sums(scope, Metric.DeliveryRatio), bits = tally.Sums(scope, Metric.BitThroughput);
        foreach ((Metric metric, Sample sample) in _samples)
        {
            MetricInfo info = MetricCatalogue.Of(metric);
            RatioSums? own = metric switch
            {
                Metric.PacketThroughput => packets,
                Metric.SpectralEfficiency => layout.Bandwidth > 0 ? bits : null,
                _ => tally.Sums(scope, metric),
            };
            sample.Seen |= own is not null;
            sample.Slots += Math.Min(links, (info.IsLoss ? packets : own)?.Slots ?? 0);
            foreach (int? unit in units)
            {
                (Int128 y, Int128 x) = SumsOf(own, unit);
                if (info.Kind == MetricKind.Throughput)
                {
                    (long slots, long of) = unit is { } batch ? tally.ShareOf(batch) : (1, 1);
                    (y, x) = (y * of, (Int128)time * slots);
                }

                x = info.IsLoss ? SumsOf(packets, unit).Denominator : IsPerDelivery(metric) ? SumsOf(packets, unit).Numerator : x;
                sample.Moments = sample.Moments.With(y, x);
                if (byBatch)
                {
                    sample.Batches.Add(((double)y, (double)x));
                }
            }
        }

        _deliverySlots += Math.Min(links, tally.Sums(scope, Metric.LatencyMean)?.Slots ?? 0);
        _offeredBits += SumsOf(bits, null).Denominator;
        _elapsed += time;
        foreach (int? unit in units)
        {
            _latencies?.Add(tally.Latencies(scope, unit));
        }
    }

    /// <summary>Null for a metric that nothing was added to.</summary>
    public Measurement? Measure(MetricInfo metric)
    {
        if (metric.Kind == MetricKind.Percentile)
        {
            return _latencies!.Pooled.Count == 0
                ? null
                : new Measurement(_latencies.Estimate(metric.Level, _deliverySlots).Times(1 / layout.TicksPerSecond), null, _latencies.Pooled.Count);
        }

        Sample sample = _samples[metric.Id];
        RatioMoments moments = sample.Moments;
        return !sample.Seen || moments.X.IsZero ? null : metric.Kind switch
        {
            MetricKind.Proportion => new Measurement(Intervals.Proportion(moments, sample.Slots), (long)moments.Y, (long)moments.X),
            MetricKind.Rate => new Measurement(Intervals.Rate(moments, sample.Slots), (long)moments.Y, (long)moments.X),
            MetricKind.Throughput => Throughput(metric.Id, sample),
            _ => Mean(metric.Id, moments),
        };
    }

    private static bool IsPerDelivery(Metric metric) => metric is Metric.TransmissionsPerPacket or Metric.EnergyPerPacket;

    private static (Int128 Numerator, Int128 Denominator) SumsOf(RatioSums? sums, int? batch) =>
        sums is null ? default : batch is { } index ? (sums.Numerator(index), sums.Denominator(index)) : sums.Total();

    /// <summary>The nodes of this scope's group if that creates packets, or else of all groups that do.</summary>
    private long Senders(Tally tally)
    {
        int[] groups = [.. Enumerable.Range(1, layout.Groups.Count).Where(group => tally.Sums(group, Metric.DeliveryRatio) is not null)];
        return groups.Contains(scope) ? layout.Groups[scope - 1].Count : Math.Max(1, groups.Sum(group => (long)layout.Groups[group - 1].Count));
    }

    private Estimate Delivery() => Intervals.Proportion(_samples[Metric.DeliveryRatio].Moments, _samples[Metric.DeliveryRatio].Slots);

    // Replications that all lose nothing, or everything, agree exactly. So what follows from the delivery ratio is
    // never taken to be more certain than that ratio.
    private Measurement Throughput(Metric metric, Sample sample)
    {
        RatioMoments packets = _samples[Metric.DeliveryRatio].Moments;
        Estimate delivery = Delivery(), estimate = sample.Batches.Count > 1 ? Intervals.MeanAlongTrend(sample.Batches) : Intervals.Mean(sample.Moments);
        double offered = (metric == Metric.PacketThroughput ? (double)packets.X : (double)_offeredBits) / (double)_elapsed;
        double atFullDelivery = delivery.Value > 0 ? estimate.Value / delivery.Value : offered;
        double scale = layout.TicksPerSecond / (metric == Metric.SpectralEfficiency ? layout.Bandwidth : 1);
        return new Measurement(estimate.Including(atFullDelivery * delivery.Low, atFullDelivery * delivery.High).Times(scale), (long)packets.Y, (long)packets.X);
    }

    private Measurement Mean(Metric metric, RatioMoments moments)
    {
        Estimate estimate = Intervals.Mean(moments);
        if (IsPerDelivery(metric))
        {
            Estimate delivery = Delivery();
            double perCreated = estimate.Value * delivery.Value;
            estimate = estimate.Including(perCreated / delivery.High, delivery.Low > 0 ? perCreated / delivery.Low : double.NaN);
        }

        return metric switch
        {
            Metric.TransmissionsPerPacket => new Measurement(estimate with { Low = Math.Max(estimate.Low, Math.Min(1, estimate.Value)) }, (long)moments.Y, (long)moments.X),
            Metric.LatencyMean or Metric.AccessDelay => new Measurement(estimate.Times(1 / layout.TicksPerSecond), null, (long)moments.X),
            Metric.AgeOfInformation => new Measurement(estimate.Times(1 / layout.TicksPerSecond), null, null),
            _ => new Measurement(estimate.Times(Tally.Quantum), null, (long)moments.X),
        };
    }

    private sealed class Sample
    {
        public RatioMoments Moments { get; set; }

        public List<(double Y, double X)> Batches { get; } = [];

        public long Slots { get; set; }

        public bool Seen { get; set; }
    }
}
