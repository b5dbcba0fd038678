using System.Numerics;
using CsCheck;
using NetSim.Phy.Channels;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;
using NetSim.Phy.Waveforms.Pulses;

namespace NetSim.Phy.Tests.Waveforms;

public sealed class EffectiveMatrixTests
{
    private static readonly Numerology Full = new(12, 12, 1), Guarded = new(19, 32, 1);

    private static readonly Dictionary<string, WaveformDesign> Designs = new()
    {
        ["single carrier"] = new SingleCarrier(1),
        ["plain"] = new CpOfdm(Full, 0),
        ["cp"] = new CpOfdm(Guarded, 5),
        ["cp, odd size"] = new CpOfdm(new Numerology(15, 15, 1), 3),
        ["zp"] = new ZpOfdm(Full, 3),
        ["windowed"] = new WindowedOfdm(Guarded, 4, 3, overlapping: false),
        ["wola"] = new WindowedOfdm(Full, 2, 2, overlapping: true),
        ["uf"] = new UfOfdm(Guarded, 4, UfOfdm.Chebyshev(6, 40)),
        ["uf, half-sine"] = new UfOfdm(Full, 3, UfOfdm.HalfSine(3)),
        ["oqam, phydyas"] = new Fbmc(Full, new Phydyas(4), offsetQam: true),
        ["oqam, egf"] = new Fbmc(Guarded, new ExtendedGaussian(2, 4), offsetQam: true),
        ["oqam, rectangle"] = new Fbmc(new Numerology(10, 10, 1), new Rectangle(), offsetQam: true),
        ["overlap-save"] = new OverlapSaveFbmc(Guarded, new Npr1(), 2, 3),
        ["qam, gaussian"] = new Fbmc(Full, new Gaussian(1), offsetQam: false),
        ["qam, one carrier"] = new Fbmc(new Numerology(1, 5, 1), new RootRaisedCosine(0.3, 7), offsetQam: false),
        ["gfdm"] = new Gfdm(Full, new Gaussian(1), 3),
        ["gfdm, ramps and guards"] = new Gfdm(Guarded, new RootRaisedCosine(1, 16), 4, ramp: 5, guardSymbols: 2),
        ["cp-fbmc"] = new CpFbmc(Guarded, new Gaussian(1), 4),
    };

    public static TheoryData<string> Names => [.. Designs.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void The_matrix_equals_the_time_domain_chain(string name)
    {
        WaveformDesign design = Designs[name];
        var path = Gen.Select(Gen.Double[0, 1], Gen.Double[-1.5, 1.5], Gen.Double[-0.4, 0.4], Gen.Bool, (turns, delay, shift, whole) =>
            new ChannelPath(Phasors.Of(turns) / 2, whole ? Math.Round(delay * design.FftSize) : delay * design.FftSize, shift / design.FftSize));
        Gen.Select(path.Array[1, 4], Gen.Int[1, 7]).Seeded().Sample(
            (paths, symbols) => AssertEqualsChain(design.Create(symbols), new LinkChannel([.. paths, paths[^1] with { Shift = 0.01 }])), iter: 12, threads: 1);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_matrix_follows_drawn_fading_with_both_offsets(string name)
    {
        WaveformDesign design = Designs[name];
        FadingModel fading = design.HasSeparateSymbols
            ? TappedDelayLine.Rayleigh(3, Redraw.Symbol)
            : new TappedDelayLine(TdlProfile.D.Taps(0.4), Redraw.Never, doppler: 0.1 / design.FftSize);
        LinkChannel channel = fading.Draw(RandomKey.ForReplication(1, 0), 0, new FrameTiming(0, 0, 6, design.SymbolSamples), new LinkOffsets(1, 0.3, -1.3, 0.2 / design.FftSize));
        AssertEqualsChain(design.Create(6), channel);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Written_in_place_the_matrix_is_the_same_and_takes_no_new_storage(string name)
    {
        WaveformDesign design = Designs[name];
        IWaveform waveform = design.Create(5);
        LinkChannel channel = new DelayDopplerPaths(18, 3.3, 0, Redraw.Frame, 1).Draw(default, 0, new FrameTiming(0, 0, 5, 1), new LinkOffsets(1, Shift: 0.2 / design.FftSize));
        AssertEqualsChain(waveform, channel);
        GridMatrix expected = GridMatrix.From(waveform.EffectiveMatrix(channel, 1e-4)), actual = new(expected.Size);
        Allocations.AssertNone(() =>
        {
            actual.Clear();
            waveform.AddEffectiveMatrix(channel, 1e-4, actual);
        });
        Assert.Equal(expected.Offsets, actual.Offsets);
        Assert.All(expected.Offsets.ToArray(), offset => Assert.Equal(Signals.ToArray(expected.Diagonal(offset).Span), Signals.ToArray(actual.Diagonal(offset).Span)));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_noise_covariance_is_that_of_the_demodulator(string name)
    {
        // For a demodulator D and white noise it is D D^H, and column n of D is the answer to sample n alone.
        IWaveform waveform = Designs[name].Create(3);
        int points = 3 * waveform.Subcarriers;
        ComplexBuffer[] columns = [.. Enumerable.Range(0, waveform.Samples).Select(n =>
        {
            var column = new ComplexBuffer(points);
            waveform.Demodulate(Signals.Impulse(waveform.Samples, n).Span, column.Span);
            return column;
        })];
        SparseMatrix? covariance = waveform.NoiseCovariance(0);
        for (int row = 0; row < points; row++)
        {
            Signals.AssertClose(
                [.. Enumerable.Range(0, points).Select(other => Signals.Sum(columns.Length, n => columns[n].Span[row] * Complex.Conjugate(columns[n].Span[other])))],
                covariance is null ? Signals.ToArray(Signals.Impulse(points, row).Span) : Signals.Row(covariance, row),
                5e-6);
        }
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void The_stated_energy_is_that_of_all_pulses(string name)
    {
        IWaveform waveform = Designs[name].Create(3);
        int points = 3 * waveform.Subcarriers;
        double energy = Enumerable.Range(0, points).Sum(point => Signals.ToArray(new ModulatedGrid(waveform, Signals.Impulse(points, point)).Samples).Sum(Signals.Power));
        Assert.Equal(1, waveform.Energy / energy, 1e-5);
        if (Designs[name].PrefixSamples == 0 || Designs[name] is ZpOfdm)
        {
            Assert.Equal(1, energy / points, 1e-5);
        }
    }

    [Fact]
    public void The_floor_leaves_out_only_what_is_weaker_and_the_rest_grows_linearly()
    {
        var design = new Fbmc(new Numerology(32, 32, 1), new Gaussian(1), offsetQam: false);
        LinkChannel channel = new DelayDopplerPaths(50, 6.4, 0.2 / 32, Redraw.Frame, 1).Draw(RandomKey.ForReplication(2, 0), 0, default, new LinkOffsets(3));
        SparseMatrix whole = design.Create(8).EffectiveMatrix(channel, 0), thinned = design.Create(8).EffectiveMatrix(channel, 1e-4);
        for (int row = 0; row < whole.Rows; row++)
        {
            Signals.AssertClose([.. Signals.Row(whole, row).Select(value => Signals.Power(value) > 1e-4 * channel.Power ? value : 0)], Signals.Row(thinned, row), 1e-6);
        }

        Assert.InRange(design.Create(80).EffectiveMatrix(channel, 1e-4).ColumnIndices.Length, 80 * 32 * 5, 80 * 32 * 13);
    }

    [Fact]
    public void Fractional_delays_within_the_prefix_leave_every_subcarrier_its_own_gain()
    {
        IWaveform waveform = new CpOfdm(new Numerology(256, 256, 1), 2).Create(3);
        ChannelPath[] paths = [new(0.6, 0.01, 0), new(new Complex(0, 0.5), 0.5, 0), new(-0.4, 1.99, 0)];
        ComplexBuffer grid = Signals.Grid(waveform, 1);
        Complex[] expected = [.. Enumerable.Range(0, grid.Length).Select(point =>
            grid.Span[point] * Signals.Sum(3, p => paths[p].Gain * Complex.FromPolarCoordinates(1, -Math.Tau * (point % 256) * paths[p].Delay / 256)))];
        Signals.AssertClose(expected, Signals.Chain(waveform, new LinkChannel(paths), grid).Span, 5e-6);
        Assert.True(waveform.IsDiagonal(0, 2, wholeSampleDelays: false));
        Assert.False(waveform.IsDiagonal(-0.01, 1, wholeSampleDelays: false));
        Assert.False(waveform.IsDiagonal(0, 2.01, wholeSampleDelays: false));
    }

    [Theory]
    [InlineData(-0.3)]
    [InlineData(4.25)]
    [InlineData(6.5)]
    public void A_delay_outside_the_prefix_costs_its_share_of_the_symbol(double delay)
    {
        SparseMatrix matrix = new CpOfdm(new Numerology(32, 32, 1), 4).Create(3).EffectiveMatrix(new LinkChannel([new ChannelPath(1, delay, 0)]), 0);
        Assert.Equal(1 - (Math.Max(-delay, delay - 4) / 32), Signals.Row(matrix, 40)[40].Magnitude, 1e-6);
    }

    private static void AssertEqualsChain(IWaveform waveform, LinkChannel channel)
    {
        ComplexBuffer grid = Signals.Grid(waveform, 7);
        Signals.AssertClose(Signals.Multiply(waveform.EffectiveMatrix(channel, 0), grid), Signals.Chain(waveform, channel, grid).Span, 2e-5);
    }
}
