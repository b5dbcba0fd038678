namespace NetSim.Scenarios.Model;

internal enum ReceiverModel
{
    Samples,
    Collision,
    LteRandomAccess,
}

internal enum ChannelKnowledge
{
    Estimated,
    Perfect,
}

internal enum IdleSlots
{
    Simulate,
    Skip,
}

internal sealed partial record ReceiverSpec
{
    [Key("A real receiver, which works on samples, or one of the baselines at packet level.")]
    public ReceiverModel Model { get; init; } = ReceiverModel.Samples;

    [Key("The number of receive antennas, which fade independently.", Min = 1, Max = 1024)]
    public int Antennas { get; init; } = 1;

    [Key("Whether the receiver estimates the channels, or is told them, and with them who sent.")]
    public ChannelKnowledge ChannelKnowledge { get; init; } = ChannelKnowledge.Estimated;

    [Key("Whether the receiver also runs on slots in which nobody sends to it. Skipping them speeds up sparse traffic, but leaves out their false alarms.")]
    public IdleSlots IdleSlots { get; init; } = IdleSlots.Simulate;
}
