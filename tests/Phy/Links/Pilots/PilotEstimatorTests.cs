using MathNet.Numerics.Statistics;
using NetSim.Phy.Channels;
using NetSim.Phy.Links;
using NetSim.Phy.Links.Equalizers;
using NetSim.Phy.Links.Pilots;
using NetSim.Phy.Modulation;
using NetSim.Phy.Numerics;
using static NetSim.Phy.Tests.Links.LinkBench;

namespace NetSim.Phy.Tests.Links.Pilots;

public sealed class PilotEstimatorTests
{
    private static readonly double[] Powers = [0.8, 0.15, 0.04, 0.01];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_error_meets_the_closed_form(bool mmse)
    {
        // Pilots on every sub-carrier make the taps orthogonal. Many antennas give the mean power away, which MMSE needs.
        const int Pilots = 32, Antennas = 32, Slots = 20;
        const double Snr = 0.5;
        var fading = new TappedDelayLine(Powers.Select((power, delay) => new Tap(delay, power)), Redraw.Frame);
        var bench = new LinkBench(Ofdm, Plain(64, Constellation.Qpsk), fading, new PilotPlan(Pilots, PilotPattern.Preamble));
        (double measured, double claimed) = Errors(bench, mmse ? Estimator.Mmse : Estimator.LeastSquares, Antennas, Slots, new Sending(0, 10 * Math.Log10(Snr)));
        double expected = Powers.Sum(power => mmse ? Snr * power / (1 + (Pilots * Snr * power)) : 1.0 / Pilots);
        Assert.Equal(1, measured / expected, 4 / Math.Sqrt(3 * Antennas * Slots));
        Assert.Equal(1, claimed / expected, 0.03);
    }

    [Fact]
    public void The_frequency_offset_meets_the_cramer_rao_bound()
    {
        const int Pilots = 64, Slots = 400;
        const double Shift = 0.0123;
        var bench = new LinkBench(OneCarrier, Plain(1, Constellation.Bpsk), FadingModel.None, new PilotPlan(Pilots, PilotPattern.Preamble), ChannelStatistics.Of(FadingModel.None, 0, 0, 0.1));
        var estimator = new PilotEstimator(bench.Design.PilotModel, Estimator.Mmse, 1, [0]);
        double error = Enumerable.Range(0, Slots).Select(slot =>
        {
            estimator.Estimate(bench.Send(slot, 1, new Sending(0, 10, Shift: Shift)).Observation.Antennas, 1, []);
            return Math.Pow(Assert.Single(estimator.Found).Offset - Shift, 2);
        }).Mean();
        double bound = 6 / (4 * Math.PI * Math.PI * 10 * Pilots * ((Pilots * Pilots) - 1));
        Assert.Equal(1, error / bound, 4 * Math.Sqrt(2.0 / Slots));
    }

    [Theory]
    [InlineData(0, 0.2, 0, false, 128)]
    [InlineData(3, 0, 0, false, 160)]
    [InlineData(0, 0, 0.05, false, 400)]
    [InlineData(0, 0.2, 0.03, false, 400)]
    [InlineData(0, 0, 0, true, 700)]
    public void For_two_senders_it_knows_its_own_error(double timing, double offset, double doppler, bool perSymbol, int pilots)
    {
        var fading = new DelayDopplerPaths(20, 4, doppler / 32, perSymbol ? Redraw.Symbol : Redraw.Frame, 1);
        var statistics = ChannelStatistics.Of(fading, -timing, timing, offset / 32);
        var bench = new LinkBench(Ofdm, Plain(640, Constellation.Bpsk), fading, new PilotPlan(pilots, Irregular: offset > 0), statistics);
        (double measured, double claimed) = Errors(bench, Estimator.Mmse, 1, 12, new Sending(0, 12, timing / 2, 0.9 * offset / 32), new Sending(1, 12, -timing / 3, -0.7 * offset / 32));
        Assert.InRange(measured / claimed, 0.6, 1.6);
        Assert.InRange(measured / Math.Pow(10, 1.2), 0, perSymbol ? 0.15 : 0.05);
    }

    /// <returns>The mean power in a row of the estimated matrix less the true one, and what the estimator takes it to be.</returns>
    private static (double Measured, double Claimed) Errors(LinkBench bench, Estimator kind, int antennas, int slots, params Sending[] sendings)
    {
        PlainFrameDesign design = bench.Design;
        var estimator = new PilotEstimator(design.PilotModel, kind, antennas, []);
        ComplexBuffer[] grids = [.. Enumerable.Range(0, antennas).Select(_ => new ComplexBuffer(design.GridSize))];
        (List<double> measured, List<double> claimed) = ([], []);
        for (int index = 0; index < slots; index++)
        {
            Slot slot = bench.Send(index, antennas, sendings);
            for (int antenna = 0; antenna < antennas; antenna++)
            {
                design.Demodulate(slot.Observation, antenna, grids[antenna].Span);
            }

            estimator.Estimate(grids, 1, [.. sendings.Select(sending => (sending.Sender, 1.0))]);
            foreach ((SenderEstimate sender, int antenna) in estimator.Found.SelectMany(found => Enumerable.Range(0, antennas).Select(antenna => (found, antenna))))
            {
                var difference = GridMatrix.From(design.Waveform.EffectiveMatrix(estimator.Channel(sender, antenna), 1e-6));
                difference.AddScaled(GridMatrix.From(design.Waveform.EffectiveMatrix(slot.Observation.Revealed[sender.Sender].Channels[antenna], 1e-6)), -1);
                measured.Add(difference.MeanPower());
                claimed.Add(estimator.ErrorPower(sender) / design.PilotModel.PointEnergy);
            }
        }

        return (measured.Mean(), claimed.Mean());
    }
}
