using System.Numerics;
using System.Runtime.Intrinsics;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Search;

/// <summary>
/// Scores every start t by |sum of y[t + n] conj(p[n])|^2 over what that would be for noise of the power received there,
/// p being the pilots that all senders share. Scores are added over the antennas and over the delays and Doppler shifts
/// that fading spreads a frame across, and the best frequency offset is taken. It serves one thread.
/// </summary>
internal sealed class SlidingCorrelator
{
    private readonly Fft _fft;
    private readonly int _size;
    private readonly int _antennas;
    private readonly double _bandwidth;
    private readonly double _cells;
    private readonly double _pilotEnergy;
    private readonly (int First, int End) _outOfBand;
    private readonly int[] _delays;
    private readonly int[] _shifts;
    private readonly int _dopplers;

    // The spectra of p and of |p|^2, then scratch space.
    private readonly ComplexMatrix _rows;
    private readonly float[] _weights;
    private readonly float[] _powers;
    private readonly float[] _sums;
    private readonly float[] _scores;

    /// <param name="samples">In an observation.</param>
    public SlidingCorrelator(PlainFrameDesign design, int samples, int antennas)
    {
        ChannelStatistics statistics = design.Statistics;
        _size = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(samples, VectorMath.Lanes));
        (_fft, _antennas, _bandwidth) = (Fft.OfSize(_size), antennas, design.Bandwidth / design.SampleRate);
        double binsPerSubcarrier = (double)_size / design.Waveform.CoreSamples;
        _outOfBand = ((int)Math.Ceiling(design.Waveform.Subcarriers * binsPerSubcarrier), (int)(_size - binsPerSubcarrier));
        _delays = [.. Enumerable.Range(0, statistics.ResolvedDelays(_bandwidth)).Select(tap => (int)Math.Floor(statistics.LeastDelay + (tap / _bandwidth))).Distinct()];

        // Frequencies are tried at half the resolution 1 / frame length, and Doppler shifts added at the whole of it.
        int spacing = Math.Max(1, _size / (2 * design.Samples));
        int offsets = (int)Math.Round(statistics.FrequencyOffset * _size / spacing);
        _dopplers = 1 + (int)Math.Round(statistics.Doppler * _size / spacing);
        _shifts = [.. Enumerable.Range(1 - _dopplers - offsets, (2 * (offsets + _dopplers)) - 1).Select(index => index * spacing)];
        _cells = design.Samples * _bandwidth * (1 + offsets);

        _rows = new ComplexMatrix(4, _size);
        var grid = new ComplexBuffer(design.GridSize);
        design.Layout.PlaceSharedPilots(grid.Span);
        design.Waveform.Modulate(grid.Span, _rows.Row(0).Slice(0, design.Samples));
        _pilotEnergy = RowKernels.Energy(_rows.Row(0));
        RowKernels.Multiply(_rows.Row(0), _rows.Row(0), _rows.Row(1), conjugate: true);
        _fft.Forward(_rows.Row(0));
        _fft.Forward(_rows.Row(1));
        (_weights, _powers, _sums, _scores) = (new float[_size], new float[_shifts.Length * _size], new float[_size], new float[_size]);
    }

    /// <summary>The score that noise passes with this chance within the length of a frame.</summary>
    public double Threshold(double chance) => PilotSearch.NoiseQuantile(_delays.Length * _dopplers * _antennas, chance / _cells);

    /// <returns>The score of each start, by its index among the samples.</returns>
    public ReadOnlySpan<float> Score(ComplexBuffer[] antennas, double noiseVariance)
    {
        Array.Clear(_powers);
        ComplexSpan spectrum = _rows.Row(2), work = _rows.Row(3), pilots = _rows.Row(0);
        foreach (ComplexBuffer samples in antennas)
        {
            spectrum.Clear();
            samples.Span.CopyTo(spectrum);
            _fft.Forward(spectrum);
            Weigh(spectrum, noiseVariance);
            for (int index = 0; index < _shifts.Length; index++)
            {
                int shift = ((_shifts[index] % _size) + _size) % _size;
                spectrum.Slice(shift, _size - shift).CopyTo(work);
                spectrum.Slice(0, shift).CopyTo(work.Slice(_size - shift, shift));
                RowKernels.Multiply(pilots, work, work, conjugate: true);
                _fft.Inverse(work);
                Span<Vector512<float>> powers = Lanes.Of(_powers.AsSpan(index * _size, _size)), weights = Lanes.Of(_weights);
                for (int i = 0; i < powers.Length; i++)
                {
                    powers[i] = VectorMath.Fma(ComplexLanes.Load(work, i * VectorMath.Lanes).Power(), weights[i], powers[i]);
                }
            }
        }

        Combine();
        return _scores;
    }

    /// <summary>The reciprocal of the sum of |p[n]|^2 times the density, within the frame's band, of what was received at t + n.</summary>
    private void Weigh(ComplexSpan spectrum, double noiseVariance)
    {
        ComplexSpan work = _rows.Row(3);
        spectrum.CopyTo(work);
        work.Slice(Math.Min(_outOfBand.First, _size), Math.Max(0, _outOfBand.End - _outOfBand.First)).Clear();
        _fft.Inverse(work);
        double energy = RowKernels.Energy(work);
        RowKernels.Multiply(work, work, work, conjugate: true);
        _fft.Forward(work);
        RowKernels.Multiply(_rows.Row(1), work, work, conjugate: true);
        _fft.Inverse(work);

        // The transforms are unitary, which leaves a factor of sqrt(size) in a correlation. The floor covers their rounding too.
        var least = Vector512.Create((float)(_pilotEnergy * (noiseVariance + (1e-5 * energy / _size))));
        Span<Vector512<float>> weights = Lanes.Of(_weights), sums = Lanes.Of(work.Re);
        for (int i = 0; i < weights.Length; i++)
        {
            weights[i] = Vector512.Create((float)_size) / Vector512.Max(sums[i] * (float)(Math.Sqrt(_size) / _bandwidth), least);
        }
    }

    private void Combine()
    {
        Array.Clear(_scores);
        Span<Vector512<float>> sums = Lanes.Of(_sums), scores = Lanes.Of(_scores);
        for (int first = 0; first + (2 * (_dopplers - 1)) < _shifts.Length; first++)
        {
            sums.Clear();
            for (int doppler = 0; doppler < _dopplers; doppler++)
            {
                ReadOnlySpan<float> powers = _powers.AsSpan((first + (2 * doppler)) * _size, _size);
                foreach (int delay in _delays)
                {
                    for (int i = 0; i < sums.Length; i++)
                    {
                        sums[i] += Lanes.Load(powers, (i * VectorMath.Lanes) + delay);
                    }
                }
            }

            for (int i = 0; i < sums.Length; i++)
            {
                scores[i] = Vector512.Max(scores[i], sums[i]);
            }
        }
    }
}
