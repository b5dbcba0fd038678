using CsCheck;
using NetSim.Phy.Air;
using NetSim.Phy.Channels;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using NetSim.Phy.Waveforms;
using static NetSim.Phy.Tests.Links.LinkBench;

namespace NetSim.Phy.Tests.Links;

public sealed class PlainFrameTests
{
    [Fact]
    public void A_frame_without_pilots_lasts_as_long_as_its_symbols()
    {
        PlainFrameDesign design = new LinkBench(OneCarrier, Plain(100, Constellation.Bpsk), FadingModel.None).Design;
        Assert.Equal((1e-3, 100, 100), (design.Samples / design.SampleRate, design.SentSymbols, design.Energy));
    }

    [Fact]
    public void Pilots_and_data_never_share_a_point_and_carry_the_stated_energy() =>
        Gen.Select(Gen.Int[1, 40], Gen.Int[1, 300], Gen.Int[0, 200], Gen.Enum<PilotPattern>(), Gen.Bool).Seeded().Sample(
            (subcarriers, bits, pilots, pattern, irregular) =>
            {
                var waveform = new CpOfdm(new Numerology(subcarriers, 64, 1e3), 4);
                var bench = new LinkBench(waveform, Plain(bits, Constellation.Psk8), FadingModel.None, new PilotPlan(pilots, pattern, irregular, Run: 1 + (bits % 5)));
                FrameLayout layout = bench.Design.Layout;
                ComplexBuffer grid = bench.Format.Encode(3, new byte[bits], default).Symbols;
                Assert.Equal(pilots + ((bits + 2) / 3), layout.PilotPoints.Union(layout.DataPoints).Count());
                Assert.Equal(bench.Design.SentSymbols, Enumerable.Range(0, grid.Length).Sum(point => Math.Pow(grid.Span[point].Magnitude, 2)), 1e-3);
            },
            iter: 60,
            threads: 1);

    [Fact]
    public void As_many_senders_as_pilots_have_orthogonal_ones()
    {
        const int Pilots = 20;
        FrameLayout layout = new LinkBench(OneCarrier, Plain(10, Constellation.Bpsk), FadingModel.None, new PilotPlan(Pilots)).Design.Layout;
        ComplexMatrix pilots = new(Pilots, layout.Points), products = new();
        for (int sender = 0; sender < Pilots; sender++)
        {
            layout.PlacePilots(sender, pilots.Row(sender));
        }

        MatrixProducts.Gram(pilots, products, 1.0 / Pilots);
        products.AddToDiagonal(-1);
        Assert.All(Enumerable.Range(0, Pilots), row => Assert.InRange(RowKernels.Energy(products.Row(row)), 0, 1e-10));
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(false, true)]
    [InlineData(true, false)]
    [InlineData(true, true)]
    public void The_grid_rendering_equals_the_demodulated_samples(bool multicarrier, bool perSymbol)
    {
        Redraw redraw = perSymbol ? Redraw.Symbol : Redraw.Frame;
        FadingModel fading = multicarrier ? new DelayDopplerPaths(5, 6.5, 0, redraw, 1) : TappedDelayLine.Rayleigh(1, redraw);
        var bench = new LinkBench(multicarrier ? Ofdm : OneCarrier, Coded(100, Constellation.Qam16), fading, new PilotPlan(9));
        Assert.True(bench.Design.GridIsExact(fading.LeastDelay, fading.GreatestDelay, fading.WholeSampleDelays));
        Slot slot = bench.Send(0, 1, new Sending(0, 120));
        ComplexBuffer demodulated = new(bench.Design.GridSize), rendered = new(bench.Design.GridSize);
        bench.Design.Demodulate(slot.Observation, 0, demodulated.Span);
        bench.Format.AddToGrid(slot.Bursts[0], slot.Observation.Revealed[0].Channels[0], rendered.Span);
        Assert.All(Enumerable.Range(0, rendered.Length), point => Assert.InRange((rendered.Span[point] - demodulated.Span[point]).Magnitude / 1e6, 0, 2e-5));
        Observation onGrid = slot.Observation with { Rendering = Rendering.Grid, Antennas = [rendered] };
        Assert.Equal(slot.Payloads[0], Assert.Single(bench.Receiver(new ReceiverSettings()).Receive(onGrid)).Payload);
    }
}
