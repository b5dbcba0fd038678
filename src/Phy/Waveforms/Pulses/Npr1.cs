namespace NetSim.Phy.Waveforms.Pulses;

/// <summary>
/// The near-perfect-reconstruction pulse of one symbol's length. Its square is the cosine series whose coefficients are
/// the PHYDYAS pulse's autocorrelation at half a symbol and its odd multiples.
/// </summary>
internal sealed class Npr1() : Pulse(1)
{
    public override double At(double time) =>
        Math.Sqrt(1 + (2 * ((0.564447 * double.CosPi(2 * time)) - (0.066754 * double.CosPi(6 * time)) + (0.002300 * double.CosPi(10 * time)))));
}
