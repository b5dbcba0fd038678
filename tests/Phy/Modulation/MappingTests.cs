using System.Numerics;
using CsCheck;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Tests.Coding;

namespace NetSim.Phy.Tests.Modulation;

public sealed class MappingTests
{
    private static readonly Constellation[] All = [Constellation.Bpsk, Constellation.Qpsk, Constellation.Psk8, Constellation.Qam16, Constellation.Qam64];

    // Offset QAM sends one axis at a time.
    private static readonly Constellation[] WithAxes = [.. All, .. All.Select(points => points.Axis).OfType<Constellation>()];

    [Fact]
    public void Constellations_have_unit_energy_and_gray_labels() => Assert.All(All, points =>
    {
        int[] labels = [.. Enumerable.Range(0, points.Size)];
        Assert.Equal(1, labels.Average(label => Math.Pow(points[label].Magnitude, 2)), 1e-6);
        var pairs = labels.SelectMany(a => labels[..a].Select(b => (Bits: BitOperations.PopCount((uint)(a ^ b)), Distance: (points[a] - points[b]).Magnitude))).ToList();
        double least = pairs.Min(pair => pair.Distance);
        Assert.Equal(points.Size switch { 2 => 2, 8 => 2 * Math.Sin(Math.PI / 8), _ => Math.Sqrt(6.0 / (points.Size - 1)) }, least, 1e-6);
        Assert.All(pairs.Where(pair => pair.Distance < 1.01 * least), pair => Assert.Equal(1, pair.Bits));
    });

    [Fact]
    public void Every_way_to_demap_equals_the_sum_over_all_points() =>
        Gen.Select(Gen.OneOf(WithAxes), Gen.Int[1, 40], Gen.Bool, Gen.Bool, Gen.Long).Seeded().Sample(
            (points, count, maxLog, withPriors, seed) =>
            {
                const float Variance = 0.3f;
                RandomStream random = Words.Stream(seed);
                int width = points.BitsPerSymbol;
                ComplexBuffer received = new(count), gains = new(count), equalised = new(count), matched = new(count);
                float[] priors = withPriors ? Words.Received(new byte[count * width], 0.5, ref random) : [], weights = new float[count], llrs = new float[count * width];
                for (int i = 0; i < count; i++)
                {
                    Complex y = random.NextComplexGaussian(), g = random.NextComplexGaussian();
                    ComplexSpan ys = received.Span, gs = gains.Span, zs = equalised.Span, us = matched.Span;
                    (ys[i], gs[i], zs[i], us[i], weights[i]) = (y, g, y / g, Complex.Conjugate(g) * y / Variance, (float)(g.Magnitude * g.Magnitude / Variance));
                }

                double With(int position, int bit, bool faded) => Words.LogSum(
                    Enumerable.Range(0, points.Size).Where(label => Label(label, width)[position % width] == bit).Select(label =>
                        (-Math.Pow((received.Span[position / width] - ((faded ? gains.Span[position / width] : 1) * points[label])).Magnitude, 2) / Variance)
                        - Label(label, width).Select((value, j) => withPriors && j != position % width ? value * priors[(position / width * width) + j] : 0).Sum()),
                    maxLog);
                double[] Expected(bool faded) => [.. llrs.Select((_, i) => With(i, 0, faded) - With(i, 1, faded))];

                var demapper = new Demapper(points, maxLog);
                double[] expected = Expected(faded: true);
                demapper.Demap(received.Span, gains.Span, Variance, llrs, priors);
                Words.AssertClose(expected, llrs, 1e-4);
                demapper.Demap(equalised.Span, weights, llrs, priors);
                Words.AssertClose(expected, llrs, 1e-4);
                demapper.DemapMatched(matched.Span, weights, llrs, priors);
                Words.AssertClose(expected, llrs, 1e-4);
                demapper.Demap(received.Span, Variance, llrs, priors);
                Words.AssertClose(Expected(faded: false), llrs, 1e-4);
            },
            iter: 60,
            threads: 1);

    [Fact]
    public void Soft_symbols_are_the_moments_over_all_points() =>
        Gen.Select(Gen.OneOf(WithAxes), Gen.Int[1, 40], Gen.Double[0, 20], Gen.Long).Seeded().Sample(
            (points, count, esn0, seed) =>
            {
                RandomStream random = Words.Stream(seed);
                float[] llrs = Words.Received(Words.Bits(count * points.BitsPerSymbol, ref random), esn0, ref random), variances = new float[count];
                var means = new ComplexBuffer(count);
                SoftSymbols.FromLlrs(points, llrs, means.Span, variances);
                foreach ((int i, float[] ratios) in llrs.Chunk(points.BitsPerSymbol).Index())
                {
                    double[] logs = [.. Enumerable.Range(0, points.Size).Select(label => Words.LogLikelihood(Label(label, ratios.Length), ratios))];
                    double total = Words.LogSum(logs);
                    Complex mean = logs.Select((log, label) => Math.Exp(log - total) * points[label]).Aggregate(Complex.Add);
                    Assert.Equal(0, (mean - means.Span[i]).Magnitude, 1e-5);
                    Assert.Equal(logs.Select((log, label) => Math.Exp(log - total) * Math.Pow((points[label] - mean).Magnitude, 2)).Sum(), variances[i], 1e-5);
                }
            },
            iter: 50);

    [Fact]
    public void Differential_symbols_carry_their_bits_behind_any_gain() =>
        Gen.Select(Gen.OneOf(Constellation.Bpsk, Constellation.Qpsk), Gen.Int[1, 50], Gen.Long).Seeded().Sample(
            (points, count, seed) =>
            {
                RandomStream random = Words.Stream(seed);
                byte[] bits = Words.Bits(count * points.BitsPerSymbol, ref random);
                ComplexSpan run = new ComplexBuffer(count + 1).Span, plain = new ComplexBuffer(count).Span;
                DifferentialPsk.Encode(points, bits, run);
                points.Map(bits, plain);
                Complex gain = random.NextComplexGaussian();
                for (int i = count; i >= 0; i--)
                {
                    Assert.Equal(0, (run[i] - (i == 0 ? points[0] : run[i - 1] * plain[i - 1] / points[0])).Magnitude, 1e-6);
                    run[i] *= gain;
                }

                // Half the coherent ratio, since the reference is as noisy as the symbol.
                float[] llrs = new float[bits.Length];
                DifferentialPsk.Demap(points, run, 0.5f, llrs);
                Words.AssertClose(bits.Select(bit => (1 - (2 * bit)) * 2 * Math.Pow(gain.Magnitude, 2) / points.BitsPerSymbol / 0.5), llrs, 1e-4);
            });

    [Fact]
    public void Each_symbol_is_the_point_of_its_label() =>
        Gen.Select(Gen.OneOf(All), Gen.Int[0, 63].Array[0, 70]).Seeded().Sample(
            (points, draws) =>
            {
                var symbols = new ComplexBuffer(draws.Length);
                points.Map([.. draws.SelectMany(draw => Label(draw % points.Size, points.BitsPerSymbol))], symbols.Span);
                Assert.Equal(draws.Select(draw => points[draw % points.Size]), draws.Select((_, i) => symbols.Span[i]));
            });

    private static byte[] Label(int label, int width) => Words.Bits($"{label:B}".PadLeft(width, '0'));
}
