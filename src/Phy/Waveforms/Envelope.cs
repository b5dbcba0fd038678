using System.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// What multiplies a sub-carrier to make a pulse, at and between its samples. It is tabulated in fine steps and linear
/// between them. An abrupt edge is linear from one sample to the next, so a sample that straddles two symbols takes from
/// each in proportion. A pulse of unit energy has squares that add up to the FFT size.
/// </summary>
internal sealed class Envelope
{
    private const int SmoothSteps = 16;

    // A longer pulse has hundreds of samples in a symbol, which are fine enough as they are.
    private const int LongestRefined = 1 << 14;

    // Row s holds g(n - s / steps) for n from 0 to Length.
    private readonly ComplexBuffer[] _rows;
    private readonly ComplexBuffer _conjugate;

    private Envelope(int length, int steps, Func<double, Complex> shape)
    {
        Length = length;
        _rows = new ComplexBuffer[steps + 1];
        for (int step = 0; step <= steps; step++)
        {
            ComplexSpan row = (_rows[step] = new ComplexBuffer(length + 1)).Span;
            for (int n = 0; n <= length; n++)
            {
                double time = n - ((double)step / steps), edge = Math.Min(1, Math.Min(time + 1, length - time));
                row[n] = edge > 0 ? edge * shape(time) : 0;
                IsReal &= row.Im[n] == 0;
            }
        }

        ComplexSpan conjugate = (_conjugate = new ComplexBuffer(length + VectorMath.Lanes)).Span;
        for (int n = 0; n < length; n++)
        {
            conjugate[n] = Complex.Conjugate(Samples[n]);
            Energy += (Samples[n] * conjugate[n]).Real;
        }
    }

    public int Length { get; }

    public bool IsReal { get; } = true;

    /// <summary>The sum of the samples' squared magnitudes.</summary>
    public double Energy { get; }

    public ComplexSpan Samples => _rows[0].Span.Slice(0, Length);

    /// <summary>The samples' conjugates, followed by a vector of zeros.</summary>
    public ComplexSpan Conjugate => _conjugate.Span;

    public static Envelope Flat(int length) => FromSamples(length, _ => 1);

    /// <summary>Linear between the given samples.</summary>
    public static Envelope FromSamples(int length, Func<int, Complex> sample) => new(length, 1, time => sample((int)time));

    /// <summary>A stretch of a function of the time in samples, which is also asked up to a sample beyond either end.</summary>
    public static Envelope FromShape(int length, Func<double, double> shape) => new(length, length > LongestRefined ? 1 : SmoothSteps, time => shape(time));

    /// <summary>Adds conj(g[first + i]) values[i] to period[(phase + i) mod its length], for all the values.</summary>
    public void Fold(int first, ComplexSpan values, int phase, ComplexSpan period)
    {
        for (int done = 0, count; done < values.Length; done += count, phase = 0)
        {
            count = Math.Min(period.Length - phase, values.Length - done);
            if (IsReal)
            {
                Elementwise.AddProduct(_conjugate.Re[(first + done)..], values.Slice(done, count), period.Slice(phase, count));
            }
            else
            {
                Elementwise.AddProduct(_conjugate.Span.Slice(first + done, count), values.Slice(done, count), period.Slice(phase, count));
            }
        }
    }

    /// <summary>g(n - fraction) for n from 0 to <see cref="Length"/>, which it may put into <paramref name="space"/>. Not to be written to.</summary>
    public ComplexSpan Delayed(double fraction, ComplexSpan space)
    {
        if (fraction == 0)
        {
            return _rows[0].Span;
        }

        double position = fraction * (_rows.Length - 1);
        int step = (int)position;
        ComplexSpan delayed = space.Slice(0, Length + 1);
        Elementwise.Mix(_rows[step].Re, _rows[step + 1].Re, (float)(position - step), delayed.Re);
        if (IsReal)
        {
            delayed.Im.Clear();
        }
        else
        {
            Elementwise.Mix(_rows[step].Im, _rows[step + 1].Im, (float)(position - step), delayed.Im);
        }

        return delayed;
    }
}
