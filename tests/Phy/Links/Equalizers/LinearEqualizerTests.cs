using System.Numerics;
using CsCheck;
using MathNet.Numerics.LinearAlgebra;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Numerics;

namespace NetSim.Phy.Tests.Links.Equalizers;

public sealed class LinearEqualizerTests
{
    private const int Width = 5;
    private const int Points = 20;

    public static TheoryData<bool, bool, int, int> Cases => new()
    {
        { false, false, 1, 1 }, { false, true, 2, 1 }, { false, true, 1, 2 }, { true, false, 1, 2 }, { true, true, 2, 2 },
    };

    [Theory]
    [MemberData(nameof(Cases))]
    public void A_window_gives_what_dense_algebra_on_its_observations_does(bool real, bool coloured, int antennas, int targets)
    {
        GridModel model = Model(real, coloured, antennas, -Width - 1, -Width, -1, 0, 1, 2, Width);
        foreach (int reach in (int[])[0, 1])
        {
            AssertMatches(model, targets, new WindowedMmseEqualizer(Width, Points, antennas, reach), WindowedMmseEqualizer.Window(Width, Points, reach));
        }
    }

    [Theory]
    [MemberData(nameof(Cases))]
    public void The_banded_solution_is_the_dense_one_for_the_whole_frame(bool real, bool coloured, int antennas, int targets) =>
        AssertMatches(Model(real, coloured, antennas, -Width, -1, 0, 1, 2), targets, new WholeMmseEqualizer(Points), [.. Enumerable.Range(-Points, 2 * Points)]);

    [Fact]
    public void Combining_is_the_whole_solution_where_nothing_interferes()
    {
        GridModel model = Model(real: false, coloured: false, antennas: 2, 0);
        Array.Clear(model.Senders[2].Variance);
        model.Senders[2].IsKnown = true;
        Assert.True(model.IsFreeOfInterference(model.AllSenders[..2]));
        Assert.False(model.IsFreeOfInterference(model.AllSenders[..1]));
        AssertMatches(model, 2, new MaximumRatioCombiner(Points), [.. Enumerable.Range(-Points, 2 * Points)]);
    }

    [Fact]
    public void The_window_follows_a_delay_of_whole_symbols()
    {
        RandomStream random = RandomKey.ForReplication(5, 0).Stream();
        GridModel model = new GridModel(1, Points, 1, false, null) { NoiseVariance = 0.01f }.Populate(ref random, 1, -3);
        var messages = new GaussianMessages(Points);
        new WindowedMmseEqualizer(1, Points, 1, 0).Equalize(model, model.AllSenders, messages);
        Assert.Equal(Math.Pow(model.Senders[0].Channels[0][7, 4].Magnitude, 2) / 0.01, messages.Gain[0][4], 0.05);
    }

    [Fact]
    public void Products_by_diagonals_equal_dense_products()
    {
        Gen<int[]> offsets = Gen.Int[-40, 40].ArrayUnique[1, 6];
        Gen.Select(Gen.Int[1, 40], offsets, offsets).Seeded().Sample(
            (size, first, second) =>
            {
                RandomStream random = RandomKey.ForReplication(size, 0).Stream();
                GridMatrix left = new(size), right = new(size), product = new(size);
                RandomGrids.Fill(left, ref random, first);
                RandomGrids.Fill(right, ref random, second);
                product.AddProduct(left, right, 2);
                product.Prune(0);
                return ((2 * left.Dense() * right.Dense()) - product.Dense()).FrobeniusNorm() < 1e-4;
            },
            iter: 60,
            threads: 1);
    }

    private static GridModel Model(bool real, bool coloured, int antennas, params int[] offsets)
    {
        RandomStream random = RandomKey.ForReplication(antennas, offsets.Length).Stream();
        var root = new GridMatrix(Points);
        RandomGrids.Fill(root, ref random, 0, 1, Width);
        GridMatrix? colour = coloured ? ((root.Dense() * root.Dense().ConjugateTranspose()) + Matrix<Complex>.Build.DenseIdentity(Points)).ToGrid() : null;
        GridModel model = new GridModel(Width, Points, antennas, real, colour) { NoiseVariance = 0.1f, ModelError = 0.02f }.Populate(ref random, 3, offsets);
        foreach (GridSender sender in model.Senders)
        {
            for (int point = 0; point < Points; point++)
            {
                sender.Mean.Set(point, real ? random.NextGaussian() / 2 : random.NextComplexGaussian() / 2);
                sender.Variance[point] = (float)random.NextDouble();
            }
        }

        return model;
    }

    /// <summary>The reference is widely linear in its complex form: it stacks y and its conjugate.</summary>
    private static void AssertMatches(GridModel model, int targets, ILinearEqualizer equalizer, int[] window)
    {
        var messages = new GaussianMessages(Points);
        equalizer.Equalize(model, model.AllSenders[..targets], messages);
        for (int point = 0; point < Points; point++)
        {
            (int Antenna, int Row)[] seen = [.. window.Select(distance => point + distance).Where(row => row is >= 0 and < Points)
                .SelectMany(row => Enumerable.Range(0, model.Antennas).Select(antenna => (antenna, row)))];
            Matrix<Complex> h = Matrix<Complex>.Build.Dense(seen.Length, 3 * Points, (i, j) => model.Senders[j / Points].Channels[seen[i].Antenna][seen[i].Row, j % Points]);
            Matrix<Complex> y = Matrix<Complex>.Build.Dense(seen.Length, 1, (i, _) => model.Received[seen[i].Antenna].Span[seen[i].Row]);
            Matrix<Complex> noise = Matrix<Complex>.Build.Dense(seen.Length, seen.Length, (i, j) => seen[i].Antenna != seen[j].Antenna ? 0
                : (model.NoiseVariance * (model.NoiseColour?[seen[i].Row, seen[j].Row] ?? (i == j ? 1 : 0))) + (i == j ? model.Loading() : 0));
            if (model.HasRealData)
            {
                (h, y, noise) = (h.Stack(h.Conjugate()), y.Stack(y.Conjugate()), noise.DiagonalStack(noise.Conjugate()));
            }

            int own = point;
            bool IsWanted(int column) => column % Points == own && column / Points < targets;
            Matrix<Complex> means = Matrix<Complex>.Build.Dense(3 * Points, 1, (j, _) => IsWanted(j) ? 0 : model.Senders[j / Points].Mean.Span[j % Points]);
            Matrix<Complex> spread = h.MapIndexed((_, j, value) => IsWanted(j) ? 0 : value * model.Senders[j / Points].Variance[j % Points]);
            Matrix<Complex> wanted = Matrix<Complex>.Build.DenseOfColumnVectors(Enumerable.Range(0, targets).Select(target => h.Column((target * Points) + own)));
            Matrix<Complex> filter = ((spread * h.ConjugateTranspose()) + noise).Solve(wanted).ConjugateTranspose() / (model.HasRealData ? 2 : 1);
            Matrix<Complex> matched = filter * (y - (h * means)), gains = filter * wanted;
            for (int target = 0; target < targets; target++)
            {
                AssertClose(matched[target, 0], messages.Matched[target].Span[point]);
                AssertClose(gains[target, target], messages.Gain[target][point]);
            }

            if (targets == 2)
            {
                AssertClose(gains[0, 1], messages.Cross.Span[point]);
            }
        }
    }

    private static void AssertClose(Complex expected, Complex actual) => Assert.InRange((expected - actual).Magnitude, 0, 5e-4 * (1 + expected.Magnitude));
}
