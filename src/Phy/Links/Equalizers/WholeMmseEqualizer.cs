using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>
/// MMSE over the whole frame: the windowed equalizer with every observation in the window. The covariance is a band
/// matrix as wide as the effective matrices, and h^H C^-1 h needs only that band of its inverse.
/// </summary>
internal sealed class WholeMmseEqualizer(int points) : ILinearEqualizer
{
    private const int MaxUnknowns = 2 * GaussianMessages.MaxTargets;

    private readonly GridCovariance _covariance = new();
    private readonly SymmetricBand _band = new();
    private readonly ComplexBuffer _residual = new(VectorMath.Padded(points));

    // For one point: I - G S, then G, then z, where G and z come from a covariance that includes the point itself.
    private readonly double[,] _system = new double[MaxUnknowns, (2 * MaxUnknowns) + 1];
    private int[] _lags = [];
    private double[] _filtered = [];
    private double[] _responses = [];

    public void Equalize(GridModel model, ReadOnlySpan<GridSender> targets, GaussianMessages messages)
    {
        (int least, int greatest) = OffsetRange(model);
        int channels = 2 * model.Antennas, parts = model.HasRealData ? 1 : 2, unknowns = parts * targets.Length;
        InvertCovariance(model, Math.Min(greatest - least, points - 1));
        Filter(model);
        for (int point = 0; point < points; point++)
        {
            int firstRow = Math.Max(point - greatest, 0), length = channels * (Math.Min(point - least + 1, points) - firstRow);
            Span<double> responses = Lanes.Scratch(ref _responses, unknowns * length);
            GatherResponses(targets, parts, point, firstRow, responses);
            Project(responses, unknowns, channels * firstRow);
            RemoveOwn(targets, parts, point);
            Write(targets, parts, point, messages);
        }
    }

    private static (int Least, int Greatest) OffsetRange(GridModel model)
    {
        (int least, int greatest) = (0, 0);
        foreach (GridSender sender in model.Senders)
        {
            foreach (GridMatrix channel in sender.Channels)
            {
                Widen(channel.Offsets);
            }
        }

        Widen(model.NoiseColour is { } colour ? colour.Offsets : []);
        return (least, greatest);

        void Widen(ReadOnlySpan<int> offsets)
        {
            foreach (int offset in offsets)
            {
                (least, greatest) = (Math.Min(least, offset), Math.Max(greatest, offset));
            }
        }
    }

    private void InvertCovariance(GridModel model, int span)
    {
        Span<int> lags = Lanes.Scratch(ref _lags, span + 1);
        for (int lag = 0; lag <= span; lag++)
        {
            lags[lag] = lag;
        }

        _covariance.Compute(model, lags);
        int channels = 2 * model.Antennas;
        double loading = model.Loading();
        _band.Reset(channels * points, (channels * (span + 1)) - 1);
        for (int row = 0; row < channels * points; row++)
        {
            (int point, int channel) = Math.DivRem(row, channels);
            Span<double> entries = _band.Upper(row);
            for (int k = 0; k < entries.Length && channel + k < channels * (span + 1); k++)
            {
                (int lag, int other) = Math.DivRem(channel + k, channels);
                entries[k] = _covariance.Between(lag, channel, other)[point];
            }

            entries[0] += loading;
        }

        _band.Invert(loading / 2);
    }

    /// <summary>C^-1 (y - H mean).</summary>
    private void Filter(GridModel model)
    {
        int channels = 2 * model.Antennas;
        Span<double> filtered = Lanes.Scratch(ref _filtered, channels * points);
        for (int antenna = 0; antenna < model.Antennas; antenna++)
        {
            model.Residual(antenna, _residual.Span);
            for (int point = 0, index = 2 * antenna; point < points; point++, index += channels)
            {
                (filtered[index], filtered[index + 1]) = (_residual.Re[point], _residual.Im[point]);
            }
        }

        _band.Solve(filtered);
    }

    private void GatherResponses(ReadOnlySpan<GridSender> targets, int parts, int point, int firstRow, Span<double> responses)
    {
        responses.Clear();
        int length = responses.Length / (parts * targets.Length);
        for (int target = 0; target < targets.Length; target++)
        {
            GridMatrix[] matrices = targets[target].Channels;
            for (int antenna = 0; antenna < matrices.Length; antenna++)
            {
                foreach (int offset in matrices[antenna].Offsets)
                {
                    int row = point - offset, index = (target * parts * length) + (2 * (((row - firstRow) * matrices.Length) + antenna));
                    if (row < 0 || row >= points)
                    {
                        continue;
                    }

                    ComplexBuffer diagonal = matrices[antenna].Diagonal(offset);
                    (responses[index], responses[index + 1]) = (diagonal.Re[row], diagonal.Im[row]);
                    if (parts == 2)
                    {
                        (responses[index + length], responses[index + length + 1]) = (-diagonal.Im[row], diagonal.Re[row]);
                    }
                }
            }
        }
    }

    private void Project(ReadOnlySpan<double> responses, int unknowns, int start)
    {
        Array.Clear(_system);
        int length = responses.Length / unknowns;
        for (int k = 0; k < length; k++)
        {
            bool reached = false;
            for (int i = 0; i < unknowns; i++)
            {
                reached |= responses[(i * length) + k] != 0;
            }

            for (int j = 0; reached && j < unknowns; j++)
            {
                double product = SymmetricBand.Dot(responses.Slice(j * length, length), _band.Inverse(start + k, start));
                _system[j, 2 * unknowns] += responses[(j * length) + k] * _filtered[start + k];
                for (int i = 0; i < unknowns; i++)
                {
                    _system[i, unknowns + j] += responses[(i * length) + k] * product;
                }
            }
        }
    }

    /// <summary>By the matrix inversion lemma, leaving the point out of C multiplies G and z by (I - G S)^-1.</summary>
    private void RemoveOwn(ReadOnlySpan<GridSender> targets, int parts, int point)
    {
        int unknowns = parts * targets.Length;
        for (int i = 0; i < unknowns; i++)
        {
            for (int j = 0; j < unknowns; j++)
            {
                _system[i, j] = (i == j ? 1 : 0) - (_system[i, unknowns + j] * targets[j / parts].Variance[point] * 2 / parts);
            }
        }

        // I - G S is similar to a positive definite matrix by a diagonal scaling, so Gauss-Jordan needs no pivoting.
        for (int pivot = 0; pivot < unknowns; pivot++)
        {
            double scale = 1 / Math.Max(_system[pivot, pivot], 1e-9);
            for (int column = 2 * unknowns; column > pivot; column--)
            {
                _system[pivot, column] *= scale;
                for (int row = 0; row < unknowns; row++)
                {
                    _system[row, column] -= row == pivot ? 0 : _system[row, pivot] * _system[pivot, column];
                }
            }
        }
    }

    private void Write(ReadOnlySpan<GridSender> targets, int parts, int point, GaussianMessages messages)
    {
        int unknowns = parts * targets.Length;
        for (int i = 0; i < unknowns; i++)
        {
            for (int j = 0; j < unknowns; j++)
            {
                ComplexBuffer mean = targets[j / parts].Mean;
                _system[i, 2 * unknowns] += _system[i, unknowns + j] * (j % parts == 0 ? mean.Re : mean.Im)[point];
            }
        }

        for (int target = 0, i = 0; target < targets.Length; target++, i += parts)
        {
            messages.Matched[target].Re[point] = (float)_system[i, 2 * unknowns];
            messages.Matched[target].Im[point] = parts == 2 ? (float)_system[i + 1, 2 * unknowns] : 0;
            messages.Gain[target][point] = (float)_system[i, unknowns + i];
        }

        if (targets.Length == 2)
        {
            messages.Cross.Re[point] = (float)_system[0, unknowns + parts];
            messages.Cross.Im[point] = parts == 2 ? (float)_system[1, unknowns + parts] : 0;
        }
    }
}
