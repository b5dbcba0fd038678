namespace NetSim.Phy.Waveforms;

/// <summary>CP-OFDM whose symbols run on cyclically at both ends under raised-cosine ramps.</summary>
/// <param name="ramp">The samples of each ramp.</param>
/// <param name="overlapping">Whether a symbol rises while the one before it falls (weighted overlap-add).</param>
internal sealed class WindowedOfdm(Numerology numerology, int prefix, int ramp, bool overlapping) : WaveformDesign(numerology)
{
    public override string Name => "windowed OFDM";

    public override int SymbolSamples => FftSize + prefix + (overlapping ? ramp : 2 * ramp);

    public override int PrefixSamples => prefix;

    /// <summary>A window of the given length with a ramp at either end, at a time in samples.</summary>
    public static double Window(double time, int length, int ramp)
    {
        double fromEdge = Math.Min(time + 0.5, length - 0.5 - time);
        return ramp == 0 || fromEdge >= ramp ? 1 : (1 - double.CosPi(Math.Max(0, fromEdge) / ramp)) / 2;
    }

    protected override IWaveform Build(int symbols)
    {
        int length = FftSize + prefix + (2 * ramp), core = ramp + prefix;
        return new PolyphaseModem(
            this,
            ((symbols - 1) * SymbolSamples) + length,
            PulseTrain.Repeat(symbols, SymbolSamples, Envelope.FromSamples(length, n => Window(n, length, ramp)), 0, core),
            PulseTrain.Repeat(symbols, SymbolSamples, Envelope.Flat(FftSize), core, core))
        { IsCyclic = true };
    }
}
