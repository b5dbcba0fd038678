namespace NetSim.Scenarios.Model;

internal enum RenderingChoice
{
    Auto,
    Samples,
}

internal sealed partial record ChannelSpec
{
    [Key("The mean received energy of a symbol, all its chips together and without the prefix, over the noise density.", Name = "esn0", Min = -100, Max = 100)]
    public Decibels? EsN0 { get; init; }

    [Key("The same for a payload bit, so that tail, CRC and pilots count as a cost. Give this or esn0.", Name = "ebn0", Min = -100, Max = 100)]
    public Decibels? EbN0 { get; init; }

    [Key("The Es/N0 of acknowledgements; that of the uplink if absent.", Name = "downlink_esn0", Min = -100, Max = 100)]
    public Decibels? DownlinkEsN0 { get; init; }

    [Key("The carrier frequency.", Above = 0)]
    public Frequency Carrier { get; init; } = new(868e6);

    [Key("Whether to take the faster time-frequency grid wherever it is exact, or always time-domain samples.")]
    public RenderingChoice Rendering { get; init; } = RenderingChoice.Auto;
}
