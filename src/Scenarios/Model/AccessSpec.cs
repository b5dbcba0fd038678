namespace NetSim.Scenarios.Model;

internal enum Timing
{
    Slotted,
    SymbolAligned,
    Unslotted,
}

internal enum Acknowledgements
{
    None,
    Ideal,
    Real,
}

internal sealed record AccessSpec : Spec
{
    [Key("Whether a frame starts with a slot, with any symbol, or with any sample.")]
    public Timing Timing { get; init; } = Timing.Slotted;

    [Key("How often a packet that is not acknowledged is sent again.", Min = 0, Max = 1000)]
    public int Retries { get; init; }

    [Key("Real ones are downlink frames that can be lost; ideal ones always arrive. If absent: real with retries, otherwise none.")]
    public Acknowledgements? Acknowledgements { get; init; }

    [Key("How long after its frame a sender gives up on the acknowledgement. If absent: as soon as that could have arrived.", Min = 0)]
    public Duration? Timeout { get; init; }

    [Key("The random wait before a retry.")]
    public BackoffSpec Backoff { get; init; } = new();

    [Key("Lets only a share of the devices start on a packet at a time.")]
    public BarringSpec? Barring { get; init; }

    [Key("The packets that a device can hold, the one being sent included. Further ones are lost.", Min = 1, Max = 1_000_000)]
    public int Queue { get; init; } = 64;

    public Acknowledgements Feedback => Acknowledgements ?? (Retries > 0 ? Model.Acknowledgements.Real : Model.Acknowledgements.None);
}

internal enum BackoffKind
{
    Uniform,
    Exponential,
}

internal sealed record BackoffSpec : Spec
{
    [Key("Whether the window stays as it is, or doubles with every retry.")]
    public BackoffKind Type { get; init; } = BackoffKind.Uniform;

    [Key("The wait is uniform from zero up to this; under exponential back-off, before the first retry.", Min = 0)]
    public Duration Window { get; init; } = Duration.Slots(16);

    [Key("Where an exponential window stops growing.", Above = 0)]
    public Duration MaxWindow { get; init; } = Duration.Slots(1024);

    [Check]
    public void CheckKeys(Checks checks)
    {
        if (Type == BackoffKind.Uniform)
        {
            checks.Refuse(this, "to uniform back-off", nameof(MaxWindow));
        }
    }
}

internal sealed record BarringSpec : Spec
{
    [Key("The probability that a device may go ahead when it asks.", Required = true, Min = 0.0001, Max = 1)]
    public Ratio Admit { get; init; } = new(1);

    [Key("The mean wait before a barred device asks again. As in LTE, it is spread from 0.7 to 1.3 times this.", Required = true, Above = 0)]
    public Duration Wait { get; init; } = Duration.Seconds(4);
}
