using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>
/// MMSE over the observations in a window round each point: z = h^H C^-1 y and g = h^H C^-1 h, where C is the
/// covariance of the noise and of all other points in the window. A window of one point is the one-tap equalizer.
/// Sixteen points are solved side by side, one in each lane.
/// </summary>
internal sealed class WindowedMmseEqualizer : ILinearEqualizer
{
    private readonly GridCovariance _covariance = new();
    private readonly ComplexBuffer[] _residuals;
    private readonly int[] _window;
    private readonly int[] _lags;
    private readonly int _size;
    private readonly int _stride;

    // For each entry of C's lower triangle, row by row: its start among the covariances, and its distance from the window's centre.
    private readonly (int Start, int Distance)[] _entries;

    // Its right-hand sides are the residual, then for each target the responses to the real and to the imaginary part of its point.
    private readonly LaneCholesky _system;
    private int _parts;

    /// <param name="reach">The window reaches this many points to either side, along time and along frequency.</param>
    public WindowedMmseEqualizer(int subcarriers, int points, int antennas, int reach)
    {
        _window = Window(subcarriers, points, reach);
        _lags = [.. _window.SelectMany(first => _window.Select(second => second - first)).Where(lag => lag >= 0).Distinct().Order()];
        int channels = 2 * antennas;
        (_size, _stride) = (channels * _window.Length, VectorMath.Padded(points));
        _entries = new (int, int)[_size * (_size + 1) / 2];
        for (int row = 0, entry = 0; row < _size; row++)
        {
            for (int column = 0; column <= row; column++)
            {
                int earlier = _window[column / channels], lag = Array.BinarySearch(_lags, _window[row / channels] - earlier);
                _entries[entry++] = (checked(GridCovariance.Place(antennas, lag, column % channels, row % channels) * _stride), earlier);
            }
        }

        _system = new LaneCholesky(_size, 1 + (2 * GaussianMessages.MaxTargets));
        _residuals = [.. Enumerable.Range(0, antennas).Select(_ => new ComplexBuffer(VectorMath.Padded(points)))];
    }

    /// <summary>The distances in the stored grid from a point to those of its window, rising.</summary>
    public static int[] Window(int subcarriers, int points, int reach)
    {
        int width = Math.Min(reach, subcarriers - 1), length = Math.Min(reach, (points / subcarriers) - 1);
        return [.. Enumerable.Range(-length, (2 * length) + 1)
            .SelectMany(symbol => Enumerable.Range((symbol * subcarriers) - width, (2 * width) + 1)).Distinct().Order()];
    }

    public void Equalize(GridModel model, ReadOnlySpan<GridSender> targets, GaussianMessages messages)
    {
        _covariance.Compute(model, _lags);
        for (int antenna = 0; antenna < model.Antennas; antenna++)
        {
            model.Residual(antenna, _residuals[antenna].Span);
        }

        int centre = -StrongestOffset(targets), parts = _parts = model.HasRealData ? 1 : 2;
        float loading = model.Loading();
        for (int point = 0; point < model.Points; point += VectorMath.Lanes)
        {
            GatherColumns(targets, point, centre);
            GatherCovariance(point + centre, loading);
            for (int target = 0; target < targets.Length; target++)
            {
                for (int part = 0; part < parts; part++)
                {
                    Vector512<float> mean = Lanes.Load(part == 0 ? targets[target].Mean.Re : targets[target].Mean.Im, point);
                    RemoveOwn(Response(target, part), mean, Lanes.Load(targets[target].Variance, point) * (2f / parts));
                }
            }

            _system.Whiten(1 + (targets.Length * parts), loading / 2);
            Write(targets.Length, parts, point, messages);
        }
    }

    /// <summary>A delay or frequency offset of more than half a grid step moves a point's energy, and the window with it.</summary>
    private static int StrongestOffset(ReadOnlySpan<GridSender> targets)
    {
        (int best, double bestEnergy) = (0, 0);
        foreach (GridSender candidate in targets)
        {
            foreach (int offset in candidate.Channels[0].Offsets)
            {
                double energy = 0;
                foreach (GridSender target in targets)
                {
                    foreach (GridMatrix channel in target.Channels)
                    {
                        energy += channel.Find(offset) is { } diagonal ? RowKernels.Energy(diagonal.Span) : 0;
                    }
                }

                (best, bestEnergy) = energy > bestEnergy ? (offset, energy) : (best, bestEnergy);
            }
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Vector512<float> Dot(ReadOnlySpan<Vector512<float>> left, ReadOnlySpan<Vector512<float>> right)
    {
        Vector512<float> sum = default;
        for (int i = 0; i < left.Length; i++)
        {
            sum = VectorMath.Fma(left[i], right[i], sum);
        }

        return sum;
    }

    private Span<Vector512<float>> Response(int target, int part) => _system.Side(1 + (_parts * target) + part);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherColumns(ReadOnlySpan<GridSender> targets, int point, int centre)
    {
        Span<Vector512<float>> residual = _system.Side(0);
        for (int antenna = 0, step = 2 * _residuals.Length; antenna < _residuals.Length; antenna++)
        {
            ComplexSpan values = _residuals[antenna].Span;
            for (int i = 0, index = 2 * antenna; i < _window.Length; i++, index += step)
            {
                residual[index] = Lanes.Load(values.Re, point + centre + _window[i]);
                residual[index + 1] = Lanes.Load(values.Im, point + centre + _window[i]);
            }

            for (int target = 0; target < targets.Length; target++)
            {
                GridMatrix channel = targets[target].Channels[antenna];
                Span<Vector512<float>> toReal = Response(target, 0), toImaginary = _parts == 2 ? Response(target, 1) : [];
                for (int i = 0, index = 2 * antenna; i < _window.Length; i++, index += step)
                {
                    int row = point + centre + _window[i];
                    ComplexLanes gain = channel.Find(point - row) is { } diagonal ? new(Lanes.Load(diagonal.Re, row), Lanes.Load(diagonal.Im, row)) : default;
                    toReal[index] = gain.Re;
                    toReal[index + 1] = gain.Im;
                    if (!toImaginary.IsEmpty)
                    {
                        toImaginary[index] = -gain.Im;
                        toImaginary[index + 1] = gain.Re;
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GatherCovariance(int centreRow, float loading)
    {
        ReadOnlySpan<float> values = _covariance.Values;
        ReadOnlySpan<(int Start, int Distance)> entries = _entries;
        Span<Vector512<float>> triangle = _system.Triangle;
        for (int entry = 0, stride = _stride; entry < entries.Length; entry++)
        {
            triangle[entry] = Lanes.Load(values.Slice(entries[entry].Start, stride), centreRow + entries[entry].Distance);
        }

        for (int row = 0, entry = 0; row < _size; row++, entry += row + 1)
        {
            triangle[entry] += Vector512.Create(loading);
        }
    }

    /// <summary>Takes the wanted point out of the interference, so that the result is extrinsic.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RemoveOwn(ReadOnlySpan<Vector512<float>> response, Vector512<float> mean, Vector512<float> variance)
    {
        Span<Vector512<float>> residual = _system.Side(0), triangle = _system.Triangle;
        for (int row = 0, start = 0; row < response.Length; start += ++row)
        {
            residual[row] = VectorMath.Fma(response[row], mean, residual[row]);
            Vector512<float> scaled = -response[row] * variance;
            Span<Vector512<float>> entries = triangle.Slice(start, row + 1);
            for (int column = 0; column < entries.Length; column++)
            {
                entries[column] = VectorMath.Fma(scaled, response[column], entries[column]);
            }
        }
    }

    private void Write(int targets, int parts, int point, GaussianMessages messages)
    {
        for (int target = 0; target < targets; target++)
        {
            Dot(Response(target, 0), _system.Side(0)).CopyTo(messages.Matched[target].Re[point..]);
            (parts == 2 ? Dot(Response(target, 1), _system.Side(0)) : default).CopyTo(messages.Matched[target].Im[point..]);
            Dot(Response(target, 0), Response(target, 0)).CopyTo(messages.Gain[target], point);
        }

        if (targets == 2)
        {
            Dot(Response(0, 0), Response(1, 0)).CopyTo(messages.Cross.Re[point..]);
            (parts == 2 ? Dot(Response(0, 1), Response(1, 0)) : default).CopyTo(messages.Cross.Im[point..]);
        }
    }
}
