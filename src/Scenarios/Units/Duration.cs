namespace NetSim.Scenarios.Units;

[Flags]
internal enum TimeUnits
{
    /// <summary>Seconds and their multiples, from nanoseconds to days.</summary>
    Seconds = 1,
    Slots = 2,
    Symbols = 4,
    Samples = 8,
    Any = Seconds | Slots | Symbols | Samples,
}

/// <summary>What turns a <see cref="Duration"/> into ticks. A tick is a sample.</summary>
internal readonly record struct TimeBase(double SampleRate, double TicksPerSlot, double TicksPerSymbol);

/// <summary>A time in seconds, or in slots, symbols or samples, whose length only the waveform and the frame decide.</summary>
internal readonly record struct Duration(double Value, TimeUnits Unit) : IQuantity<Duration>
{
    /// <summary>The longest time in ticks. Sums of a few such times still fit in 64 bits.</summary>
    public const long MaxTicks = 1L << 60;

    private const int Clock = (int)TimeUnits.Seconds;

    public static Dimension Dimension { get; } = new(
        "duration",
        "10 ms",
        new("ns", 1e-9m, Clock, "nanosecond", "nanoseconds"),
        new("us", 1e-6m, Clock, "usec", "microsecond", "microseconds"),
        new("ms", 1e-3m, Clock, "msec", "millisecond", "milliseconds"),
        new("s", 1, Clock, "sec", "secs", "second", "seconds"),
        new("min", 60, Clock, "mins", "minute", "minutes") { Printed = false },
        new("h", 3600, Clock, "hr", "hrs", "hour", "hours") { Printed = false },
        new("days", 86400, Clock, "d", "day") { Printed = false },
        new("slots", 1, (int)TimeUnits.Slots, "slot"),
        new("symbols", 1, (int)TimeUnits.Symbols, "symbol"),
        new("samples", 1, (int)TimeUnits.Samples, "sample"));

    public static Duration Zero => Seconds(0);

    public Amount Amount => new(Value, (int)Unit);

    public static Duration From(Amount amount) => new(amount.Value, (TimeUnits)amount.Basis);

    public static Duration Seconds(double value) => new(value, TimeUnits.Seconds);

    public static Duration Slots(double value) => new(value, TimeUnits.Slots);

    public static Duration Symbols(double value) => new(value, TimeUnits.Symbols);

    public static Duration Samples(double value) => new(value, TimeUnits.Samples);

    /// <summary>In ticks, with their fraction.</summary>
    public double InSamples(TimeBase time) => Value * Unit switch
    {
        TimeUnits.Slots => time.TicksPerSlot,
        TimeUnits.Symbols => time.TicksPerSymbol,
        TimeUnits.Samples => 1,
        _ => time.SampleRate,
    };

    /// <summary>The nearest whole number of ticks.</summary>
    public long ToTicks(TimeBase time) => (long)Math.Clamp(Math.Round(InSamples(time)), -MaxTicks, MaxTicks);

    public override string ToString() => Dimension.Format(Unit == 0 ? Zero.Amount : Amount);
}
