using System.Numerics;

namespace NetSim.Phy.Numerics;

/// <summary>Complex single-precision values with the real and imaginary parts apart, as vector kernels want them.</summary>
internal readonly ref struct ComplexSpan
{
    public ComplexSpan(Span<float> re, Span<float> im)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(im.Length, re.Length);
        Re = re;
        Im = im;
    }

    public Span<float> Re { get; }

    public Span<float> Im { get; }

    public int Length => Re.Length;

    public Complex this[int index]
    {
        get => new(Re[index], Im[index]);
        set
        {
            Re[index] = (float)value.Real;
            Im[index] = (float)value.Imaginary;
        }
    }

    public ComplexSpan Slice(int start, int length) => new(Re.Slice(start, length), Im.Slice(start, length));

    public void Clear()
    {
        Re.Clear();
        Im.Clear();
    }

    public void CopyTo(ComplexSpan destination)
    {
        Re.CopyTo(destination.Re);
        Im.CopyTo(destination.Im);
    }
}
