using System.Numerics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Modulation;

/// <summary>
/// Gray-labelled points of mean energy 1. A symbol's first bit is the highest of its label. In QPSK and QAM the first
/// half of the bits give the real part and the others the imaginary part, and a first bit of 0 means positive.
/// </summary>
internal sealed class Constellation
{
    private readonly float[] _re;
    private readonly float[] _im;

    private Constellation(int bitsPerSymbol, Func<int, Complex> point, Constellation? axis = null)
    {
        BitsPerSymbol = bitsPerSymbol;
        Axis = axis;
        _re = [.. Enumerable.Range(0, Size).Select(label => (float)point(label).Real)];
        _im = [.. Enumerable.Range(0, Size).Select(label => (float)point(label).Imaginary)];
    }

    public static Constellation Bpsk { get; } = Pam(1, 1);

    public static Constellation Qpsk { get; } = Qam(1);

    public static Constellation Psk8 { get; } = new(3, label => Complex.FromPolarCoordinates(1, Math.PI / 4 * Rank(label)));

    public static Constellation Qam16 { get; } = Qam(2);

    public static Constellation Qam64 { get; } = Qam(3);

    public int BitsPerSymbol { get; }

    public int Size => 1 << BitsPerSymbol;

    /// <summary>The real parts, by label.</summary>
    public ReadOnlySpan<float> Re => _re;

    public ReadOnlySpan<float> Im => _im;

    /// <summary>For a square constellation, the real one that each of its two axes carries.</summary>
    public Constellation? Axis { get; }

    public Complex this[int label] => new(_re[label], _im[label]);

    /// <summary>Fills <paramref name="symbols"/> from <see cref="BitsPerSymbol"/> bits each.</summary>
    public void Map(ReadOnlySpan<byte> bits, ComplexSpan symbols)
    {
        int width = BitsPerSymbol;
        ArgumentOutOfRangeException.ThrowIfNotEqual(bits.Length, symbols.Length * width);
        Span<float> re = symbols.Re, im = symbols.Im;
        for (int i = 0, next = 0; i < re.Length; i++)
        {
            int label = bits[next++];
            for (int j = 1; j < width; j++)
            {
                label = (label << 1) | bits[next++];
            }

            re[i] = _re[label];
            im[i] = _im[label];
        }
    }

    /// <summary>The position of a label in the Gray sequence.</summary>
    private static int Rank(int label) => label ^ (label >> 1) ^ (label >> 2);

    private static Constellation Pam(int bits, double energy)
    {
        int levels = 1 << bits;
        return new(bits, label => (levels - 1 - (2 * Rank(label))) * Math.Sqrt(3 * energy / ((levels * levels) - 1)));
    }

    private static Constellation Qam(int bitsPerAxis)
    {
        Constellation axis = Pam(bitsPerAxis, 0.5);
        return new(2 * bitsPerAxis, label => new Complex(axis.Re[label >> bitsPerAxis], axis.Re[label % axis.Size]), axis);
    }
}
