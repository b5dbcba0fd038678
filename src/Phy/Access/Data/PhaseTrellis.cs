using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Access;

/// <summary>
/// The sum-product algorithm on one sender's differential PSK behind an unknown gain that is constant over a stretch.
/// A state is the phase sent, and the sixteen lanes are hypotheses on the gain's phase between two points of the
/// constellation. The gain's magnitude is refined from call to call by expectation maximisation.
/// </summary>
internal sealed class PhaseTrellis
{
    // Probabilities are held above e^-16, and messages above the floor, so that no product becomes denormal.
    private const float Limit = 16;
    private const float Floor = 1e-12f;

    private readonly McsmLayout _layout;
    private readonly int _states;
    private readonly int _width;
    private readonly ComplexLanes[] _hypotheses;
    private readonly Vector512<float>[] _emissions;
    private readonly Vector512<float>[] _forward;
    private readonly float[] _zeros;
    private readonly float[] _ones;
    private readonly float[] _odds;
    private readonly Complex[] _combined;
    private readonly Complex[] _points;
    private readonly Complex[] _direction;

    public PhaseTrellis(McsmLayout layout, Constellation constellation, int antennas)
    {
        (_layout, _states, _width) = (layout, constellation.Size, constellation.BitsPerSymbol);
        int longest = layout.Stretches.Max(stretch => stretch.End - stretch.Start) + 1, bits = VectorMath.Padded(layout.Symbols * _width);
        var phases = ComplexLanes.Phasor(Vector512<uint>.Indices * (uint)((1L << 32) / (_states * VectorMath.Lanes)));
        _hypotheses = [.. Enumerable.Range(0, _states).Select(rank => phases * ComplexLanes.Broadcast(constellation.Re[rank ^ (rank >> 1)], constellation.Im[rank ^ (rank >> 1)]))];
        (_emissions, _forward) = (new Vector512<float>[longest * _states], new Vector512<float>[longest * _states]);
        (_zeros, _ones, _odds) = (new float[bits], new float[bits], new float[bits]);
        (_combined, _points, _direction) = (new Complex[longest], new Complex[longest], new Complex[antennas]);
    }

    /// <summary>Gives extrinsic ratios for all symbols of the frame, and the posterior mean and variance of gain times symbol.</summary>
    /// <param name="power">The sender's mean power.</param>
    /// <param name="magnitudes">For each stretch, over all antennas together; 0 where there is no estimate yet.</param>
    public void Run(SymbolBeliefs heard, int sender, ReadOnlySpan<float> priors, double power, Span<float> magnitudes, Span<float> llrs, SymbolBeliefs moments)
    {
        for (int start = 0; start < priors.Length; start += VectorMath.Lanes)
        {
            VectorMath.Exp(-VectorLanes.Limit(VectorLanes.Load(priors, start), Limit / 2)).CopyTo(_odds, start);
        }

        _zeros.AsSpan().Fill(1);
        _ones.AsSpan().Fill(1);
        for (int stretch = 0; stretch < magnitudes.Length; stretch++)
        {
            // Within a hop, the last symbol of the stretch before serves as the reference.
            (int start, int end) = _layout.Stretches[stretch];
            int first = start % _layout.HopSymbols == 0 ? start : start - 1, count = end - first;
            double noise = heard.Variances(sender)[start], total = power * _direction.Length, energy = CombineAntennas(heard, sender, first, count);
            double magnitude = magnitudes[stretch] > 0 ? magnitudes[stretch] : Math.Sqrt(Math.Max(energy - noise, 0.25 * total * noise / (total + noise)));
            Forward(first, count, (float)(2 * magnitude / noise));
            Backward(first, count);
            double aligned = 0;
            for (int i = 0; i < count; i++)
            {
                aligned += (_points[i].Real * _combined[i].Real) + (_points[i].Imaginary * _combined[i].Imaginary);
            }

            magnitudes[stretch] = (float)Math.Max(aligned / (count + (noise / total)), 0.2 * Math.Sqrt(Math.Min(noise, total)));
            WriteMoments(moments, sender, (first, start, end), magnitudes[stretch], noise);
        }

        for (int start = 0; start < llrs.Length; start += VectorMath.Lanes)
        {
            VectorLanes.Store(VectorMath.Log(Vector512.Create(_zeros, start)) - VectorMath.Log(Vector512.Create(_ones, start)), llrs, start);
        }
    }

    /// <summary>Projects the antennas on the direction that holds most of the stretch's energy, and returns the mean energy there.</summary>
    private double CombineAntennas(SymbolBeliefs heard, int sender, int first, int count)
    {
        ComplexMatrix[] antennas = heard.Means;
        Span<Complex> combined = _combined.AsSpan(0, count);
        for (int i = 0; i < count; i++)
        {
            combined[i] = antennas[0][sender, first + i];
        }

        _direction[0] = Complex.One;
        for (int iteration = 0; iteration < 4 && antennas.Length > 1; iteration++)
        {
            for (int antenna = 0; antenna < antennas.Length; antenna++)
            {
                _direction[antenna] = Complex.Zero;
                for (int i = 0; i < count; i++)
                {
                    _direction[antenna] += antennas[antenna][sender, first + i] * Complex.Conjugate(combined[i]);
                }
            }

            double scale = 1 / Math.Sqrt(Energy(_direction) + 1e-100);
            combined.Clear();
            for (int antenna = 0; antenna < antennas.Length; antenna++)
            {
                _direction[antenna] *= scale;
                for (int i = 0; i < count; i++)
                {
                    combined[i] += Complex.Conjugate(_direction[antenna]) * antennas[antenna][sender, first + i];
                }
            }
        }

        return Energy(combined) / count;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Forward(int first, int count, float scale)
    {
        int states = _states;
        Span<float> steps = stackalloc float[4];
        for (int i = 0; i < count; i++)
        {
            float re = (float)_combined[i].Real * scale, im = (float)_combined[i].Imaginary * scale;
            Vector512<float> peak = Vector512.Create(MathF.Sqrt((re * re) + (im * im)) * 0.9988f), sum = default;
            StepPriors(first + i, steps);
            for (int state = 0; state < states; state++)
            {
                Vector512<float> metric = (_hypotheses[state].Re * re) + (_hypotheses[state].Im * im) - peak, arriving = i == 0 ? Vector512<float>.One : default;
                for (int step = 0; step < states && i > 0; step++)
                {
                    arriving += _forward[((i - 1) * states) + ((state - step) & (states - 1))] * steps[step];
                }

                Vector512<float> emission = _emissions[(i * states) + state] = VectorMath.Exp(VectorLanes.Limit(metric, Limit));
                sum += _forward[(i * states) + state] = arriving * emission;
            }

            Normalize(_forward.AsSpan(i * states, states), sum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Backward(int first, int count)
    {
        int states = _states;
        Span<Vector512<float>> behind = stackalloc Vector512<float>[4], ahead = stackalloc Vector512<float>[4];
        Span<float> steps = stackalloc float[4], likelihoods = stackalloc float[4];
        behind.Fill(Vector512<float>.One);
        for (int i = count - 1; ; i--)
        {
            (ComplexLanes mean, Vector512<float> total, Vector512<float> sum) = (default, default, default);
            for (int state = 0; state < states; state++)
            {
                Vector512<float> probability = _forward[(i * states) + state] * behind[state];
                (mean, total) = (mean + (_hypotheses[state] * probability), total + probability);
                sum += ahead[state] = behind[state] * _emissions[(i * states) + state];
            }

            _points[i] = new Complex(VectorMath.Sum(mean.Re), VectorMath.Sum(mean.Im)) * (1 / VectorMath.Sum(total));
            if (i == 0)
            {
                return;
            }

            Normalize(ahead[..states], sum);
            StepPriors(first + i, steps);
            behind.Clear();
            for (int step = 0; step < states; step++)
            {
                Vector512<float> likelihood = default;
                for (int state = 0; state < states; state++)
                {
                    Vector512<float> next = ahead[(state + step) & (states - 1)];
                    likelihood += _forward[((i - 1) * states) + state] * next;
                    behind[state] += next * steps[step];
                }

                likelihoods[step] = VectorMath.Sum(likelihood);
            }

            StoreBits((first + i) * _width, likelihoods);
        }
    }

    /// <summary>Steps of 0, 1, 2 and 3 quarter turns have the labels 00, 01, 11 and 10.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StepPriors(int symbol, Span<float> steps)
    {
        float high = _width == 2 ? _odds[2 * symbol] : 0, low = _odds[((symbol + 1) * _width) - 1], scale = 1 / ((1 + high) * (1 + low));
        (steps[0], steps[1], steps[2], steps[3]) = (scale, low * scale, high * low * scale, high * scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void StoreBits(int bit, ReadOnlySpan<float> steps)
    {
        if (_width == 1)
        {
            (_zeros[bit], _ones[bit]) = (steps[0], steps[1]);
            return;
        }

        float high = _odds[bit], low = _odds[bit + 1];
        (_zeros[bit], _ones[bit]) = (steps[0] + (steps[1] * low), steps[3] + (steps[2] * low));
        (_zeros[bit + 1], _ones[bit + 1]) = (steps[0] + (steps[3] * high), steps[1] + (steps[2] * high));
    }

    private void WriteMoments(SymbolBeliefs moments, int sender, (int First, int Start, int End) run, double magnitude, double noise)
    {
        // Besides the doubt about the symbol there is the error of the gain, and the spacing of the hypotheses.
        double spacing = 2 * Math.PI / (_states * VectorMath.Lanes), error = noise / (run.End - run.First) * (_direction.Length == 1 ? 0.5 : 1);
        Span<float> variances = moments.Variances(sender);
        for (int symbol = run.Start; symbol < run.End; symbol++)
        {
            Complex point = _points[symbol - run.First];
            double doubt = Math.Max(1 - (point.Real * point.Real) - (point.Imaginary * point.Imaginary), spacing * spacing / 12);
            variances[symbol] = (float)((magnitude * magnitude * doubt / _direction.Length) + error);
            for (int antenna = 0; antenna < _direction.Length; antenna++)
            {
                moments.Means[antenna][sender, symbol] = _direction[antenna] * point * magnitude;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Normalize(Span<Vector512<float>> messages, Vector512<float> sum)
    {
        Vector512<float> scale = Vector512.Create(1 / VectorMath.Sum(sum));
        foreach (ref Vector512<float> message in messages)
        {
            message = VectorMath.Fma(message, scale, Vector512.Create(Floor));
        }
    }

    private static double Energy(ReadOnlySpan<Complex> values)
    {
        double sum = 0;
        foreach (Complex value in values)
        {
            sum += (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
        }

        return sum;
    }
}
