namespace NetSim.Phy.Waveforms.Pulses;

/// <summary>(2 rho)^(1/4) exp(-pi rho t^2), cut where it has fallen below 4e-6 of its peak.</summary>
internal sealed class Gaussian(double rho) : Pulse((int)Math.Ceiling(4 / Math.Sqrt(rho)))
{
    public override double At(double time) => Math.Pow(2 * rho, 0.25) * Math.Exp(-Math.PI * rho * time * time);
}
