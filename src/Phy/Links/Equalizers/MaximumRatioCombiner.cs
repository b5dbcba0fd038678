using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>
/// z = the sum over antennas of conj(h) y / v. Where <see cref="GridModel.IsFreeOfInterference"/> holds, this is
/// what every other equalizer comes to, and it is exact.
/// </summary>
internal sealed class MaximumRatioCombiner(int points) : ILinearEqualizer
{
    private readonly ComplexBuffer _cleaned = new(VectorMath.Padded(points));

    public void Equalize(GridModel model, ReadOnlySpan<GridSender> targets, GaussianMessages messages)
    {
        float precision = 1 / (model.NoiseVariance + model.ModelError);
        messages.Cross.Span.Clear();
        for (int target = 0; target < targets.Length; target++)
        {
            messages.Matched[target].Span.Clear();
            Array.Clear(messages.Gain[target]);
        }

        for (int antenna = 0; antenna < model.Antennas; antenna++)
        {
            model.Received[antenna].Span.CopyTo(_cleaned.Span);
            foreach (GridSender sender in model.Senders)
            {
                if (!targets.Contains(sender))
                {
                    sender.Channels[antenna].MultiplyAdd(sender.Mean.Span, -1, _cleaned.Span);
                }
            }

            for (int target = 0; target < targets.Length; target++)
            {
                ComplexSpan gains = targets[target].Channels[antenna].Diagonal(0).Span;
                AddMatched(gains, _cleaned.Span, precision, messages.Matched[target].Span);
                AddPower(gains, precision, messages.Gain[target]);
                if (target == 1)
                {
                    AddMatched(targets[0].Channels[antenna].Diagonal(0).Span, gains, precision, messages.Cross.Span);
                }
            }
        }
    }

    private static void AddMatched(ComplexSpan gains, ComplexSpan values, float scale, ComplexSpan sum)
    {
        Span<Vector512<float>> gainRe = Lanes.Of(gains.Re), gainIm = Lanes.Of(gains.Im), re = Lanes.Of(values.Re), im = Lanes.Of(values.Im);
        Span<Vector512<float>> sumRe = Lanes.Of(sum.Re), sumIm = Lanes.Of(sum.Im);
        for (int i = 0; i < re.Length; i++)
        {
            sumRe[i] += VectorMath.Fma(gainRe[i], re[i], gainIm[i] * im[i]) * scale;
            sumIm[i] += VectorMath.Fma(gainRe[i], im[i], -gainIm[i] * re[i]) * scale;
        }
    }

    private static void AddPower(ComplexSpan gains, float scale, Span<float> power)
    {
        Span<Vector512<float>> re = Lanes.Of(gains.Re), im = Lanes.Of(gains.Im), sum = Lanes.Of(power);
        for (int i = 0; i < re.Length; i++)
        {
            sum[i] += VectorMath.Fma(re[i], re[i], im[i] * im[i]) * scale;
        }
    }
}
