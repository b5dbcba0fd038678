using System.Collections.Concurrent;
using System.Numerics;

namespace NetSim.Phy.Numerics;

/// <summary>
/// The unitary discrete Fourier transform of any size, in place: X[k] = sum of x[n] exp(-j 2 pi k n / N) / sqrt(N).
/// Many threads use it at once, and it gives the same bits on every instruction set.
/// </summary>
internal abstract class Fft(int size)
{
    private static readonly ConcurrentDictionary<int, Fft> Plans = new();

    public int Size => size;

    public static Fft OfSize(int size)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(size);
        return Plans.GetOrAdd(size, n => StockhamFft.Radices(n) is { } radices ? new StockhamFft(n, radices) : new BluesteinFft(n));
    }

    /// <summary>exp(j 2 pi index / period), exact at the quarter turns.</summary>
    public static Complex Root(long index, long period) => Phasors.Of((double)(index % period) / period);

    public void Forward(ComplexSpan values)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length, Size);
        Transform(values);
    }

    /// <summary>Exchanging the real and imaginary parts before and after reverses the exponent's sign.</summary>
    public void Inverse(ComplexSpan values) => Forward(new ComplexSpan(values.Im, values.Re));

    protected abstract void Transform(ComplexSpan values);
}
