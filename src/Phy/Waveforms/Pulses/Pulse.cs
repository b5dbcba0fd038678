namespace NetSim.Phy.Waveforms.Pulses;

/// <summary>A real, even prototype filter.</summary>
/// <param name="overlap">Its length, in symbols of one over the spacing.</param>
internal abstract class Pulse(int overlap)
{
    public int Overlap => overlap;

    /// <summary>Its value, on any scale, at a time in symbols from its centre. It runs on smoothly past the ends at which it is cut.</summary>
    public abstract double At(double time);

    /// <summary>A function of the time in samples that is scaled so that its first <paramref name="length"/> samples make a pulse of unit energy.</summary>
    public static Func<double, double> Normalized(Func<double, double> shape, int length, int fftSize)
    {
        double scale = Math.Sqrt(fftSize / Enumerable.Range(0, length).Sum(n => shape(n) * shape(n)));
        return time => scale * shape(time);
    }
}
