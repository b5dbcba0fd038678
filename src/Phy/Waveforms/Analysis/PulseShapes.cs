using System.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms.Analysis;

/// <summary>The spectrum and the ambiguity function of a multicarrier frame, from the envelopes that its modem uses.</summary>
internal sealed class PulseShapes(WaveformDesign design, int symbols)
{
    /// <summary>Points in a spacing, and in a symbol. The FFT size must be a multiple of it.</summary>
    public const int Steps = 16;

    private readonly PolyphaseModem _modem = PolyphaseModem.Behind(design.Create(symbols)) ?? throw new ArgumentException("A single carrier has no envelopes.", nameof(design));
    private readonly Fft _fft = Fft.OfSize(Steps * design.FftSize);

    /// <summary>
    /// The mean power density with independent values on all points, against the frequency in spacings from the band's
    /// centre. A density of 1 is that of the same power spread evenly over the sub-carriers' band.
    /// </summary>
    /// <param name="margin">The spacings to show beyond either edge of the band.</param>
    public (double Frequency, double Density)[] Spectrum(int margin)
    {
        int first = -(margin * Steps) - (Steps / 2), bins = _fft.Size;
        var density = new double[((design.Subcarriers + (2 * margin)) * Steps) + 1];
        for (int place = 0; place < design.DistinctEnvelopes; place++)
        {
            var power = new double[bins];
            for (int symbol = 0; symbol < symbols; symbol++)
            {
                ComplexSpan spectrum = Transform(EnvelopeOf(_modem.Transmitter[symbol], place));
                for (int bin = 0; bin < bins; bin++)
                {
                    power[bin] += ((double)spectrum.Re[bin] * spectrum.Re[bin]) + ((double)spectrum.Im[bin] * spectrum.Im[bin]);
                }
            }

            for (int k = place; k < design.Subcarriers; k += design.DistinctEnvelopes)
            {
                for (int i = 0, bin = PolyphaseModem.Modulo(first - (k * Steps), bins); i < density.Length; i++, bin = bin + 1 == bins ? 0 : bin + 1)
                {
                    density[i] += power[bin];
                }
            }
        }

        double scale = Steps * design.Subcarriers / (design.FftSize * _modem.Energy);
        return [.. density.Select((value, i) => (((double)(first + i) / Steps) - ((design.Subcarriers - 1) / 2.0), value * scale))];
    }

    /// <summary>
    /// What the point in the middle of the grid keeps of its own amplitude behind one path, at [delay, shift]: delays
    /// run from -<paramref name="delays"/> to as many symbols, and shifts likewise in spacings.
    /// </summary>
    public double[,] Ambiguity(int delays, int shifts)
    {
        Complex[] sent = EnvelopeOf(_modem.Transmitter[symbols / 2], design.Subcarriers / 2), receiving = EnvelopeOf(_modem.Receiver[symbols / 2], design.Subcarriers / 2);
        var magnitudes = new double[(2 * delays * Steps) + 1, (2 * shifts * Steps) + 1];
        var product = new Complex[sent.Length];
        for (int row = 0; row < magnitudes.GetLength(0); row++)
        {
            int delay = (row - (delays * Steps)) * (design.FftSize / Steps);
            for (int n = 0; n < product.Length; n++)
            {
                product[n] = (uint)(n - delay) < (uint)sent.Length ? sent[n - delay] * Complex.Conjugate(receiving[n]) : 0;
            }

            ComplexSpan spectrum = Transform(product);
            for (int column = 0; column < magnitudes.GetLength(1); column++)
            {
                magnitudes[row, column] = spectrum[PolyphaseModem.Modulo((shifts * Steps) - column, _fft.Size)].Magnitude * Math.Sqrt(_fft.Size) / design.FftSize;
            }
        }

        return magnitudes;
    }

    private Complex[] EnvelopeOf(SymbolPulses pulses, int subcarrier)
    {
        var envelope = new Complex[_modem.Samples];
        foreach (PulsePiece piece in pulses.Pieces)
        {
            Complex weight = piece.Weights?.Span[subcarrier] ?? 1;
            ComplexSpan samples = piece.Envelope.Samples;
            for (int n = 0; weight != 0 && n < samples.Length; n++)
            {
                envelope[piece.Start + n] += weight * samples[n];
            }
        }

        return envelope;
    }

    /// <summary>Winding a signal round the FFT's length leaves its transform at the bins as it is.</summary>
    private ComplexSpan Transform(Complex[] signal)
    {
        ComplexSpan spectrum = new ComplexBuffer(_fft.Size).Span;
        for (int n = 0; n < signal.Length; n++)
        {
            spectrum[n % spectrum.Length] += signal[n];
        }

        _fft.Forward(spectrum);
        return spectrum;
    }
}
