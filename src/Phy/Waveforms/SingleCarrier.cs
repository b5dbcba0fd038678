using MathNet.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// A single carrier with root-raised-cosine filters at both ends, at one sample per symbol. The samples are those behind
/// the receiver's filter, where the noise is white and the signal runs between the symbols along a raised cosine.
/// </summary>
/// <param name="symbolRate">In hertz.</param>
internal sealed class SingleCarrier(double symbolRate, double rollOff = SingleCarrier.DefaultRollOff) : WaveformDesign(new Numerology(1, 1, symbolRate))
{
    public const double DefaultRollOff = 0.25;

    public override string Name => "single carrier";

    public override int SymbolSamples => 1;

    public double RollOff => rollOff;

    /// <summary>The symbols to either side beyond which the raised cosine has less than a millionth of its energy.</summary>
    public int Reach => (int)Math.Ceiling(3 / rollOff) + 1;

    /// <summary>The raised cosine, at a time in symbols.</summary>
    public double Response(double time)
    {
        // cos(pi x) / (1 - 4 x^2) as two sincs, which has no pole to step round.
        double x = rollOff * time;
        return Trig.Sinc(time) * Math.PI / 4 * (Trig.Sinc(x + 0.5) + Trig.Sinc(x - 0.5));
    }

    protected override IWaveform Build(int symbols) => new SingleCarrierModem(this, symbols);
}
