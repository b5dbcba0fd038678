using System.Numerics;

namespace NetSim.Phy.Numerics;

/// <summary>Bluestein's FFT for sizes with a large prime factor: k n = (k^2 + n^2 - (k - n)^2) / 2 makes the DFT a convolution.</summary>
internal sealed class BluesteinFft : Fft
{
    private readonly Fft _inner;
    private readonly ComplexBuffer _chirp;
    private readonly ComplexBuffer _response;

    public BluesteinFft(int size)
        : base(size)
    {
        int padded = (int)BitOperations.RoundUpToPowerOf2((uint)((2 * size) - 1));
        (_inner, _chirp, _response) = (OfSize(padded), new ComplexBuffer(size), new ComplexBuffer(padded));
        ComplexSpan chirp = _chirp.Span, response = _response.Span;
        for (int n = 0; n < size; n++)
        {
            Complex root = Root((long)n * n, 2L * size);
            chirp[n] = Complex.Conjugate(root);
            response[n] = response[(padded - n) % padded] = root * Math.Sqrt((double)padded / size);
        }

        _inner.Forward(response);
    }

    protected override void Transform(ComplexSpan values)
    {
        using var scratch = new ComplexScratch(_inner.Size);
        ComplexSpan work = scratch.Span;
        work.Clear();
        Elementwise.Multiply(values, _chirp.Span, work.Slice(0, Size));
        _inner.Forward(work);
        Elementwise.Multiply(work, _response.Span, work);
        _inner.Inverse(work);
        Elementwise.Multiply(work.Slice(0, Size), _chirp.Span, values);
    }
}
