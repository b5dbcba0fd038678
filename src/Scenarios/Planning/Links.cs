using NetSim.Phy.Air;

namespace NetSim.Scenarios.Planning;

/// <summary>Designs frames and receivers, with spreading or without. Each method gives null after an error.</summary>
internal static class Links
{
    public static FrameDesign? DesignFrames(FrameRequest request, Checks checks) =>
        request.Phy.Spreading is null ? PlainLinks.DesignFrames(request, checks) : SpreadLinks.DesignFrames(request, checks);

    public static ReceiverDesign? DesignReceiver(FrameRequest request, FrameDesign frames, ReceiverRequest receiver, Checks checks) =>
        request.Phy.Spreading is null ? PlainLinks.DesignReceiver(request, frames, receiver, checks) : SpreadLinks.DesignReceiver(request, frames, receiver, checks);
}
