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

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Transform(ComplexSpan values)
    {
        int size = Size, part = VectorMath.Padded(size) + Padding, needed = (4 * part) + VectorMath.Lanes;
        float[] scratch = _scratch is { } kept && kept.Length >= needed ? kept : _scratch = new float[needed];
        fixed (float* unaligned = scratch)
        {
            float* source = (float*)(((nuint)unaligned + 63) & ~(nuint)63), target = source + (2 * part);
            CopyScaled(values.Re, 1, new Span<float>(source, size));
            CopyScaled(values.Im, 1, new Span<float>(source + part, size));
            foreach (Pass pass in _passes)
            {
                pass.Run(source, target, part);
                float* written = target;
                target = source;
                source = written;
            }

            CopyScaled(new Span<float>(source, size), _scale, values.Re);
            CopyScaled(new Span<float>(source + part, size), _scale, values.Im);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CopyScaled(Span<float> source, float scale, Span<float> target)
    {
        int last = source.Length - VectorMath.Lanes;
        if (last < 0)
        {
            for (int i = 0; i < source.Length; i++)
            {
                target[i] = source[i] * scale;
            }

            return;
        }

        ref float from = ref source[0], to = ref target[..source.Length][0];
        for (nuint i = 0; i < (nuint)last; i += VectorMath.Lanes)
        {
            (Vector512.LoadUnsafe(ref from, i) * scale).StoreUnsafe(ref to, i);
        }

        (Vector512.LoadUnsafe(ref from, (nuint)last) * scale).StoreUnsafe(ref to, (nuint)last);
    }

    private sealed class Pass
    {
        private readonly int _radix;
        private readonly int _stride;
        private readonly int _count;
        private readonly int[] _targets;

        // For each output and each input from 1 on, the cosine and the sine between them.
        private readonly float[] _roots;

        // For every sixteen butterflies and each output from 1 on, a vector of real parts and one of imaginary parts.
        private readonly float[] _twiddles;

        public Pass(int size, int radix, int stride)
        {
            (_radix, _stride, _count) = (radix, stride, size / radix);
            _targets = [.. Enumerable.Range(0, _count).Select(j => (j % stride) + (j / stride * stride * radix))];
            _roots = new float[2 * radix * (radix - 1)];
            _twiddles = new float[2 * (radix - 1) * VectorMath.Padded(_count)];
            for (int k = 0, next = 0; k < radix; k++)
            {
                for (int i = 1; i < radix; i++)
                {
                    Complex root = Root(-k * i, radix);
                    (_roots[next++], _roots[next++]) = ((float)root.Real, (float)root.Imaginary);
                }

                for (int j = 0; k > 0 && j < _count; j++)
                {
                    Complex twiddle = Root(-(long)k * (j / stride), size / stride);
                    int at = (32 * (((j >> 4) * (radix - 1)) + k - 1)) + (j & 15);
                    (_twiddles[at], _twiddles[at + 16]) = ((float)twiddle.Real, (float)twiddle.Imaginary);
                }
            }
        }

        /// <param name="part">From a real part to its imaginary part.</param>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run(float* x, float* y, int part)
        {
            fixed (float* twiddles = _twiddles, roots = _roots)
            {
                if (_radix == 4)
                {
                    RadixFour(x, y, part, twiddles);
                }
                else if (_stride == _count)
                {
                    LastPass(x, y, part, roots);
                }
                else if (_radix == 2)
                {
                    RadixTwo(x, y, part, twiddles);
                }
                else
                {
                    AnyRadix(x, y, part, twiddles, roots);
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

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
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

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void RadixTwo(float* x, float* y, int part, float* twiddles)
        {
            for (int j = 0; j < _count; j += 16, twiddles += 32)
            {
                ComplexLanes a = ComplexLanes.Load(ref x[j], part), b = ComplexLanes.Load(ref x[j + _count], part);
                Vector512<float> re = a.Re - b.Re, im = a.Im - b.Im;
                Twiddle(ref re, ref im, twiddles);
                Store(a.Re + b.Re, y, j);
                Store(a.Im + b.Im, y + part, j);
                Store(re, y + _stride, j);
                Store(im, y + part + _stride, j);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void AnyRadix(float* x, float* y, int part, float* twiddles, float* roots)
        {
            for (int j = 0; j < _count; j += 16)
            {
                for (int k = 0; k < _radix; k++)
                {
                    ComplexLanes output = Butterfly(x + j, part, roots, k);
                    Vector512<float> re = output.Re, im = output.Im;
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

        /// <summary>Its twiddles are 1 and its outputs adjacent. The spare lanes of one output are overwritten by the next.</summary>
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void LastPass(float* x, float* y, int part, float* roots)
        {
            for (int k = 0; k < _radix; k++, y += _count)
            {
                for (int j = 0; j < _count; j += 16)
                {
                    Butterfly(x + j, part, roots, k).Store(ref y[j], part);
                }
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private ComplexLanes Butterfly(float* x, int part, float* roots, int output)
        {
            var sum = ComplexLanes.Load(ref *x, part);
            roots += 2 * output * (_radix - 1);
            for (int i = 1; i < _radix; i++, roots += 2)
            {
                x += _count;
                Vector512<float> re = Vector512.Load(x), im = Vector512.Load(x + part), cos = Vector512.Create(roots[0]), sin = Vector512.Create(roots[1]);
                sum = new(VectorMath.Fma(im, -sin, VectorMath.Fma(re, cos, sum.Re)), VectorMath.Fma(re, sin, VectorMath.Fma(im, cos, sum.Im)));
            }

            return sum;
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
            else if ((_stride & 3) == 0)
            {
                // From the back, so that quarters past the last butterfly land where its own is written next.
                int[] targets = _targets;
                int last = targets.Length - 4;
                values.GetUpper().GetUpper().Store(y + targets[Math.Min(j + 12, last)]);
                values.GetUpper().GetLower().Store(y + targets[Math.Min(j + 8, last)]);
                values.GetLower().GetUpper().Store(y + targets[Math.Min(j + 4, last)]);
                values.GetLower().GetLower().Store(y + targets[j]);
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
