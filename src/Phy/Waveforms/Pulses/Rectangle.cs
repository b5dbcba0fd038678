namespace NetSim.Phy.Waveforms.Pulses;

/// <summary>Constant for one symbol.</summary>
internal sealed class Rectangle() : Pulse(1)
{
    public override double At(double time) => 1;
}
