using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// How a sent envelope reaches a receiving one over each path, for the distances d between sub-carriers at which it matters:
/// A[d, path] = sum over m of conj(gR[m]) gT(m + lag - delay) exp(j 2 pi (shift + d / N) m) / N. Storage is kept between uses.
/// </summary>
internal sealed class CrossAmbiguity
{
    private const int Lanes = VectorMath.Lanes;

    private readonly List<int> _distances = [];
    private ComplexBuffer _values = new(0);

    /// <summary>Sent minus received sub-carrier, modulo the FFT size.</summary>
    public ReadOnlySpan<int> Distances => CollectionsMarshal.AsSpan(_distances);

    /// <summary>A at [index of the distance * paths + path], followed by at least a vector of arbitrary values.</summary>
    public ComplexSpan Values => _values.Span;

    /// <param name="lag">From the sent envelope's start to the receiving one's.</param>
    /// <param name="negligible">A power; distances at which the paths cannot add up to it are left out.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Compute(Envelope sent, Envelope receiving, int lag, ChannelPath[] paths, int size, double negligible)
    {
        int stride = VectorMath.Padded(size);
        using ComplexScratch spectra = new(paths.Length * stride), space = new(sent.Length + 1 + (2 * Lanes)), rotation = new(receiving.Length + Lanes), totals = new(stride);
        Span<float> power = totals.Span.Re;
        ComplexSpan delayed = space.Span.Slice(Lanes, sent.Length + 1);
        power.Clear();
        spectra.Span.Clear();
        space.Span.Clear();
        Fft fft = Fft.OfSize(size);
        double shift = double.NaN;
        for (int path = 0; path < paths.Length; path++)
        {
            (int whole, double fraction) = paths[path].SplitDelay();
            int from = Math.Max(0, whole - lag), to = Math.Min(receiving.Length, whole - lag + sent.Length + (fraction == 0 ? 0 : 1));
            if (from >= to)
            {
                continue;
            }

            if (paths[path].Shift != shift)
            {
                Phasors.Fill(shift = paths[path].Shift, 0, rotation.Span);
            }

            ComplexSpan spectrum = spectra.Span.Slice(path * stride, stride);
            sent.Delayed(fraction, delayed).CopyTo(delayed);
            Fold(receiving.Conjugate, rotation.Span, space.Span, Lanes + lag - whole, from, to, spectrum, size);
            fft.Inverse(spectrum.Slice(0, size));
            float weight = (float)((paths[path].Gain * System.Numerics.Complex.Conjugate(paths[path].Gain)).Real / size);
            for (int d = 0; d < size; d += Lanes)
            {
                var values = ComplexLanes.Load(spectrum, d);
                (VectorLanes.Load(power, d) + (((values.Re * values.Re) + (values.Im * values.Im)) * weight)).CopyTo(power[d..]);
            }
        }

        // By Cauchy and Schwarz, a sum of n terms has at most n times the sum of their powers.
        _distances.Clear();
        for (int d = 0; d < size; d++)
        {
            if ((double)power[d] * paths.Length > negligible)
            {
                _distances.Add(d);
            }
        }

        Keep(spectra.Span, paths.Length, size);
    }

    /// <summary>period[m mod size] = the sum of window[m] rotation[m] pulse[m + offset], which is zero unless m lies from one index up to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Fold(ComplexSpan window, ComplexSpan rotation, ComplexSpan pulse, int offset, int from, int to, ComplexSpan period, int size)
    {
        for (int phase = 0; phase < size; phase += Lanes)
        {
            ComplexLanes sum = default;
            for (int m = phase; m < to; m += size)
            {
                if (m > from - Lanes)
                {
                    sum = sum.AddProduct(ComplexLanes.Load(window, m), ComplexLanes.Load(rotation, m) * ComplexLanes.Load(pulse, m + offset));
                }
            }

            sum.Store(period, phase);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Keep(ComplexSpan spectra, int paths, int size)
    {
        ComplexSpan target = GrowingSpace.Of(ref _values, (_distances.Count * paths) + Lanes);
        float scale = (float)(1 / Math.Sqrt(size));
        int at = 0, stride = VectorMath.Padded(size);
        foreach (int distance in Distances)
        {
            for (int from = distance; from < spectra.Length; from += stride, at++)
            {
                (target.Re[at], target.Im[at]) = (scale * spectra.Re[from], scale * spectra.Im[from]);
            }
        }
    }
}
