using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// Generalized frequency-division multiplexing with a matched filter. The frame is one block of M symbols with one cyclic
/// prefix, and point (k, l) has the pulse g[(n - l N) mod N M] exp(j 2 pi k n / N).
/// </summary>
/// <param name="ramp">The samples by which the block runs on at either end under a raised cosine.</param>
/// <param name="guardSymbols">Empty symbols that are added to the block, about its edge.</param>
internal sealed class Gfdm(Numerology numerology, Pulse pulse, int prefix, int ramp = 0, int guardSymbols = 0) : WaveformDesign(numerology)
{
    public override string Name => "GFDM";

    public override int SymbolSamples => FftSize;

    public override int PrefixSamples => prefix;

    public override bool HasSeparateSymbols => false;

    protected override IWaveform Build(int symbols)
    {
        int block = (symbols + guardSymbols) * FftSize, core = ramp + prefix, samples = core + block + ramp, length = Math.Min(block, pulse.Overlap * FftSize);
        Func<double, double> shape = Pulse.Normalized(time => Wrapped((time - (length / 2)) / FftSize, symbols + guardSymbols), length, FftSize);
        Envelope whole = Envelope.FromShape(length, shape);

        // A pulse comes round once in every block length. What of it lies from one sample up to another makes its pieces.
        PulseTrain Train(int from, int to, int edge) => new(symbols, symbol =>
        {
            List<PulsePiece> pieces = [];
            for (int start = core + ((symbol + ((guardSymbols + 1) / 2)) * FftSize) - (length / 2) - (3 * block); start < to; start += block)
            {
                int first = Math.Max(from, start), count = Math.Min(to, start + length) - first, skipped = first - start;
                if (start >= from + edge && start + length <= to - edge)
                {
                    pieces.Add(new PulsePiece(whole, start));
                }
                else if (count > 0)
                {
                    pieces.Add(new PulsePiece(Envelope.FromShape(count, time => shape(skipped + time) * WindowedOfdm.Window(first + time, samples, edge)), first));
                }
            }

            return new SymbolPulses(core, [.. pieces]);
        });

        return new PolyphaseModem(this, samples, Train(0, samples, ramp), Train(core, core + block, 0));
    }

    /// <summary>The pulse, with what is longer than the block wound round it.</summary>
    private double Wrapped(double time, int period)
    {
        if (pulse.Overlap <= period)
        {
            return pulse.At(time);
        }

        double sum = 0, half = pulse.Overlap / 2.0;
        for (double at = time - (period * Math.Floor((time + half) / period)); at < half; at += period)
        {
            sum += pulse.At(at);
        }

        return sum;
    }
}
