using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>A burst with its synthesised samples, as the time-domain channel takes it.</summary>
internal readonly ref struct BurstSignal(FrameFormat format, Burst burst, ComplexSpan samples) : ITransmittedSignal
{
    public ComplexSpan Samples { get; } = samples;

    public int Reach => format.Design.Reach;

    public void Delayed(double fraction, ComplexSpan samples) => format.SynthesizeDelayed(burst, fraction, samples);
}
