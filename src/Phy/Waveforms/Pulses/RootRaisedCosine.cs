using MathNet.Numerics;

namespace NetSim.Phy.Waveforms.Pulses;

/// <summary>The root-raised-cosine pulse. With a roll-off of 1 its spectrum is one lobe of a cosine: the half-cosine pulse.</summary>
internal sealed class RootRaisedCosine(double rollOff, int overlap) : Pulse(overlap)
{
    // The usual quotient, written with sincs so that it has no poles to step round.
    public override double At(double time) =>
        ((1 - rollOff) * Trig.Sinc((1 - rollOff) * time))
        + (rollOff * ((double.CosPi(time + 0.25) * Trig.Sinc((rollOff * time) + 0.25)) + (double.CosPi(time - 0.25) * Trig.Sinc((rollOff * time) - 0.25))));
}
