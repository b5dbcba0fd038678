using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using NetSim.Results.Metrics;

namespace NetSim.Results.Tallies;

/// <summary>
/// All that one replication yields. It holds integer sums only, so the order of additions never matters.
/// Times are in ticks from the start of the replication. Not safe for several threads.
/// </summary>
internal sealed partial class Tally
{
    /// <summary>Energy in joules and ratios of powers are summed in units of this.</summary>
    public const double Quantum = 1e-18;

    public const double DistanceUnitsPerMetre = 10;

    private const int BatchesOfFirstReplication = 20;
    private const int TimeBins = 100;
    private const int MetricsAtHand = 32;

    private readonly Dictionary<(int Scope, Metric Metric), RatioSums> _sums = [];
    private readonly Dictionary<ScopeBatch, LatencyHistogram> _latencies = [];
    private readonly List<Metric> _sharedWithAll = [];
    private readonly List<PacketRecord> _packets = [];
    private readonly long[] _lastDeliveries;
    private readonly long _slotCount;
    private readonly int _groups;

    /// <summary>The same sums as in the dictionary, by scope and metric, for those that every frame adds to.</summary>
    private readonly RatioSums?[] _atHand;
    private (long Time, long Slot, int Batch) _lastPlace;

    public Tally(TallyLayout layout, int replication)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(layout.Duration);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(layout.Slot);
        Layout = layout;
        Replication = replication;

        // Only the first replication can turn out to be the only one, and then needs batches for its intervals.
        long slots = Math.Max(1, layout.Duration / layout.Slot);
        Batches = replication == 0 ? (int)Math.Min(slots, BatchesOfFirstReplication) : 1;
        _slotCount = slots;
        _atHand = new RatioSums[layout.ScopeCount * MetricsAtHand];
        _groups = layout.Groups.Count;
        _lastDeliveries = new long[layout.Groups.Count];
        Timeline = NewTimeline(layout);
        Map = new NodeMap(layout);
    }

    public TallyLayout Layout { get; }

    public int Replication { get; }

    public int Batches { get; }

    /// <summary>Whether <see cref="PlaceNode"/> is worth calling.</summary>
    public bool WantsMap => Replication == 0;

    /// <summary>Sums over time, with the columns of <see cref="TimelineColumn"/>.</summary>
    public BinnedSums Timeline { get; }

    /// <summary>Packets created (column 0) and delivered (column 1) against distance.</summary>
    public BinnedSums Distances { get; } = NewDistances();

    public NodeMap Map { get; }

    public IEnumerable<PacketRecord> Packets => _packets.OrderBy(packet => (packet.Created, packet.Node, packet.Sequence));

    public static BinnedSums NewTimeline(TallyLayout layout) =>
        new(TimelineColumn.Count, 2 * TimeBins, layout.Slot * (((layout.Duration - 1) / layout.Slot / TimeBins) + 1));

    public static BinnedSums NewDistances() => new(2, 32, 1);

    /// <summary>
    /// Adds to one of the metrics before <see cref="Metric.DeliveryRatio"/>: events, and the trials among which they were counted.
    /// Either may be zero. The time is the start of the frame or slot.
    /// </summary>
    public void Add(Metric metric, Scope scope, long time, long events, long trials)
    {
        if (metric >= Metric.DeliveryRatio || events < 0 || trials < 0)
        {
            throw new ArgumentException($"{events} of {trials} cannot be added to {metric}.");
        }

        AddSums(metric, scope, time, events, trials);
    }

    /// <summary>
    /// Adds a packet, exactly once, when its fate is known. This feeds delivery, losses, throughput, latency, the
    /// timeline, delivery against distance, the map and packets.csv.
    /// </summary>
    public void AddPacket(in PacketRecord packet)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(packet.Ended, packet.Created);
        var scope = Scope.Group(packet.Group);
        int delivered = packet.Delivered ? 1 : 0;
        AddSums(Metric.DeliveryRatio, scope, packet.Created, delivered, 1);
        AddSums(Metric.BitThroughput, scope, packet.Created, delivered * packet.PayloadBits, packet.PayloadBits);
        if (packet.Delivered)
        {
            long latency = packet.Ended - packet.Created;
            AddSums(Metric.LatencyMean, scope, packet.Created, latency, 1);
            (CollectionsMarshal.GetValueRefOrAddDefault(_latencies, new ScopeBatch(scope.Code, PlaceOf(packet.Created).Batch), out _) ??= new()).Add(latency);
            _lastDeliveries[packet.Group] = Math.Max(_lastDeliveries[packet.Group], packet.Ended);
        }
        else
        {
            AddSums(MetricCatalogue.LostTo(packet.Loss), scope, packet.Created, 1, 0);
        }

        // A packet that ends with a slot belongs to that slot, not to the next.
        Timeline.Add(packet.Created, TimelineColumn.Arrivals, 1);
        Timeline.Add(Math.Max(packet.Created, packet.Ended - 1), packet.Delivered ? TimelineColumn.Deliveries : TimelineColumn.Losses, 1);
        if (!double.IsNaN(packet.Distance))
        {
            long distance = (long)(packet.Distance * DistanceUnitsPerMetre);
            Distances.Add(distance, 0, 1);
            Distances.Add(distance, 1, delivered);
        }

        if (WantsMap)
        {
            Map.Add(packet);
        }

        if (Layout.KeepPackets)
        {
            _packets.Add(packet);
        }
    }

    /// <summary>
    /// Adds a transmission that carries a packet, on any hop, under the group of the packet's source. This feeds
    /// transmissions and energy per delivered packet, and the active devices of the timeline.
    /// </summary>
    public void AddTransmission(Scope scope, long start, long end, double joules = 0)
    {
        AddSums(Metric.TransmissionsPerPacket, scope, start, 1, 0);
        Timeline.AddSpan(start, end, TimelineColumn.Airtime);
        AddEnergy(scope, start, joules);
    }

    /// <summary>Adds energy spent otherwise, as in listening.</summary>
    public void AddEnergy(Scope scope, long time, double joules)
    {
        if (joules != 0)
        {
            AddSums(Metric.EnergyPerPacket, scope, time, Quantize(joules), 0);
        }
    }

    /// <summary>Adds a span during which the newest delivered packet of one source was the one made at <paramref name="created"/>.</summary>
    public void AddAge(Scope scope, long created, long from, long until)
    {
        // Twice the area under the age, a trapezium, keeps the sum whole.
        if (until > from)
        {
            AddSums(Metric.AgeOfInformation, scope, from, (Int128)(until - from) * (from - created + until - created), 2 * (Int128)(until - from));
        }
    }

    /// <summary>Adds one observation of interference power over noise power, not in dB.</summary>
    public void AddInterference(Scope scope, long time, double ratio) => AddSums(Metric.InterferenceToNoise, scope, time, Quantize(ratio), 1);

    /// <summary>Puts a node on the map, in metres. Call it for every node; large groups are thinned.</summary>
    public void PlaceNode(int group, int node, double x, double y) => Map.Place(group, node, x, y);

    /// <summary>The sums of a metric in a scope, numbered as in <see cref="TallyLayout"/>, or null if nothing was added.</summary>
    public RatioSums? Sums(int scope, Metric metric) => _sums.GetValueOrDefault((scope, metric));

    /// <summary>When the last packet of a scope was delivered.</summary>
    public long LastDelivery(int scope) => scope == 0 ? _lastDeliveries.Append(0).Max() : _lastDeliveries.ElementAtOrDefault(scope - 1);

    /// <summary>The latencies of a scope in one batch, or in all of them.</summary>
    public LatencyHistogram Latencies(int scope, int? batch = null)
    {
        var merged = new LatencyHistogram();
        foreach (((int group, int itsBatch), LatencyHistogram histogram) in _latencies)
        {
            if ((scope == 0 || scope == group) && (batch ?? itsBatch) == itsBatch)
            {
                merged.Add(histogram);
            }
        }

        return merged;
    }

    /// <summary>How many of the replication's slots a batch has, and how many there are.</summary>
    public (long Slots, long Of) ShareOf(int batch) => (FirstSlotOf(batch + 1) - FirstSlotOf(batch), _slotCount);

    private static Int128 Quantize(double amount) => Math.Round(amount / Quantum) switch
    {
        _ when amount is not (>= 0 and < 1e15) => throw new ArgumentOutOfRangeException(nameof(amount), amount, null),
        < long.MaxValue and var quanta => (long)quanta,
        var quanta => (Int128)quanta,
    };

    private long SlotOf(long time) => Math.Max(0, time) / Layout.Slot;

    private long FirstSlotOf(int batch) => ((batch * _slotCount) + Batches - 1) / Batches;

    private int BatchOf(long slot) => Batches == 1 ? 0 : (int)Math.Min(Batches - 1, slot * Batches / _slotCount);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (long Time, long Slot, int Batch) PlaceOf(long time)
    {
        if (time != _lastPlace.Time)
        {
            long slot = SlotOf(time);
            _lastPlace = (time, slot, BatchOf(slot));
        }

        return _lastPlace;
    }

    private void AddSums(Metric metric, Scope scope, long time, Int128 numerator, Int128 denominator)
    {
        int index = scope.IsGroup ? scope.Code : Layout.IndexOf(scope);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, scope.IsGroup ? 1 + _groups : Layout.ScopeCount, nameof(scope));
        (_, long slot, int batch) = PlaceOf(time);
        if (index == 0)
        {
            SeparateAll(metric);
        }

        RatioSums own = SumsToAddTo(index, metric);
        own.Add(batch, slot, numerator, denominator);
        if (scope.IsGroup && SumsToAddTo(0, metric) is var all && all != own)
        {
            all.Add(batch, slot, numerator, denominator);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private RatioSums SumsToAddTo(int scope, Metric metric) =>
        (int)metric < MetricsAtHand ? _atHand[(scope * MetricsAtHand) + (int)metric] ??= FindOrAddSums(scope, metric) : FindOrAddSums(scope, metric);

    /// <summary>As long as one group alone adds to a metric, its sums also stand for <c>all</c>, which halves the work.</summary>
    private RatioSums FindOrAddSums(int scope, Metric metric)
    {
        if (!_sums.TryGetValue((scope, metric), out RatioSums? sums))
        {
            _sums[(scope, metric)] = sums = new RatioSums(Batches);
            if (scope > 0 && scope <= _groups)
            {
                SeparateAll(metric);
                if (_sums.TryAdd((0, metric), sums))
                {
                    _sharedWithAll.Add(metric);
                }
            }
        }

        return sums;
    }

    private void SeparateAll(Metric metric)
    {
        if (_sharedWithAll.Remove(metric))
        {
            _sums[(0, metric)] = _sums[(0, metric)].Copy();
            _atHand.AsSpan(0, MetricsAtHand).Clear();
        }
    }

    private readonly record struct ScopeBatch(int Scope, int Batch);
}

/// <summary>The columns of <see cref="Tally.Timeline"/>.</summary>
internal static class TimelineColumn
{
    public const int Arrivals = 0;
    public const int Deliveries = 1;
    public const int Losses = 2;

    /// <summary>Ticks spent transmitting, summed over devices.</summary>
    public const int Airtime = 3;
    public const int Count = 4;
}
