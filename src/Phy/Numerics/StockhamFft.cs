using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace NetSim.Phy.Numerics;

/// <summary>
/// Stockham's self-sorting mixed-radix FFT. In a pass of radix r and stride s, butterfly j = q + s p reads
/// x[j + i N / r] and writes y[q + s (r p + k)], so sixteen adjacent butterflies fill one vector in every pass.
/// </summary>
internal sealed unsafe class StockhamFft : Fft
{
    private const int GreatestRadix = 31;

    // The lanes past the last butterfly read and write here.
    private const int Padding = 4 * VectorMath.Lanes;

    [ThreadStatic]
    private static float[]? _scratch;

    private readonly Pass[] _passes;
    private readonly float _scale;

    public StockhamFft(int size, int[] radices)
        : base(size)
    {
        _scale = (float)(1 / Math.Sqrt(size));
        _passes = new Pass[radices.Length];
        for (int i = 0, stride = 1; i < radices.Length; stride *= radices[i++])
        {
            _passes[i] = new Pass(size, radices[i], stride);
        }
    }

    /// <summary>The passes for a size; null if it has a prime factor too large for a butterfly.</summary>
    public static int[]? Radices(int size)
    {
        List<int> radices = [];
        foreach (int radix in Enumerable.Range(2, GreatestRadix - 1).Prepend(4))
        {
            for (; size % radix == 0; size /= radix)
            {
                radices.Add(radix);
            }
        }

        return size == 1 ? [.. radices] : null;
    }

    protected override void Transform(ComplexSpan values)
    {
        int size = Size, part = VectorMath.Padded(size) + Padding, needed = (4 * part) + VectorMath.Lanes;
        float[] scratch = _scratch is { } kept && kept.Length >= needed ? kept : _scratch = new float[needed];
        fixed (float* unaligned = scratch)
        {
            float* source = (float*)(((nuint)unaligned + 63) & ~(nuint)63), target = source + (2 * part);
            values.CopyTo(new ComplexSpan(new Span<float>(source, size), new Span<float>(source + part, size)));
            foreach (Pass pass in _passes)
            {
                pass.Run(source, target, part);
                float* written = target;
                target = source;
                source = written;
            }

            for (int i = 0; i < size; i += VectorMath.Lanes)
            {
                (Vector512.Load(source + i) * _scale).Store(source + i);
                (Vector512.Load(source + part + i) * _scale).Store(source + part + i);
            }

            new ComplexSpan(new Span<float>(source, size), new Span<float>(source + part, size)).CopyTo(values);
        }
    }

    private sealed class Pass
    {
        private readonly int _radix;
        private readonly int _stride;
        private readonly int _count;
        private readonly int[] _targets;
        private readonly ComplexBuffer _roots;

        // For every sixteen butterflies and each output from 1 on, a vector of real parts and one of imaginary parts.
        private readonly float[] _twiddles;

        public Pass(int size, int radix, int stride)
        {
            (_radix, _stride, _count) = (radix, stride, size / radix);
            _targets = [.. Enumerable.Range(0, _count).Select(j => (j % stride) + (j / stride * stride * radix))];
            _roots = new ComplexBuffer(radix);
            _twiddles = new float[2 * (radix - 1) * VectorMath.Padded(_count)];
            ComplexSpan roots = _roots.Span;
            for (int k = 0; k < radix; k++)
            {
                roots[k] = Root(-k, radix);
                for (int j = 0; k > 0 && j < _count; j++)
                {
                    Complex twiddle = Root(-(long)k * (j / stride), size / stride);
                    int at = (32 * (((j >> 4) * (radix - 1)) + k - 1)) + (j & 15);
                    (_twiddles[at], _twiddles[at + 16]) = ((float)twiddle.Real, (float)twiddle.Imaginary);
                }
            }
        }

        /// <param name="part">From a real part to its imaginary part.</param>
        public void Run(float* x, float* y, int part)
        {
            fixed (float* twiddles = _twiddles)
            {
                if (_radix == 4)
                {
                    RadixFour(x, y, part, twiddles);
                }
                else
                {
                    AnyRadix(x, y, part, twiddles);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void Twiddle(ref Vector512<float> re, ref Vector512<float> im, float* twiddle)
        {
            Vector512<float> cos = Vector512.Load(twiddle), sin = Vector512.Load(twiddle + 16);
            (re, im) = (VectorMath.Fma(re, cos, -(im * sin)), VectorMath.Fma(re, sin, im * cos));
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static void StoreQuarters(Vector512<float> values, float* y)
        {
            values.GetLower().GetLower().Store(y);
            values.GetLower().GetUpper().Store(y + 16);
            values.GetUpper().GetLower().Store(y + 32);
            values.GetUpper().GetUpper().Store(y + 48);
        }

        private void RadixFour(float* x, float* y, int part, float* twiddles)
        {
            int count = _count;
            for (int j = 0; j < count; j += 16, twiddles += 96)
            {
                float* re = x + j, im = re + part;
                Vector512<float> aRe = Vector512.Load(re), bRe = Vector512.Load(re + count), cRe = Vector512.Load(re + (2 * count)), dRe = Vector512.Load(re + (3 * count));
                Vector512<float> aIm = Vector512.Load(im), bIm = Vector512.Load(im + count), cIm = Vector512.Load(im + (2 * count)), dIm = Vector512.Load(im + (3 * count));
                (aRe, cRe, bRe, dRe) = (aRe + cRe, aRe - cRe, bRe + dRe, bRe - dRe);
                (aIm, cIm, bIm, dIm) = (aIm + cIm, aIm - cIm, bIm + dIm, bIm - dIm);
                Vector512<float> re1 = cRe + dIm, im1 = cIm - dRe, re2 = aRe - bRe, im2 = aIm - bIm, re3 = cRe - dIm, im3 = cIm + dRe;
                Twiddle(ref re1, ref im1, twiddles);
                Twiddle(ref re2, ref im2, twiddles + 32);
                Twiddle(ref re3, ref im3, twiddles + 64);
                StoreFour(aRe + bRe, re1, re2, re3, y, j);
                StoreFour(aIm + bIm, im1, im2, im3, y + part, j);
            }
        }

        private void AnyRadix(float* x, float* y, int part, float* twiddles)
        {
            ComplexSpan roots = _roots.Span;
            for (int j = 0; j < _count; j += 16)
            {
                for (int k = 0; k < _radix; k++)
                {
                    Vector512<float> re = Vector512.Load(x + j), im = Vector512.Load(x + part + j);
                    for (int i = 1, power = k; i < _radix; i++, power += power + k >= _radix ? k - _radix : k)
                    {
                        Vector512<float> inRe = Vector512.Load(x + j + (i * _count)), inIm = Vector512.Load(x + part + j + (i * _count));
                        Vector512<float> cos = Vector512.Create(roots.Re[power]), sin = Vector512.Create(roots.Im[power]);
                        re = VectorMath.Fma(inIm, -sin, VectorMath.Fma(inRe, cos, re));
                        im = VectorMath.Fma(inRe, sin, VectorMath.Fma(inIm, cos, im));
                    }

                    if (k > 0)
                    {
                        Twiddle(ref re, ref im, twiddles);
                        twiddles += 32;
                    }

                    Store(re, y + (k * _stride), j);
                    Store(im, y + part + (k * _stride), j);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void StoreFour(Vector512<float> a, Vector512<float> b, Vector512<float> c, Vector512<float> d, float* y, int j)
        {
            if (_stride == 1 && Avx512F.IsSupported)
            {
                Vector512<int> low = Vector512.Create(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), high = low + Vector512.Create(8);
                Vector512<float> acLow = Avx512F.PermuteVar16x32x2(a, low, c), acHigh = Avx512F.PermuteVar16x32x2(a, high, c);
                Vector512<float> bdLow = Avx512F.PermuteVar16x32x2(b, low, d), bdHigh = Avx512F.PermuteVar16x32x2(b, high, d);
                Avx512F.PermuteVar16x32x2(acLow, low, bdLow).Store(y + (4 * j));
                Avx512F.PermuteVar16x32x2(acLow, high, bdLow).Store(y + (4 * j) + 16);
                Avx512F.PermuteVar16x32x2(acHigh, low, bdHigh).Store(y + (4 * j) + 32);
                Avx512F.PermuteVar16x32x2(acHigh, high, bdHigh).Store(y + (4 * j) + 48);
            }
            else if (_stride == 4)
            {
                StoreQuarters(a, y + (4 * j));
                StoreQuarters(b, y + (4 * j) + 4);
                StoreQuarters(c, y + (4 * j) + 8);
                StoreQuarters(d, y + (4 * j) + 12);
            }
            else
            {
                Store(a, y, j);
                Store(b, y + _stride, j);
                Store(c, y + (2 * _stride), j);
                Store(d, y + (3 * _stride), j);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private void Store(Vector512<float> values, float* y, int j)
        {
            if ((_stride & 15) == 0)
            {
                values.Store(y + _targets[j]);
            }
            else
            {
                Scatter(values, y, _targets.AsSpan(j, Math.Min(16, _count - j)));
            }
        }

        private static void Scatter(Vector512<float> values, float* y, ReadOnlySpan<int> targets)
        {
            float* lanes = (float*)&values;
            for (int lane = 0; lane < targets.Length; lane++)
            {
                y[targets[lane]] = lanes[lane];
            }
        }
    }
}
