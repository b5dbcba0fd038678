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
    private readonly int[,] _lagIndices;
    private readonly int _channels;
    private readonly int _size;
    private readonly Vector512<float>[] _factor;

    // The residual, then for each target the responses to the real and to the imaginary part of its point.
    private readonly Vector512<float>[] _columns;

    /// <param name="reach">The window reaches this many points to either side, along time and along frequency.</param>
    public WindowedMmseEqualizer(int subcarriers, int points, int antennas, int reach)
    {
        _window = Window(subcarriers, points, reach);
        _lags = [.. _window.SelectMany(first => _window.Select(second => second - first)).Where(lag => lag >= 0).Distinct().Order()];
        _lagIndices = new int[_window.Length, _window.Length];
        for (int later = 0; later < _window.Length; later++)
        {
            for (int earlier = 0; earlier <= later; earlier++)
            {
                _lagIndices[later, earlier] = Array.BinarySearch(_lags, _window[later] - _window[earlier]);
            }
        }

        _channels = 2 * antennas;
        _size = _channels * _window.Length;
        _factor = new Vector512<float>[_size * (_size + 1) / 2];
        _columns = new Vector512<float>[(1 + (2 * GaussianMessages.MaxTargets)) * _size];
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

        int centre = -StrongestOffset(targets), parts = model.HasRealData ? 1 : 2;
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

            Factorize(loading);
            Whiten(_columns.AsSpan(0, _size));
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

    private static Vector512<float> Dot(ReadOnlySpan<Vector512<float>> left, ReadOnlySpan<Vector512<float>> right)
    {
        Vector512<float> sum = default;
        for (int i = 0; i < left.Length; i++)
        {
            sum = VectorMath.Fma(left[i], right[i], sum);
        }

        return sum;
    }

    private Span<Vector512<float>> Response(int target, int part) => _columns.AsSpan((1 + (2 * target) + part) * _size, _size);

    private Span<Vector512<float>> Row(int row) => _factor.AsSpan(row * (row + 1) / 2, row + 1);

    private void GatherColumns(ReadOnlySpan<GridSender> targets, int point, int centre)
    {
        int index = 0;
        foreach (int distance in _window)
        {
            int row = point + centre + distance;
            for (int antenna = 0; antenna < _residuals.Length; antenna++, index += 2)
            {
                _columns[index] = Lanes.Load(_residuals[antenna].Re, row);
                _columns[index + 1] = Lanes.Load(_residuals[antenna].Im, row);
                for (int target = 0; target < targets.Length; target++)
                {
                    (Vector512<float> re, Vector512<float> im) = targets[target].Channels[antenna].Find(point - row) is { } diagonal
                        ? (Lanes.Load(diagonal.Re, row), Lanes.Load(diagonal.Im, row))
                        : default;
                    Span<Vector512<float>> toReal = Response(target, 0), toImaginary = Response(target, 1);
                    (toReal[index], toReal[index + 1], toImaginary[index], toImaginary[index + 1]) = (re, im, -im, re);
                }
            }
        }
    }

    private void GatherCovariance(int centreRow, float loading)
    {
        for (int row = 0; row < _size; row++)
        {
            (int later, int channel) = Math.DivRem(row, _channels);
            Span<Vector512<float>> entries = Row(row);
            for (int column = 0, earlier = 0; column <= row; earlier++)
            {
                for (int other = 0; other < _channels && column <= row; other++, column++)
                {
                    entries[column] = Lanes.Load(_covariance.Between(_lagIndices[later, earlier], other, channel), centreRow + _window[earlier]);
                }
            }

            entries[row] += Vector512.Create(loading);
        }
    }

    /// <summary>Takes the wanted point out of the interference, so that the result is extrinsic.</summary>
    private void RemoveOwn(ReadOnlySpan<Vector512<float>> response, Vector512<float> mean, Vector512<float> variance)
    {
        for (int row = 0; row < _size; row++)
        {
            _columns[row] = VectorMath.Fma(response[row], mean, _columns[row]);
            Vector512<float> scaled = -response[row] * variance;
            Span<Vector512<float>> entries = Row(row);
            for (int column = 0; column < entries.Length; column++)
            {
                entries[column] = VectorMath.Fma(scaled, response[column], entries[column]);
            }
        }
    }

    /// <summary>Cholesky, C = L L^T in place, with the reciprocals of L's diagonal on the diagonal.</summary>
    private void Factorize(float loading)
    {
        var least = Vector512.Create(loading / 2);
        for (int row = 0; row < _size; row++)
        {
            Span<Vector512<float>> entries = Row(row);
            Whiten(entries[..row]);
            entries[row] = Vector512<float>.One / Vector512.Sqrt(Vector512.MaxNative(entries[row] - Dot(entries[..row], entries), least));
        }
    }

    /// <summary>x = L^-1 x, for as many rows of L as x has.</summary>
    private void Whiten(Span<Vector512<float>> column)
    {
        for (int row = 0; row < column.Length; row++)
        {
            Span<Vector512<float>> entries = Row(row);
            column[row] = (column[row] - Dot(entries[..row], column)) * entries[row];
        }
    }

    private void Write(int targets, int parts, int point, GaussianMessages messages)
    {
        for (int target = 0; target < targets; target++)
        {
            for (int part = 0; part < parts; part++)
            {
                Whiten(Response(target, part));
            }

            Dot(Response(target, 0), _columns).CopyTo(messages.Matched[target].Re[point..]);
            (parts == 2 ? Dot(Response(target, 1), _columns) : default).CopyTo(messages.Matched[target].Im[point..]);
            Dot(Response(target, 0), Response(target, 0)).CopyTo(messages.Gain[target], point);
        }

        if (targets == 2)
        {
            Dot(Response(0, 0), Response(1, 0)).CopyTo(messages.Cross.Re[point..]);
            (parts == 2 ? Dot(Response(0, 1), Response(1, 0)) : default).CopyTo(messages.Cross.Im[point..]);
        }
    }
}
