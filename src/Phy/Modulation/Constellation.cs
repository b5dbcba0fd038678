using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
        using var labels = new Scratch<byte>(symbols.Length);
        Label(bits, labels.Span);
        Place(labels.Span, symbols);
    }

    /// <summary>Fills <paramref name="labels"/> from <see cref="BitsPerSymbol"/> bits each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Label(ReadOnlySpan<byte> bits, Span<byte> labels)
    {
        int width = BitsPerSymbol, done = 0;
        ArgumentOutOfRangeException.ThrowIfNotEqual(bits.Length, labels.Length * width);
        for (; width == 2 && done <= labels.Length - VectorMath.Lanes; done += VectorMath.Lanes)
        {
            Vector256<ushort> pairs = Vector256.Create(bits[(2 * done)..]).AsUInt16(), joined = (pairs << 1) | (pairs >> 8);
            Vector128.Narrow(joined.GetLower(), joined.GetUpper()).CopyTo(labels[done..]);
        }

        for (int next = done * width; done < labels.Length; done++)
        {
            int label = bits[next++];
            for (int j = 1; j < width; j++)
            {
                label = (label << 1) | bits[next++];
            }

            labels[done] = (byte)label;
        }
    }

    /// <summary>Fills <paramref name="symbols"/> with the points of these labels.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Place(ReadOnlySpan<byte> labels, ComplexSpan symbols)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(labels.Length, symbols.Length);
        Span<float> re = symbols.Re, im = symbols.Im;
        if (Size > VectorMath.Lanes || labels.Length < VectorMath.Lanes)
        {
            for (int i = 0; i < labels.Length; i++)
            {
                (re[i], im[i]) = (_re[labels[i]], _im[labels[i]]);
            }

            return;
        }

        Vector512<float> pointsRe = VectorLanes.Load(_re, 0), pointsIm = VectorLanes.Load(_im, 0);
        for (int done = 0; done < labels.Length; done += VectorMath.Lanes)
        {
            // The last vector may overlap the one before.
            int start = Math.Min(done, labels.Length - VectorMath.Lanes);
            Vector512<int> indices = VectorLanes.Widen(labels[start..]);
            VectorLanes.Permute(pointsRe, indices).CopyTo(re[start..]);
            VectorLanes.Permute(pointsIm, indices).CopyTo(im[start..]);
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
