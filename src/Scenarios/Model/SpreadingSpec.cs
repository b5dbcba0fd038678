using NetSim.Scenarios.Input;

namespace NetSim.Scenarios.Model;

internal enum SequenceKind
{
    RandomPhase,
    Gaussian,
    Pn,
    LowCoherence,
    File,
}

internal enum ChipWeighting
{
    None,
    Gaussian,
}

internal enum ChipDirection
{
    Frequency,
    Time,
    Both,
}

internal sealed partial record PhySpec
{
    [Key("Spreads every symbol over a sequence of chips, so that many senders share a band without asking (MCSM).")]
    public SpreadingSpec? Spreading { get; init; }
}

internal sealed record SpreadingSpec : Spec
{
    public const int MaxLength = 1024;

    [Key("The sequences: of random phases, complex Gaussian, stretches of a maximum-length sequence, designed for small correlations, or from a file.")]
    public SequenceKind Type { get; init; } = SequenceKind.RandomPhase;

    [Key("The chips in a sequence.", Required = true, Min = 1, Max = MaxLength)]
    public int Length { get; init; } = 1;

    [Key("A CSV file with a sequence in each row: a real or complex number (0.5-1j) for each chip, or its real and imaginary parts side by side.")]
    public InputFile? File { get; init; }

    [Key("A Gaussian taper on the chips makes a sequence bear larger timing offsets, and correlates it more with the others.")]
    public ChipWeighting Weighting { get; init; } = ChipWeighting.None;

    [Key("Bands side by side in frequency, over which the senders are spread evenly.", Min = 1, Max = 4096)]
    public int Bands { get; init; } = 1;

    [Key("The spread symbols, pilots included, after which a band moves to other sub-carriers. If absent it stays.", Min = 1, Max = 1_000_000, Units = TimeUnits.Symbols)]
    public Duration? HopEvery { get; init; }

    [Key("The known symbols that open each hop under coherent modulation. If absent: 1, or none if every receiver is told the channels.", Min = 0, Max = 10_000, NoneIsZero = true)]
    public int? Pilots { get; init; }

    [Key("Whether a symbol's chips lie on adjacent sub-carriers, in successive multicarrier symbols, or on a tile of both.")]
    public ChipDirection Along { get; init; } = ChipDirection.Frequency;

    [Key("The sub-carriers of a tile under 'along: both'; it must divide the length.", Min = 1, Max = MaxLength)]
    public int? TileSubcarriers { get; init; }

    [Key("The sub-carriers of a band, which tiles fill side by side. If absent: the length, or 1 on a single carrier.", Min = 1, Max = 65_536)]
    public int? BandSubcarriers { get; init; }

    [Key("The sequences of each band, from which a sender picks one at random for every frame. If absent each sender owns one.", Min = 1, Max = 1_000_000)]
    public int? Pool { get; init; }

    [Key("With a pool, the bits added to the payload to name the sender. If absent: as few as will do.", Min = 1, Max = 48)]
    public DataSize? Identity { get; init; }

    public int TileWidth => Along switch
    {
        ChipDirection.Frequency => Length,
        ChipDirection.Time => 1,
        _ => TileSubcarriers ?? 1,
    };

    [Check]
    public void CheckKeys(Checks checks)
    {
        if (Type != SequenceKind.File)
        {
            checks.Refuse(this, "unless the type is 'file'", nameof(File));
        }
        else if (File is null)
        {
            checks.Error(this, nameof(File), "Sequences of the type 'file' need a file.", "Add one, as in 'file: sequences.csv'.");
        }

        if (Along != ChipDirection.Both)
        {
            checks.Refuse(this, "unless chips lie 'along: both'", nameof(TileSubcarriers));
        }
        else if (TileSubcarriers is not int width || Length % width != 0)
        {
            checks.Error(this, nameof(TileSubcarriers), $"A tile needs a number of sub-carriers that divides the length, {Length}.",
                $"Choose from: {string.Join(", ", Enumerable.Range(1, Length).Where(divisor => Length % divisor == 0))}.");
        }

        if (Pool is null)
        {
            checks.Refuse(this, "without a pool", nameof(Identity));
        }

        if (HopEvery is { } hop && !double.IsInteger(hop.Value))
        {
            checks.Error(this, nameof(HopEvery), "A hop holds a whole number of symbols.", "Round it.");
        }
    }
}
