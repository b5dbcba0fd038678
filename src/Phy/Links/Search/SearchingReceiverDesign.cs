using NetSim.Phy.Air;

namespace NetSim.Phy.Links.Search;

/// <summary>The receiver of frames without spreading whose starts it does not know.</summary>
/// <param name="slotted">Receives a frame once its start is found.</param>
/// <param name="step">Frames start at multiples of this many samples.</param>
/// <param name="timingOffset">The most by which a frame may arrive before or after its nominal start, in samples.</param>
internal sealed class SearchingReceiverDesign(PlainReceiverDesign slotted, int step, double timingOffset) : ReceiverDesign
{
    public PlainReceiverDesign Slotted => slotted;

    public int Step => step;

    /// <summary>How far from the peak of the correlation a frame's start may lie.</summary>
    public int Reach { get; } = step > 1 ? 0 : (int)Math.Ceiling(slotted.Frames.Statistics.DelaySpread + (0.5 * slotted.Frames.SampleRate / slotted.Frames.Bandwidth) - 0.5);

    /// <summary>Frames this near the stride are reported too, since their nominal starts may lie in it.</summary>
    public int Margin => Told == Knowledge.None && step == 1 ? (int)Math.Min(Reach + Math.Ceiling(timingOffset), (FrameSamples - 1) / 2) : 0;

    /// <summary>Whether decoded frames are subtracted, so that those before and after the stride matter.</summary>
    public bool Cancels => slotted.Settings.Cancellation && !slotted.Frames.Packet.Mapping.Differential;

    /// <summary>The starts that are searched reach this far beyond the stride on either side.</summary>
    public int Overhang => Cancels ? FrameSamples : Margin;

    public int FrameSamples => slotted.Frames.Samples;

    public override int Antennas => slotted.Antennas;

    public override Knowledge Told => slotted.Told;

    public override bool DetectsActivity => Told == Knowledge.None;

    public override bool AcceptsGrid => false;

    /// <summary>About two frames: longer would delay acknowledgements, shorter would decode each frame more often.</summary>
    public override int Stride => ((2 * FrameSamples) + step - 1) / step * step;

    public override int Lead => Overhang + Reach + slotted.Lead;

    public override int Length => Stride + Overhang + Reach + slotted.Length;

    public override IReceiver Create(FrameFormat format, int[] candidates) => new SearchingReceiver(this, (PlainFrameFormat)format, candidates);
}
