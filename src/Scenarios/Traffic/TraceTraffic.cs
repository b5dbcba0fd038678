using NetSim.Scenarios.Input;
using NetSim.Scenarios.Model;

namespace NetSim.Scenarios.Traffic;

internal enum TraceUnit
{
    [Word("s")]
    Seconds,
    [Word("ms")]
    Milliseconds,
    [Word("us")]
    Microseconds,
    [Word("ns")]
    Nanoseconds,
    [Word("min")]
    Minutes,
    [Word("h")]
    Hours,
}

internal enum TraceOrigin
{
    Auto,
    Zero,
    First,
}

[Variant("trace", "Replays the times in a CSV file.")]
internal sealed record TraceTraffic : TrafficSpec
{
    [Key("The CSV file, with a header and a row for each packet, in any order.", Required = true)]
    public InputFile File { get; init; } = null!;

    [Key("The column of the times, numbers or ISO dates. If absent, the one named like time, timestamp or date.")]
    public string? TimeColumn { get; init; }

    [Key("The column that names the device. If absent, the one named like device, node or sensor; without one, all rows are one device's.")]
    public string? DeviceColumn { get; init; }

    [Key("The unit of times that are bare numbers. If absent, the column's name must end in it, as time_ms does.")]
    public TraceUnit? TimeUnit { get; init; }

    [Key("The trace's time at which the run starts: zero, or the first row's. With auto it is the first row's for dates and Unix times.")]
    public TraceOrigin TimeOrigin { get; init; } = TraceOrigin.Auto;

    [Key("Deals the trace's devices out to any number of nodes. Each enters its copy at a random point and replays it in a loop.", Name = "clone")]
    public bool Cloned { get; init; }

    [Key("Each clone plays once from the beginning instead, delayed by up to this, uniformly.", Min = 0)]
    public Duration? MaxShift { get; init; }

    private bool Loops => Cloned && MaxShift is null;

    [Check]
    public void CheckFile(Checks checks)
    {
        if (!Cloned)
        {
            checks.Refuse(this, "without 'clone: true'", nameof(MaxShift));
        }
        else if (Loops)
        {
            checks.Refuse(this, "to clones that loop", nameof(TimeOrigin));
        }

        if (checks.Read(this, nameof(File), Read) is { } trace && Loops && trace.Last == trace.First)
        {
            checks.Error(this, nameof(Cloned), "The trace has only one time, so it has no length to loop over.", "Give 'max_shift', or a longer trace.");
        }
    }

    public override void CheckGroup(NodeSpec group, Checks checks)
    {
        int devices = Read().Devices.Count;
        if (group.Count < devices || (group.Count > devices && !Cloned))
        {
            string cloning = group.Count > devices ? ", or add 'clone: true' to the traffic to replay it with random shifts" : "";
            checks.Error(group, nameof(group.Count), $"The count is {group.Count:N0}, but the number of devices in {File} is {devices:N0}.", $"Set the count to {devices}{cloning}.");
        }
    }

    public override void CheckDuration(double seconds, Checks checks)
    {
        Trace trace = Read();
        if (!Loops && (trace.Last - Zero(trace)) * 1e-9 is var end && end >= seconds)
        {
            checks.Warn(this, nameof(File), $"The trace goes on until {Duration.Seconds(Math.Round(end, 6))}, but the run ends at {Duration.Seconds(seconds)}.", "Lengthen run.duration to replay all of it.");
        }

        if (!Loops && trace.First < Zero(trace))
        {
            checks.Error(this, nameof(TimeOrigin), "The trace has times before zero.", "Set 'time_origin: first' to start the run at its first row.");
        }
    }

    public override double ExpectedPackets(TrafficContext context)
    {
        Trace trace = Read();
        double length = context.Duration / context.Time.SampleRate * 1e9;
        double perCopy = Loops ? trace.Rows * length / trace.Period : trace.Devices.Sum(times => Trace.CountBefore(times, Zero(trace), length));
        return perCopy * context.GroupSize / trace.Devices.Count;
    }

    public override Func<TrafficDevice, IEnumerable<double>> Prepare(TrafficContext context)
    {
        Trace trace = Read();
        double ticksPerNanosecond = context.Time.SampleRate * 1e-9;
        return Loops ? Looped : Once;

        IEnumerable<double> Once(TrafficDevice device)
        {
            double shift = (MaxShift?.InSamples(context.Time) ?? 0) * StreamOf(context, device).NextDouble();
            long zero = Zero(trace);
            return trace.Devices[device.Index % trace.Devices.Count].Select(time => Nudged(shift + ((time - zero) * ticksPerNanosecond)));
        }

        IEnumerable<double> Looped(TrafficDevice device)
        {
            long[] times = trace.Devices[device.Index % trace.Devices.Count];
            double entry = trace.Period * StreamOf(context, device).NextDouble();
            for (long count = Trace.CountBefore(times, trace.First, entry); ; count++)
            {
                (long round, long row) = Math.DivRem(count, times.Length);
                yield return (times[row] - trace.First + (round * trace.Period) - entry) * ticksPerNanosecond;
            }
        }
    }

    private long Zero(Trace trace) => TimeOrigin == TraceOrigin.First || (TimeOrigin == TraceOrigin.Auto && trace.IsCalendarTime) ? trace.First : 0;

    private Trace Read()
    {
        var format = new TraceFormat(TimeColumn, DeviceColumn, TimeUnit is { } unit ? Duration.Dimension.Find(Words.Of(unit)) : null);
        return File.Parsed(file => TraceReader.Read(file, format), format);
    }
}
