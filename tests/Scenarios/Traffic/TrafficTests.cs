using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using NetSim.Phy.Numerics;
using NetSim.Scenarios.Geometry;
using NetSim.Scenarios.Tests.Loading;
using NetSim.Scenarios.Traffic;
using NetSim.Scenarios.Units;
using static NetSim.Scenarios.Tests.Distribution;

namespace NetSim.Scenarios.Tests.Traffic;

public class TrafficTests
{
    private const int Devices = 10_000;
    private const double Rate = 1e6;
    private const int Slot = 1000;

    internal static TrafficContext Context(double seconds, int devices = Devices) =>
        new(RandomKey.ForReplication(1, 0), FirstNode: 3, devices, new TimeBase(Rate, Slot, 10), ChancePeriod: 2 * Slot, (long)(seconds * Rate));

    /// <summary>Each device's arrivals in seconds, after checking what holds for every model.</summary>
    internal static double[][] Arrivals(TrafficSpec traffic, double seconds, int devices = Devices)
    {
        TrafficContext context = Context(seconds, devices);
        TrafficSource source = traffic.Build(context);
        return [.. Enumerable.Range(0, devices).Select(index =>
        {
            var device = new TrafficDevice(3 + index, index, new Position(index * 0.3, index * 0.4), FirstChance: Slot);
            long[] ticks = [.. source.Arrivals(device)];
            Assert.True(ticks.SequenceEqual(ticks.Order()) && ticks.All(tick => tick >= 0 && tick < context.Duration));
            Assert.Equal(ticks.FirstOrDefault(TrafficSource.Never), source.First(device));
            return ticks.Select(tick => tick / Rate).ToArray();
        })];
    }

    private static TrafficSpec Model(string section) => new Loaded(Loaded.Cell, $"nodes.meters.traffic={section}", "nodes.meters.position=[0, 0]").Meters.Traffic!;

    private static double[][] Arrivals(string section, double seconds) => Arrivals(Model(section), seconds);

    private static IEnumerable<double> Counts(double[][] arrivals) => arrivals.Select(times => (double)times.Length);

    [Theory]
    [InlineData("{ model: bernoulli, probability: 0.004 }")]
    [InlineData("{ model: poisson, mean_interval: 400 slots }")]
    [InlineData("{ model: periodic, period: 0.3 s, jitter: 0.3 s, start: 0.2 s }")]
    [InlineData("{ model: periodic, period: 0.3 s, phase: aligned }")]
    [InlineData("{ model: burst, window: 2 s, start: 0.1 s }")]
    [InlineData("{ model: uniform, window: 4 s }")]
    [InlineData("{ model: on-off, mean_on: 0.2 s, mean_off: 2 s, mean_interval: 50 ms }")]
    [InlineData("{ model: alarm, speed: 10 km/s, probability: 30 % }")]
    [InlineData("[{ model: uniform, window: 1 s }, { model: poisson, mean_interval: 1 s }]")]
    public void The_expected_number_of_packets_is_the_mean(string section) =>
        AssertMean(Model(section).ExpectedPackets(Context(1)) / Devices, Counts(Arrivals(section, 1)));

    [Fact]
    public void Bernoulli_arrivals_fall_on_chances_to_send_and_their_number_is_binomial()
    {
        double[][] arrivals = Arrivals("{ model: bernoulli, probability: 0.3 }", 0.016);

        Assert.Equal([1, 3, 5, 7, 9, 11, 13, 15], arrivals.SelectMany(times => times).Select(time => Math.Round(time * 1000, 6)).Distinct().Order());
        Assert.All(Enumerable.Range(0, 6), count => AssertMean(Binomial.PMF(0.3, 8, count), Counts(arrivals).Select(each => each == count ? 1.0 : 0)));
        Assert.All(Counts(Arrivals("{ model: bernoulli, probability: 1 }", 0.016)), count => Assert.Equal(8, count));
        Assert.Equal(0, Counts(Arrivals("{ model: bernoulli, probability: 0 }", 1)).Sum());
    }

    [Fact]
    public void Poisson_gaps_are_exponential_from_time_zero()
    {
        double[][] arrivals = Arrivals("{ model: poisson, mean_interval: 2 s }", 50);

        AssertFollows(arrivals.Select(times => times[0]), time => Exponential.CDF(0.5, time));
        AssertFollows(arrivals.Select(times => times[2]), time => Gamma.CDF(3, 0.5, time));
    }

    [Theory]
    [InlineData("model: burst", 3, 4)]
    [InlineData("model: burst, alpha: 0.5, beta: 0.7", 0.5, 0.7)]
    [InlineData("model: burst, alpha: 40, beta: 1", 40, 1)]
    [InlineData("model: uniform", 1, 1)]
    public void Each_device_wakes_once_in_a_window(string model, double alpha, double beta) =>
        AssertFollows(Arrivals($"{{ {model}, window: 10 s, start: 2 s }}", 12).Select(times => (times.Single() - 2) / 10), share => Beta.CDF(alpha, beta, share));

    [Fact]
    public void A_window_that_the_run_cuts_short_is_warned_of() =>
        Assert.Contains("some devices never send", Assert.Single(new Loaded(Loaded.Cell, "nodes.meters.traffic={ model: burst, window: 10 s }", "run.duration=9 s").Warnings).Message, StringComparison.Ordinal);

    [Fact]
    public void Periodic_devices_in_phase_are_late_by_a_uniform_jitter_that_does_not_add_up()
    {
        AssertFollows(Arrivals("{ model: periodic, period: 1 s, jitter: 0.2 s, phase: aligned, start: 0.5 s }", 10).Select(times => times[8]), time => (time - 8.5) / 0.2);
        Assert.Equal(Enumerable.Range(0, 1000).Select(count => count * 2300 / Rate), Arrivals(Model("{ model: periodic, period: 2.3 ms, phase: aligned }"), 2.3, 1)[0].Take(1000));
    }

    [Fact]
    public void Periodic_devices_out_of_phase_keep_their_period_and_fill_it_evenly()
    {
        double[][] arrivals = Arrivals("{ model: periodic, period: 1 s }", 3);

        AssertFollows(arrivals.Select(times => times[0]), time => time);
        Assert.All(arrivals, times => Assert.Equal(2, times[2] - times[0], 2 / Rate));
    }

    [Fact]
    public void An_on_off_source_has_the_counts_and_silences_of_its_Markov_chain()
    {
        const double Rate = 10, ToOff = 2, ToOn = 0.5, ShareOn = ToOn / (ToOn + ToOff), Mixing = ToOn + ToOff, Time = 4;
        const string Section = "{ model: on-off, mean_on: 0.5 s, mean_off: 2 s, mean_interval: 0.1 s }";

        // The variance of an interrupted Poisson process, from the covariance of its rate, which decays as exp(-Mixing t).
        double mean = Rate * ShareOn * Time;
        double variance = mean + (2 * Rate * Rate * ShareOn * (1 - ShareOn) * ((Time / Mixing) - ((1 - Math.Exp(-Mixing * Time)) / (Mixing * Mixing))));
        double[][] arrivals = Arrivals(Section, Time);
        AssertMean(variance, Counts(arrivals).Select(count => (count - mean) * (count - mean)));

        // No packet by time t: the stationary vector times exp(t D), with D the chain's generator less the packet rate.
        Matrix<double> silent = Matrix<double>.Build.DenseOfArray(new[,] { { -ToOff - Rate, ToOff }, { ToOn, -ToOn } });
        foreach (double time in new[] { 0.05, 0.5, 3 })
        {
            Matrix<double> passage = (Matrix<double>.Build.DenseIdentity(2) + (silent * time / (1 << 20))).Power(1 << 20);
            double none = (Vector<double>.Build.Dense([ShareOn, 1 - ShareOn]) * passage).Sum();
            AssertMean(none, arrivals.Select(times => times.FirstOrDefault(Time) >= time ? 1.0 : 0));
        }
    }

    [Fact]
    public void An_alarm_wakes_the_devices_within_its_radius_as_it_reaches_them()
    {
        // Device i stands i / 2 metres from the origin, and the alarm begins at device 100.
        double[][] arrivals = Arrivals("{ model: alarm, origin: [30 m, 40 m], speed: 100 m/s, start: 1 s, radius: 200.1 m }", 10);
        Assert.All(Enumerable.Range(0, 501), index => Assert.Equal(1 + (Math.Abs(index - 100) / 200.0), arrivals[index].Single(), 1.5 / Rate));
        Assert.All(arrivals[501..], Assert.Empty);

        AssertFollows(Arrivals("{ model: alarm, speed: 1 km/s, jitter: 2 s }", 10).Select((times, index) => times.Single() - (index / 2000.0)), delay => delay / 2);
    }

    [Fact]
    public void Mixed_models_are_independent()
    {
        const string Part = "{ model: poisson, mean_interval: 3 s }";
        AssertFollows(Arrivals($"[{Part}, {Part}, {Part}]", 25).Select(times => times[1]), time => Gamma.CDF(2, 1, time));
    }

    [Theory]
    [InlineData("{ model: alarm, speed: 1 m/s }", "nodes.meters.position: An alarm needs to know where the devices are.")]
    [InlineData("[saturated, { model: uniform, window: 1 s }]", "A saturated device has no room for other traffic.")]
    [InlineData("{ model: periodic, period: 1 s, jitter: 2 s }", "The jitter is longer than the period")]
    [InlineData("{ model: periodic, period: 1 s, jitter: 2 slots }", "cannot be compared")]
    public void Traffic_that_makes_no_sense_is_refused(string section, string expected) =>
        Assert.Contains(expected, Loaded.Mistake(Loaded.Cell, $"nodes.meters.traffic={section}"), StringComparison.Ordinal);

    [Fact]
    public void A_registered_model_is_named_checked_and_drawn_like_a_built_in_one()
    {
        TrafficModels.Register(
            "test-pareto",
            request => [request.NextSharedUniform(), request.Parameter("scale") * Math.Pow(request.NextUniform(), -1 / request.Parameter("shape"))],
            new TrafficParameter("shape", "The tail's exponent."),
            new TrafficParameter("scale", "The earliest time in seconds.", 1));
        double[][] arrivals = Arrivals("{ model: test-pareto, shape: 2 }", 1e4);

        Assert.Single(arrivals.Select(times => times[0]).Distinct());
        AssertFollows(arrivals.Select(times => times[1]), time => Pareto.CDF(1, 2, time));
        Assert.Equal(2 * Devices, Model("{ model: test-pareto, shape: 2 }").ExpectedPackets(Context(1e4)));
        Assert.Contains("scale: 1  # default", new Loaded(Loaded.Cell, "nodes.meters.traffic={ model: test-pareto, shape: 2 }").Yaml, StringComparison.Ordinal);
        Assert.EndsWith("Did you mean 'shape'?", Loaded.Mistake(Loaded.Cell, "nodes.meters.traffic={ model: test-pareto, shap: 2 }"), StringComparison.Ordinal);
        Assert.Throws<InvalidOperationException>(() => Arrivals("{ model: test-pareto, shape: 2, scale: 0 }", 1e4));
        Assert.Throws<ArgumentException>(() => TrafficModels.Register("Poisson", _ => []));
    }
}
