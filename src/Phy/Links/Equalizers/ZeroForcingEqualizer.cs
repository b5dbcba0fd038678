using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>
/// In each grid point, combines the antennas with the part w of the wanted sender's gains that is orthogonal to the
/// gains of all other unknown senders. That takes as many antennas as there are such senders. For one target.
/// </summary>
internal sealed class ZeroForcingEqualizer(int points, int antennas) : ILinearEqualizer
{
    // A vector that Gram-Schmidt leaves less than this share of is rounding error.
    private const float LeastShare = 1e-10f;

    private readonly GridCovariance _covariance = new();
    private readonly ComplexBuffer[] _residuals = [.. Enumerable.Range(0, antennas).Select(_ => new ComplexBuffer(VectorMath.Padded(points)))];
    private ComplexLanes[] _basis = [];

    public void Equalize(GridModel model, ReadOnlySpan<GridSender> targets, GaussianMessages messages)
    {
        GridSender target = targets[0];
        _covariance.Compute(model, [0]);
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            model.Residual(antenna, _residuals[antenna].Span);
        }

        Lanes.Scratch(ref _basis, model.Senders.Count * antennas);
        for (int point = 0; point < points; point += VectorMath.Lanes)
        {
            int count = 0;
            foreach (GridSender sender in model.Senders)
            {
                if (sender != target && !sender.IsKnown)
                {
                    Orthonormalize(sender, point, count++);
                }
            }

            // The filter has length 1, so the wanted point comes out times the length that was left of its gains.
            Vector512<float> gain = Orthonormalize(target, point, count);
            ReadOnlySpan<ComplexLanes> filter = _basis.AsSpan(count * antennas, antennas);
            ComplexLanes output = ComplexLanes.Load(target.Mean.Span, point) * gain;
            for (int antenna = 0; antenna < antennas; antenna++)
            {
                output = output.AddConjugateProduct(filter[antenna], ComplexLanes.Load(_residuals[antenna].Span, point));
            }

            Vector512<float> own = Lanes.Load(target.Variance, point) * gain * gain * (model.HasRealData ? 2 : 1);
            Vector512<float> weight = gain / (Vector512.Max(Spread(filter, point) - own, default) + Vector512.Create(model.Loading()));
            (new ComplexLanes(output.Re, model.HasRealData ? default : output.Im) * weight).Store(messages.Matched[0].Span, point);
            (gain * weight).CopyTo(messages.Gain[0], point);
        }
    }

    /// <summary>Appends a sender's gains to the basis by Gram-Schmidt, and returns the length of their orthogonal part.</summary>
    private Vector512<float> Orthonormalize(GridSender sender, int point, int index)
    {
        Span<ComplexLanes> vector = _basis.AsSpan(index * antennas, antennas);
        for (int antenna = 0; antenna < antennas; antenna++)
        {
            vector[antenna] = ComplexLanes.Load(sender.Channels[antenna].Diagonal(0).Span, point);
        }

        Vector512<float> before = Energy(vector);
        for (int earlier = 0; earlier < index; earlier++)
        {
            ReadOnlySpan<ComplexLanes> unit = _basis.AsSpan(earlier * antennas, antennas);
            ComplexLanes overlap = default;
            for (int antenna = 0; antenna < antennas; antenna++)
            {
                overlap = overlap.AddConjugateProduct(unit[antenna], vector[antenna]);
            }

            for (int antenna = 0; antenna < antennas; antenna++)
            {
                vector[antenna] -= overlap * unit[antenna];
            }
        }

        Vector512<float> after = Energy(vector), isLeft = Vector512.GreaterThan(after, before * LeastShare), length = Vector512.Sqrt(after);
        foreach (ref ComplexLanes value in vector)
        {
            value *= (Vector512<float>.One / length) & isLeft;
        }

        return length & isLeft;
    }

    private static Vector512<float> Energy(ReadOnlySpan<ComplexLanes> vector)
    {
        Vector512<float> energy = default;
        foreach (ComplexLanes value in vector)
        {
            energy += value.Power();
        }

        return energy;
    }

    /// <summary>Twice the variance of the real part of the filter's output.</summary>
    private Vector512<float> Spread(ReadOnlySpan<ComplexLanes> filter, int point)
    {
        Vector512<float> sum = default;
        for (int first = 0; first < 2 * antennas; first++)
        {
            for (int second = 0; second < 2 * antennas; second++)
            {
                sum = VectorMath.Fma(Part(filter, first) * Part(filter, second), Lanes.Load(_covariance.Between(0, first, second), point), sum);
            }
        }

        return sum;
    }

    private static Vector512<float> Part(ReadOnlySpan<ComplexLanes> filter, int channel) => channel % 2 == 0 ? filter[channel / 2].Re : filter[channel / 2].Im;
}
