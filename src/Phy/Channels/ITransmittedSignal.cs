using NetSim.Phy.Numerics;

namespace NetSim.Phy.Channels;

/// <summary>A frame as it leaves the antenna, x(t), with t in samples from its nominal start.</summary>
internal interface ITransmittedSignal
{
    /// <summary>x(0), x(1) and so on.</summary>
    ComplexSpan Samples { get; }

    /// <summary>How many samples a fractional delay may spill over either end.</summary>
    int Reach { get; }

    /// <summary>Overwrites samples[i] with x(i - Reach - fraction), for all of the frame and twice the reach.</summary>
    void Delayed(double fraction, ComplexSpan samples);
}
