using System.Numerics;
using CsCheck;
using NetSim.Phy.Access;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Tests.Numerics;
using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Phy.Tests.Access;

public class McsmFormatTests
{
    private static readonly RandomKey Key = RandomKey.ForReplication(1, 0);

    [Fact]
    public void The_reference_frame_has_19_hops_of_12_symbols_on_21_blocks()
    {
        McsmDesign design = new Cell().Design();
        Assert.Equal((208, 19, 228, 21), (design.Layout.DataSymbols, design.Layout.Hops, design.Layout.Symbols, design.Blocks));
        Assert.Equal((188, 228 * 258, 228 * 12), (design.PayloadBits, design.Samples, design.GridSize));
        Assert.Equal(12 * 10_071, design.Bandwidth, 1e-6);
    }

    [Fact]
    public void No_two_chips_of_any_bands_share_a_place() =>
        Gen.Select(Gen.Int[0, 4].Select(i => new[] { 1, 2, 3, 6, 12 }[i]), Gen.Int[1, 21], Gen.Int[0, 3].Select(rows => rows == 0 ? (int?)null : 12 * rows)).Seeded().Sample((tile, bands, hop) =>
        {
            McsmFormat format = new Cell { TileWidth = tile, HopSymbols = hop, Spreading = new(new RandomPhaseSequences(12), bands) }.Design().Draw(Key, bands);
            McsmLayout layout = format.Design.Layout;
            var places = new HashSet<(long, int)>();
            for (int i = 0; i < bands * layout.Symbols; i++)
            {
                (int band, int symbol) = Math.DivRem(i, layout.Symbols);
                long lowest = format.Subcarriers(band)[symbol];
                Assert.True(lowest + tile <= 256 && (lowest - format.Design.Margin) % tile == 0 && places.Add((lowest, layout.RowOf(symbol))));
            }
        }, iter: 20, threads: 1);

    [Fact]
    public void Hops_visit_the_blocks_evenly()
    {
        McsmDesign design = new Cell().Design();
        int[] visits = new int[21];
        for (int replication = 0; replication < 200; replication++)
        {
            McsmFormat format = design.Draw(RandomKey.ForReplication(1, replication), 1);
            for (int hop = 0; hop < 19; hop++)
            {
                visits[(format.Subcarriers(0)[12 * hop] - design.Margin) / 12]++;
            }
        }

        // The 99.9 % point of chi-squared with 20 degrees.
        Assert.InRange(visits.Sum(count => Math.Pow(count - visits.Average(), 2) / visits.Average()), 0, 45.3);
    }

    [Theory]
    [InlineData(12, 0, false)]
    [InlineData(12, 2.4, false)]
    [InlineData(1, 0.7, false)]
    [InlineData(4, 0, true)]
    [InlineData(12, 0, true)]
    public void The_grid_equals_the_demodulated_samples(int tile, double delay, bool redrawn)
    {
        McsmDesign design = new Cell { TileWidth = tile, Spreading = new(new GaussianSequences(12), Bands: 3), Waveform = new CpOfdm(new(60, 64, 15_000), 6) }.Design();
        McsmFormat format = design.Draw(Key, 5);
        Assert.True(design.GridIsExact(delay, delay + 2, delay == 0));
        ComplexBuffer grid = new(design.GridSize), samples = new(design.Samples), demodulated = new(60 * design.Modem.Symbols);
        for (int sender = 0; sender < 5; sender++)
        {
            Burst burst = Frame(format, sender);
            LinkChannel channel = TappedDelayLine.Rayleigh(3, redrawn ? Redraw.Symbol : Redraw.Frame)
                .Draw(Key, 0, new FrameTiming(sender, 0, design.Modem.Symbols, design.SymbolSamples), new LinkOffsets(1, 0, delay, 0));
            Cell.Add(format, burst, channel, grid.Span, grid: true);
            Cell.Add(format, burst, channel, samples.Span, grid: false);
        }

        design.Modem.Demodulate(samples.Span, demodulated.Span);
        var dehopper = new Dehopper(format, new ChipSpace(design));
        ComplexMatrix fromGrid = new(), fromSamples = new();
        for (int band = 0; band < 3; band++)
        {
            dehopper.FromRendering(format.BandOfGrid(grid.Span, band), fromGrid);
            dehopper.FromWaveformGrid(demodulated.Span, band, fromSamples);
            Assert.True(fromSamples.ToMathNet().FrobeniusNorm() > 3);
            DenseMatrices.AssertClose(fromSamples.ToMathNet(), fromGrid);
        }
    }

    [Fact]
    public void A_frame_has_the_stated_energy_with_and_without_its_prefixes()
    {
        McsmDesign design = new Cell { Waveform = new CpOfdm(new(64, 64, 15_000), 16), Mapping = new(Constellation.Qpsk) }.Design();
        McsmFormat format = design.Draw(Key, 200);
        var samples = new ComplexBuffer(design.Samples);
        double all = 0, cores = 0;
        for (int sender = 0; sender < 200; sender++)
        {
            format.Synthesize(Frame(format, sender), samples.Span);
            all += Energy(samples.Span) / 200;
            cores += Enumerable.Range(0, 228).Sum(symbol => Energy(samples.Span.Slice((80 * symbol) + 16, 64))) / 200;
        }

        // A prefix holds a quarter of a sequence's energy give or take 0.12, so the mean of 200 is good to 0.7 %.
        Assert.Equal(design.SentSymbols, cores, 1e-3);
        Assert.InRange(all / design.Energy, 0.975, 1.025);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.01)]
    public void The_powers_behind_the_demodulator_give_the_stated_EsN0(double shift)
    {
        var cell = new Cell { Senders = 1, Activity = 1, EsN0Db = 13, Fading = FadingModel.None, GreatestShift = shift };
        McsmFormat format = cell.Design().Draw(Key, 1);
        double Received(Cell sending) => Enumerable.Range(0, 10).Average(slot =>
        {
            Observation observation = sending.Slot(format, Key, slot).Observation;
            Assert.Equal(shift == 0 ? Rendering.Grid : Rendering.Samples, observation.Rendering);
            return Math.Pow(Cell.Chips(format, new ChipSpace(format.Design), observation).ToMathNet().FrobeniusNorm(), 2) / 228;
        });

        // 27,360 chips give the noise to 0.6 %; the cross terms give the signal to 0.7 %.
        double noise = Received(cell with { Activity = 0 });
        Assert.InRange(noise / 12, 0.98, 1.02);
        Assert.InRange((Received(cell) - noise) / Math.Pow(10, 1.3), 0.975, 1.025);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Under_overlapping_pulses_a_frame_lies_in_the_span_of_its_atoms_and_the_noise_is_white(bool gfdm)
    {
        Numerology numerology = new(32, 32, 15_000);
        var cell = new Cell { Senders = 1, Activity = 1, NoiseRise = 0, EsN0Db = 0, Fading = FadingModel.None, Waveform = gfdm ? new Gfdm(numerology, new Gaussian(1), 2) : new CpFbmc(numerology, new Gaussian(1), 2) };
        McsmFormat format = cell.Design().Draw(Key, 1);
        var space = new ChipSpace(format.Design, neighbours: 1);
        var atoms = new ComplexMatrix();
        double norm = space.Atoms(format, 0, space.Parents.Length, atoms);
        Assert.Equal(gfdm ? 42 : 14, space.Chips);

        var y = Cell.Chips(format, space, cell.Slot(format, Key, 0).Observation).ToMathNet();
        var columns = atoms.ToMathNet().ConjugateTranspose();
        var weights = columns.QR().Solve(y);
        Assert.InRange((y - (columns * weights)).FrobeniusNorm() / y.FrobeniusNorm(), 0, gfdm ? 0.05 : 1e-4);
        Assert.Equal(norm, weights.Row(0).L2Norm() / Math.Sqrt(228), 0.01);

        // A sample covariance of n white columns is off by chips / sqrt(n) in the Frobenius norm.
        var covariance = Enumerable.Range(0, 20).Select(slot => Cell.Chips(format, space, (cell with { Activity = 0, NoiseRise = 1 }).Slot(format, Key, slot).Observation).ToMathNet())
            .Select(noise => noise.ConjugateTransposeAndMultiply(noise) / (20 * 228)).Aggregate((sum, part) => sum + part);
        Assert.InRange((covariance - MathNet.Numerics.LinearAlgebra.CreateMatrix.DenseIdentity<Complex>(space.Chips)).FrobeniusNorm(), 0, 1.4 * space.Chips / Math.Sqrt(20 * 228));
    }

    [Fact]
    public void Scrambling_is_undone_and_unrelated_between_signatures()
    {
        McsmFormat format = new Cell().Design().Draw(Key, 2);
        var symbols = new ComplexBuffer(1001);
        symbols.Re.Fill(1);
        format.Scramble(0, symbols.Span);
        format.Scramble(1, symbols.Span, undo: true);
        Assert.InRange(new Complex(symbols.Re.ToArray().Sum(), symbols.Im.ToArray().Sum()).Magnitude, 0, 3 * Math.Sqrt(1001));
        format.Scramble(1, symbols.Span);
        format.Scramble(0, symbols.Span, undo: true);
        Assert.All(symbols.Re.ToArray(), value => Assert.Equal(1, value));
    }

    private static Burst Frame(McsmFormat format, int sender)
    {
        byte[] payload = new byte[format.Design.PayloadBits];
        RandomKey.ForReplication(2, sender).Stream().FillBits(payload);
        return format.Encode(sender, payload, Key);
    }

    private static double Energy(ComplexSpan values)
    {
        double sum = 0;
        for (int i = 0; i < values.Length; i++)
        {
            sum += (values.Re[i] * values.Re[i]) + (values.Im[i] * values.Im[i]);
        }

        return sum;
    }
}
