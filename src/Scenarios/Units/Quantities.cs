namespace NetSim.Scenarios.Units;

/// <summary>A frequency or a rate.</summary>
internal readonly record struct Frequency(double Hertz) : IQuantity<Frequency>
{
    public static Dimension Dimension { get; } = new(
        "frequency",
        "15 kHz",
        new("Hz", 1, 0, "hertz"),
        new("kHz", 1e3m, 0),
        new("MHz", 1e6m, 0),
        new("GHz", 1e9m, 0));

    public Amount Amount => new(Hertz);

    public static Frequency From(Amount amount) => new(amount.Value);

    public override string ToString() => Dimension.Format(Amount);
}

/// <summary>A frequency offset, in hertz or in sub-carrier spacings.</summary>
internal readonly record struct FrequencyShift(double Value, bool InSpacings = false) : IQuantity<FrequencyShift>
{
    public static Dimension Dimension { get; } = new(
        "frequency offset",
        "100 Hz",
        new("Hz", 1, 0, "hertz"),
        new("kHz", 1e3m, 0),
        new("MHz", 1e6m, 0),
        new("GHz", 1e9m, 0),
        new("spacings", 1, 1, "spacing", "subcarriers", "subcarrier"));

    public Amount Amount => new(Value, InSpacings ? 1 : 0);

    public double InHertz(double spacing) => InSpacings ? Value * spacing : Value;

    public static FrequencyShift From(Amount amount) => new(amount.Value, amount.Basis == 1);

    public override string ToString() => Dimension.Format(Amount);
}

/// <summary>A ratio of powers.</summary>
internal readonly record struct Decibels(double Db) : IQuantity<Decibels>
{
    public static Dimension Dimension { get; } = new(
        "level",
        "20 dB",
        new Unit("dB", 1, 0, "decibel", "decibels"));

    public Amount Amount => new(Db);

    public double Linear => Math.Pow(10, Db / 10);

    public static Decibels From(Amount amount) => new(amount.Value);

    public override string ToString() => Dimension.Format(Amount);
}

/// <summary>A power. Bounds on its key are in dBm.</summary>
internal readonly record struct Power(double Dbm) : IQuantity<Power>
{
    public static Dimension Dimension { get; } = new(
        "power",
        "14 dBm",
        new("dBm", 1, 0),
        new("dBW", 1, 1),
        new("nW", 1e-9m, 2),
        new("uW", 1e-6m, 2),
        new("mW", 1e-3m, 2),
        new("W", 1, 2, "watt", "watts"))
    { BareZero = false };

    public Amount Amount => new(Dbm);

    public double Watts => Math.Pow(10, (Dbm - 30) / 10);

    public static Power From(Amount amount) => amount switch
    {
        { Basis: 0 } => new(amount.Value),
        { Basis: 1 } => new(amount.Value + 30),
        { Value: > 0 } => new((10 * Math.Log10(amount.Value)) + 30),
        _ => throw new Input.InputException("A power in watts must be above zero.", "Use a positive value, or dBm."),
    };

    public override string ToString() => Dimension.Format(Amount);
}

/// <summary>A length.</summary>
internal readonly record struct Distance(double Metres) : IQuantity<Distance>
{
    public static Dimension Dimension { get; } = new(
        "distance",
        "500 m",
        new("cm", 1e-2m, 0) { Printed = false },
        new("m", 1, 0, "metre", "metres", "meter", "meters"),
        new("km", 1e3m, 0));

    public Amount Amount => new(Metres);

    public static Distance From(Amount amount) => new(amount.Value);

    public override string ToString() => Dimension.Format(Amount);
}

/// <summary>A speed. Bounds on its key are in metres per second.</summary>
internal readonly record struct Speed(double MetresPerSecond) : IQuantity<Speed>
{
    public static Dimension Dimension { get; } = new(
        "speed",
        "3 km/h",
        new("m/s", 1, 0),
        new("km/s", 1e3m, 0) { Printed = false },
        new("km/h", 1, 1, "kph", "kmh"));

    public Amount Amount => new(MetresPerSecond);

    public static Speed From(Amount amount) => new(amount.Basis == 1 ? amount.Value / 3.6 : amount.Value);

    public override string ToString() => Dimension.Format(Amount);
}

/// <summary>An angle. Bounds on its key are in degrees.</summary>
internal readonly record struct Angle(double Degrees) : IQuantity<Angle>
{
    public static Dimension Dimension { get; } = new(
        "angle",
        "45 deg",
        new("deg", 1, 0, "°", "degree", "degrees"),
        new("rad", 1, 1, "radian", "radians"));

    public Amount Amount => new(Degrees);

    public double Radians => double.DegreesToRadians(Degrees);

    public static Angle From(Amount amount) => new(amount.Basis == 1 ? double.RadiansToDegrees(amount.Value) : amount.Value);

    public override string ToString() => Dimension.Format(Amount);
}

/// <summary>A whole number of bits.</summary>
internal readonly record struct DataSize(int Bits) : IQuantity<DataSize>
{
    public static Dimension Dimension { get; } = new(
        "size",
        "188 bit",
        new("bit", 1, 0, "bits"),
        new("byte", 8, 0, "bytes", "octet", "octets") { Printed = false },
        new("kbit", 1e3m, 0) { Printed = false });

    public Amount Amount => new(Bits);

    public static DataSize From(Amount amount) => double.IsInteger(amount.Value) && Math.Abs(amount.Value) <= int.MaxValue
        ? new((int)amount.Value)
        : throw new Input.InputException($"{Numbers.Format(amount.Value)} is not a possible number of bits.", "Use a whole number below two billion.");

    public override string ToString() => Dimension.Format(Amount);
}

/// <summary>A share or a probability, written as <c>0.1</c> or <c>10 %</c>. Bounds on its key are on the fraction.</summary>
internal readonly record struct Ratio(double Value) : IQuantity<Ratio>
{
    public static Dimension Dimension { get; } = new(
        "ratio",
        "10 %",
        new("%", 1e-2m, 0, "percent") { Printed = false },
        new("", 1, 0));

    public Amount Amount => new(Value);

    public static Ratio From(Amount amount) => new(amount.Value);

    public override string ToString() => Dimension.Format(Amount);
}

/// <summary>A relative error in parts per million.</summary>
internal readonly record struct Ppm(double Value) : IQuantity<Ppm>
{
    public static Dimension Dimension { get; } = new(
        "relative error",
        "20 ppm",
        new Unit("ppm", 1, 0));

    public Amount Amount => new(Value);

    public double Fraction => Value * 1e-6;

    public static Ppm From(Amount amount) => new(amount.Value);

    public override string ToString() => Dimension.Format(Amount);
}
