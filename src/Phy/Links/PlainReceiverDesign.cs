using NetSim.Phy.Air;

namespace NetSim.Phy.Links;

/// <summary>The receiver of slotted frames without spreading.</summary>
internal class PlainReceiverDesign(PlainFrameDesign frames, ReceiverSettings settings) : ReceiverDesign
{
    public PlainFrameDesign Frames => frames;

    public ReceiverSettings Settings => settings;

    public override int Antennas => settings.Antennas;

    public override Knowledge Told => settings.Estimator is null ? Knowledge.Channels : Knowledge.None;

    public override bool DetectsActivity => settings.Estimator is not null && !settings.AlwaysSent;

    public override int Lead => frames.MarginFor(settings.Equalizer);

    public override int Length => frames.Samples + Lead;

    public override IReceiver Create(FrameFormat format, int[] candidates) => CreatePlain(format, candidates);

    public IPlainReceiver CreatePlain(FrameFormat format, int[] candidates) => frames.Packet.Mapping.Differential
        ? new DifferentialReceiver((PlainFrameFormat)format, settings, candidates)
        : new CoherentReceiver((PlainFrameFormat)format, settings, candidates);
}
