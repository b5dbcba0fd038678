using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Links.Equalizers;

/// <summary>
/// The covariance H V H^H + noise of the received grid, for chosen lags, between real and imaginary parts and times two.
/// In that form one algorithm serves complex data and real data, whose signal is not circular.
/// </summary>
internal sealed class GridCovariance
{
    private float[] _values = [];
    private int _antennas;
    private int _stride;

    /// <summary>All that <see cref="Between"/> gives, one after the other.</summary>
    public ReadOnlySpan<float> Values => _values;

    /// <summary>The place of <see cref="Between"/> among the <see cref="Values"/>, in units of the padded grid.</summary>
    public static int Place(int antennas, int lagIndex, int firstChannel, int secondChannel) => (((lagIndex * 2 * antennas) + firstChannel) * 2 * antennas) + secondChannel;

    /// <summary>At r, 2 E[one part of y_first[r] times one part of y_second[r + lag]]; a channel is 2 antenna + part.</summary>
    /// <param name="lagIndex">Into the lags last given to <see cref="Compute"/>.</param>
    public Span<float> Between(int lagIndex, int firstChannel, int secondChannel) => _values.AsSpan(Place(_antennas, lagIndex, firstChannel, secondChannel) * _stride, _stride);

    public void Compute(GridModel model, ReadOnlySpan<int> lags)
    {
        (_antennas, _stride) = (model.Antennas, model.PaddedPoints);
        Lanes.Scratch(ref _values, checked(lags.Length * 4 * _antennas * _antennas * _stride)).Clear();
        for (int index = 0; index < lags.Length; index++)
        {
            for (int first = 0; first < _antennas; first++)
            {
                for (int second = 0; second < _antennas; second++)
                {
                    var block = new Block(this, index, first, second);
                    foreach (GridSender sender in model.Senders)
                    {
                        if (!sender.IsKnown)
                        {
                            AddProducts(sender.Channels[first], sender.Channels[second], sender.Variance, lags[index], block);
                        }
                    }

                    Complete(model.HasRealData, block);
                    if (first == second)
                    {
                        AddNoise(model, lags[index], block);
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddProducts(GridMatrix first, GridMatrix second, ReadOnlySpan<float> variances, int lag, in Block sum)
    {
        foreach (int offset in first.Offsets)
        {
            if (second.Find(offset - lag) is not { } partner)
            {
                continue;
            }

            ComplexSpan own = first.Diagonal(offset).Span, other = partner.Span;
            Span<Vector512<float>> re = Lanes.Of(own.Re), im = Lanes.Of(own.Im);
            for (int i = 0, row = 0; i < re.Length; i++, row += VectorMath.Lanes)
            {
                Vector512<float> variance = Lanes.Load(variances, row + offset);
                Vector512<float> otherRe = Lanes.Load(other.Re, row + lag) * variance, otherIm = Lanes.Load(other.Im, row + lag) * variance;
                sum.ReRe[i] = VectorMath.Fma(re[i], otherRe, sum.ReRe[i]);
                sum.ReIm[i] = VectorMath.Fma(re[i], otherIm, sum.ReIm[i]);
                sum.ImRe[i] = VectorMath.Fma(im[i], otherRe, sum.ImRe[i]);
                sum.ImIm[i] = VectorMath.Fma(im[i], otherIm, sum.ImIm[i]);
            }
        }
    }

    /// <summary>Real data put all their variance along h; complex data put half along h and half along j h.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Complete(bool realData, in Block sum)
    {
        for (int i = 0; i < sum.ReRe.Length; i++)
        {
            Vector512<float> reRe = sum.ReRe[i], reIm = sum.ReIm[i], imRe = sum.ImRe[i], imIm = sum.ImIm[i];
            sum.ReRe[i] += realData ? reRe : imIm;
            sum.ImIm[i] += realData ? imIm : reRe;
            sum.ReIm[i] += realData ? reIm : -imRe;
            sum.ImRe[i] += realData ? imRe : -reIm;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddNoise(GridModel model, int lag, in Block sum)
    {
        var white = Vector512.Create(model.NoiseColour is null && lag == 0 ? model.NoiseVariance : 0);
        ComplexSpan colour = model.NoiseColour?.Find(lag) is { } diagonal ? diagonal.Span : default;
        for (int i = 0, row = 0; i < sum.ReRe.Length; i++, row += VectorMath.Lanes)
        {
            Vector512<float> re = white, im = default;
            if (colour.Length > 0)
            {
                (re, im) = (Lanes.Load(colour.Re, row) * model.NoiseVariance, Lanes.Load(colour.Im, row) * model.NoiseVariance);
            }

            sum.ReRe[i] += re;
            sum.ImIm[i] += re;
            sum.ImRe[i] += im;
            sum.ReIm[i] -= im;
        }
    }

    private readonly ref struct Block(GridCovariance whole, int lagIndex, int first, int second)
    {
        public Span<Vector512<float>> ReRe { get; } = Lanes.Of(whole.Between(lagIndex, 2 * first, 2 * second));

        public Span<Vector512<float>> ReIm { get; } = Lanes.Of(whole.Between(lagIndex, 2 * first, (2 * second) + 1));

        public Span<Vector512<float>> ImRe { get; } = Lanes.Of(whole.Between(lagIndex, (2 * first) + 1, 2 * second));

        public Span<Vector512<float>> ImIm { get; } = Lanes.Of(whole.Between(lagIndex, (2 * first) + 1, (2 * second) + 1));
    }
}
