using CsCheck;
using MathNet.Numerics.Distributions;
using NetSim.Results.Statistics;
using NetSim.Results.Tallies;

namespace NetSim.Results.Tests.Statistics;

public sealed class IntervalTests
{
    private const int Trials = 400;

    /// <summary>95 % less three standard deviations of the count.</summary>
    private const double LeastCoverage = 0.917;

    [Theory]
    [InlineData(1, 12.7062)]
    [InlineData(9, 2.2622)]
    [InlineData(120, 1.9799)]
    [InlineData(2000, 1.9612)]
    public void Student_matches_the_tables(long freedom, double expected) => Assert.Equal(expected, Quantiles.Student(freedom), 1e-4);

    [Theory]
    [InlineData(3, 98)]
    [InlineData(0.3, 40)]
    [InlineData(20_000, 50_000)]
    [InlineData(5, 2e7)]
    public void Beta_quantiles_cut_off_their_tails(double a, double b) =>
        Assert.All([Quantiles.Lower, Quantiles.Upper], level => Assert.Equal(level, Beta.CDF(a, b, Quantiles.Beta(a, b, level)), 1e-5));

    [Theory]
    [InlineData(1)]
    [InlineData(12.5)]
    [InlineData(30_000)]
    public void Gamma_quantiles_cut_off_their_tails(double shape) =>
        Assert.All([Quantiles.Lower, Quantiles.Upper], level => Assert.Equal(level, Gamma.CDF(shape, 1, Quantiles.Gamma(shape, level)), 1e-5));

    [Fact]
    public void Trials_that_do_not_cluster_get_the_interval_of_Clopper_and_Pearson()
    {
        Estimate estimate = Intervals.Proportion(Of([.. Enumerable.Repeat((1L, 10L), 10)]), slots: 100);
        Assert.Equal(0.0490, estimate.Low, 1e-4);
        Assert.Equal(0.1762, estimate.High, 1e-4);
    }

    [Fact]
    public void No_event_gives_the_bound_of_the_slots_and_not_of_the_trials()
    {
        RatioMoments none = Of([.. Enumerable.Repeat((0L, 100_000L), 5)]), all = Of([.. Enumerable.Repeat((100_000L, 100_000L), 5)]);
        double bound = 1 - Math.Pow(0.025, 1.0 / 500);
        Assert.Equal(0, Intervals.Proportion(none, 500).Low);
        Assert.Equal(bound, Intervals.Proportion(none, 500).High, 1e-9);
        Assert.Equal(1 - bound, Intervals.Proportion(all, 500).Low, 1e-9);
        Assert.Equal(-Math.Log(0.025) / 500, Intervals.Rate(none, 500).High, 1e-9);
        Assert.InRange(Intervals.Proportion(none.With(1, 100_000), 600).High, 0.8 * bound, bound);
    }

    [Fact]
    public void One_loss_in_a_trillion_keeps_its_digits()
    {
        const long Many = 100_000_000_000;
        Estimate estimate = Intervals.Proportion(Of([(1, Many), .. Enumerable.Repeat((0L, Many), 9)]), 10 * Many);
        Assert.InRange(estimate.High, 5.57e-12, 8e-12);
        Assert.InRange(estimate.Low, 1e-15, 2.6e-14);
    }

    [Fact]
    public void An_interval_holds_its_value() => Gen.Select(Gen.Long[0, 1000], Gen.Long[0, 1000], Gen.Int[0, 2]).Array[1, 6].Select(Gen.Long[1, 3000]).Seeded().Sample(
        (units, slots) =>
        {
            RatioMoments moments = Of([.. units.Select(unit => (unit.Item3 == 0 ? 0 : unit.Item1, unit.Item1 + (unit.Item3 == 1 ? 0 : unit.Item2) + (slots % 2)))]);
            if (!moments.X.IsZero)
            {
                Estimate share = Intervals.Proportion(moments, slots), rate = Intervals.Rate(moments, slots);
                Assert.True(share.Low >= 0 && share.Low <= share.Value && share.Value <= share.High && share.High <= 1, share.ToString());
                Assert.True(rate.Low >= 0 && rate.Low <= rate.Value && rate.Value < rate.High, rate.ToString());
            }
        },
        iter: 300,
        threads: 1);

    /// <summary>A slot of 100 trials fails with some chance, which may differ from drop to drop, and then loses 1 to 100 of them, mostly few.</summary>
    [Theory]
    [InlineData(10, 0.001, false)]
    [InlineData(10, 0.005, false)]
    [InlineData(10, 0.03, false)]
    [InlineData(2, 0.3, false)]
    [InlineData(3, 0.03, false)]
    [InlineData(40, 0.1, false)]
    [InlineData(5, 0.1, true)]
    [InlineData(30, 0.1, true)]
    public void Proportions_cover_clustered_events(int units, double slotFailure, bool dropsDiffer)
    {
        int[] sizes = [1, 1, 1, 2, 2, 3, 5, 10, 30, 100];
        var random = new Random(1);
        double truth = slotFailure * sizes.Average() / 100;
        Estimate[] estimates = [.. Enumerable.Range(0, Trials).Select(_ => Intervals.Proportion(Of([.. Enumerable.Range(0, units).Select(_ => Unit())]), 100 * units))];

        Assert.InRange(Coverage(estimates, truth), LeastCoverage, 1);

        (long, long) Unit()
        {
            double chance = dropsDiffer ? 2 * slotFailure * random.NextDouble() : slotFailure;
            return (Enumerable.Range(0, 100).Sum(_ => random.NextDouble() < chance ? sizes[random.Next(sizes.Length)] : 0), 10_000);
        }
    }

    [Fact]
    public void With_many_clusters_the_interval_is_as_wide_as_their_variance_says_and_no_wider()
    {
        var random = new Random(2);
        Estimate estimate = Intervals.Proportion(Of([.. Enumerable.Range(0, 2000).Select(_ => (10L * Binomial.Sample(random, 0.1, 100), 1000L))]), 200_000);
        Assert.Equal(1, (estimate.High - estimate.Low) / (2 * 1.96 * Math.Sqrt(0.1 * 0.9 / 200_000)), 0.06);
    }

    /// <summary>Values are log-normal, with half of the variance shared within a unit.</summary>
    [Theory]
    [InlineData(5)]
    [InlineData(25)]
    public void Means_and_percentiles_cover_values_that_are_alike_within_a_drop(int units)
    {
        const double Scale = 100_000, Deviation = 0.3;
        var random = new Random(3);
        List<Estimate> means = [], medians = [], tails = [];
        for (int trial = 0; trial < Trials; trial++)
        {
            (RatioMoments moments, PercentileEstimator percentiles) = (default, new());
            for (int unit = 0; unit < units; unit++)
            {
                double shared = Normal.Sample(random, 0, Deviation);
                long[] values = [.. Enumerable.Range(0, 20).Select(_ => (long)(Scale * Math.Exp(shared + Normal.Sample(random, 0, Deviation))))];
                var histogram = new LatencyHistogram();
                Array.ForEach(values, histogram.Add);
                percentiles.Add(histogram);
                moments = moments.With(values.Sum(), values.Length);
            }

            means.Add(Intervals.Mean(moments));
            medians.Add(percentiles.Estimate(0.5, 20 * units));
            tails.Add(percentiles.Estimate(0.95, 20 * units));
        }

        Assert.InRange(Coverage(means, Scale * Math.Exp(Deviation * Deviation)), LeastCoverage, 0.99);
        Assert.InRange(Coverage(medians, Scale), LeastCoverage, 0.995);
        Assert.InRange(Coverage(tails, Scale * Math.Exp(1.644854 * Math.Sqrt(2) * Deviation)), LeastCoverage, 1);
    }

    [Fact]
    public void Successive_differences_cover_a_steady_rate_and_are_not_widened_by_a_ramp()
    {
        var random = new Random(4);
        Estimate[] steady = [.. Enumerable.Range(0, Trials).Select(_ => Intervals.MeanAlongTrend([.. Enumerable.Range(0, 20).Select(_ => ((double)Poisson.Sample(random, 50), 1.0))]))];
        Assert.InRange(Coverage(steady, 50), LeastCoverage, 0.985);

        Estimate ramp = Intervals.MeanAlongTrend([.. Enumerable.Range(0, 20).Select(batch => (batch + 0.5, 1.0))]);
        Assert.InRange(ramp.High, 10, 10.4);
    }

    [Fact]
    public void A_percentile_beyond_what_few_values_can_show_has_no_upper_limit()
    {
        var percentiles = new PercentileEstimator();
        foreach (long value in Enumerable.Range(1, 30))
        {
            var histogram = new LatencyHistogram();
            histogram.Add(value);
            percentiles.Add(histogram);
        }

        Assert.Equal(30, percentiles.Estimate(0.99, 30).Value);
        Assert.True(double.IsNaN(percentiles.Estimate(0.99, 30).High));
        Assert.InRange(percentiles.Estimate(0.5, 30).High, 20, 22);
    }

    private static RatioMoments Of((long Y, long X)[] units) => units.Aggregate(default(RatioMoments), (moments, unit) => moments.With(unit.Y, unit.X));

    private static double Coverage(IReadOnlyList<Estimate> estimates, double truth)
    {
        double share = estimates.Count(estimate => !(estimate.Low > truth) && !(estimate.High < truth)) / (double)estimates.Count;
        TestContext.Current.TestOutputHelper!.WriteLine($"Coverage {share}");
        return share;
    }
}
