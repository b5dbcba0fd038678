using NetSim.Phy.Channels;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Waveforms;

/// <summary>
/// How a sent envelope reaches a receiving one over each path, for the distances d between sub-carriers at which it matters:
/// A[d, path] = sum over m of conj(gR[m]) gT(m + lag - delay) exp(j 2 pi (shift + d / N) m) / N.
/// </summary>
/// <param name="Distances">Sent minus received sub-carrier, modulo the FFT size.</param>
/// <param name="Values">At [index of the distance * paths + path].</param>
internal sealed record CrossAmbiguity(int[] Distances, ComplexBuffer Values)
{
    /// <param name="lag">From the sent envelope's start to the receiving one's.</param>
    /// <param name="negligible">A power; distances at which the paths cannot add up to it are left out.</param>
    public static CrossAmbiguity Of(Envelope sent, Envelope receiving, int lag, ChannelPath[] paths, int size, double negligible)
    {
        using ComplexScratch spectra = new(paths.Length * size), space = new(sent.Length + 1), work = new(receiving.Length), totals = new(size);
        Span<float> power = totals.Span.Re;
        power.Clear();
        spectra.Span.Clear();
        Fft fft = Fft.OfSize(size);
        for (int path = 0; path < paths.Length; path++)
        {
            (int whole, double fraction) = paths[path].SplitDelay();
            int from = Math.Max(0, whole - lag), to = Math.Min(receiving.Length, whole - lag + sent.Length + (fraction == 0 ? 0 : 1));
            if (from >= to)
            {
                continue;
            }

            ComplexSpan product = work.Span.Slice(0, to - from), spectrum = spectra.Span.Slice(path * size, size);
            Phasors.Fill(paths[path].Shift, from, product);
            Elementwise.Multiply(product, sent.Delayed(fraction, space.Span).Slice(from + lag - whole, to - from), product);
            receiving.Fold(from, product, from % size, spectrum);
            fft.Inverse(spectrum);
            float weight = (float)((paths[path].Gain * System.Numerics.Complex.Conjugate(paths[path].Gain)).Real / size);
            for (int d = 0; d < size; d++)
            {
                power[d] += weight * ((spectrum.Re[d] * spectrum.Re[d]) + (spectrum.Im[d] * spectrum.Im[d]));
            }
        }

        // By Cauchy and Schwarz, a sum of n terms has at most n times the sum of their powers.
        List<int> distances = [];
        for (int d = 0; d < size; d++)
        {
            if ((double)power[d] * paths.Length > negligible)
            {
                distances.Add(d);
            }
        }

        var values = new ComplexBuffer(distances.Count * paths.Length);
        ComplexSpan source = spectra.Span, target = values.Span;
        float scale = (float)(1 / Math.Sqrt(size));
        for (int i = 0, at = 0; i < distances.Count; i++)
        {
            for (int from = distances[i]; from < source.Length; from += size, at++)
            {
                (target.Re[at], target.Im[at]) = (scale * source.Re[from], scale * source.Im[from]);
            }
        }

        return new CrossAmbiguity([.. distances], values);
    }
}
