namespace NetSim.Scenarios.Waveforms;

internal abstract partial record WaveformSpec
{
    [Key("The length of a frame without spreading, in whole symbols. If absent: as many as payload and pilots need.", Min = 1, Max = 10_000_000)]
    public int? Symbols { get; init; }
}
