using System.Numerics;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using NetSim.Phy.Access;
using NetSim.Phy.Numerics;
using NetSim.Phy.Tests.Numerics;

namespace NetSim.Phy.Tests.Access;

/// <summary>The detectors on Y = S D + N with Gaussian D, whose first rows are the active ones.</summary>
public class ActivityTests
{
    [Fact]
    public void Group_omp_takes_what_the_textbook_algorithm_takes()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            (ActivityProblem problem, Matrix<Complex> s, Matrix<Complex> y) = Problem(12, 36, active: 8, snapshots: 30, power: 10, seed);
            problem.ActiveCount = 8;
            List<int> taken = [];
            for (Matrix<Complex> residual = y; taken.Count < 8;)
            {
                Matrix<Complex> correlations = s.ConjugateTransposeThisAndMultiply(residual);
                taken.Add(Enumerable.Range(0, 36).MaxBy(candidate => correlations.Row(candidate).L1Norm()));
                Matrix<Complex> columns = Matrix<Complex>.Build.DenseOfColumnVectors(taken.Select(s.Column));
                residual = y - (columns * columns.QR().Solve(y));
            }

            Assert.Equal(taken, Detect(new GroupOmp(), problem));
        }
    }

    [Fact]
    public void Music_takes_what_a_singular_value_decomposition_gives()
    {
        for (int seed = 0; seed < 20; seed++)
        {
            (ActivityProblem problem, Matrix<Complex> s, Matrix<Complex> y) = Problem(12, 36, active: 7, snapshots: 30, power: 1, seed);
            problem.ActiveCount = 7;
            Matrix<Complex> leakage = y.Svd().U.SubMatrix(0, 12, 7, 5).ConjugateTransposeThisAndMultiply(s);
            Assert.Equal(Enumerable.Range(0, 36).OrderBy(candidate => leakage.Column(candidate).L2Norm()).Take(7), Detect(new Music(), problem));
        }
    }

    [Theory]
    [InlineData("covariance", 0)]
    [InlineData("covariance", 5)]
    [InlineData("covariance", 40)]
    [InlineData("music", 0)]
    [InlineData("music", 20)]
    [InlineData("gomp", 0)]
    [InlineData("gomp", 5)]
    [InlineData("amp", 0)]
    [InlineData("amp", 10)]
    public void A_detector_finds_exactly_the_active_without_their_count(string name, int active) =>
        Assert.Equal(Enumerable.Range(0, active), Detect(ActivityDetectors.Find(name)!(), Problem(32, 500, active, 228, 30, seed: 1).Problem).Order());

    [Theory]
    [InlineData("covariance")]
    [InlineData("music")]
    [InlineData("gomp")]
    [InlineData("amp")]
    public void A_higher_threshold_trades_false_alarms_for_misses(string name)
    {
        (int Missed, int False) Errors(double threshold)
        {
            List<int>[] found = [.. Enumerable.Range(0, 10).Select(seed => Detect(ActivityDetectors.Find(name)!(), Problem(24, 60, 4, 40, 1.5, seed, threshold).Problem))];
            return (40 - found.Sum(set => set.Count(candidate => candidate < 4)), found.Sum(set => set.Count(candidate => candidate >= 4)));
        }

        ((int Missed, int False) low, (int Missed, int False) high) = (Errors(0.1), Errors(2.5));
        Assert.True(low.Missed + 10 < high.Missed && low.False > high.False + 10, $"{low} against {high}");
    }

    [Theory]
    [InlineData(3)]
    [InlineData(18)]
    public void Each_covariance_step_lowers_the_cost_by_what_it_says(int active)
    {
        (ActivityProblem problem, _, _) = Problem(12, 36, active, 100, 50, seed: 1);
        var fit = new CovarianceFit(problem);
        double Cost()
        {
            var model = new ComplexMatrix();
            fit.Covariance(model, []);
            Matrix<Complex> c = model.ToMathNet();
            return Math.Log(c.Determinant().Real) + c.Solve(problem.SampleCovariance.ToMathNet()).Trace().Real;
        }

        fit.Start();
        double first = Cost(), cost = first;
        void AssertLower(double? gain = null)
        {
            (double before, cost) = (cost, Cost());
            Assert.InRange(before - cost, (gain ?? 0) - 3e-4, (gain ?? double.MaxValue) + 3e-4);
        }

        for (int candidate = 0; candidate < 36; candidate++)
        {
            fit.TryAdd(candidate);
            AssertLower();
        }

        for (int sweep = 0; sweep < 6; sweep++)
        {
            fit.FitNoise();
            AssertLower();
            for (int step = 0; step < 72; step++)
            {
                AssertLower(fit.Step(step / 2, step % 2));
            }
        }

        Assert.True(cost < first - 2);
    }

    [Fact]
    public void Amp_follows_its_state_evolution()
    {
        const int Chips = 256, Candidates = 2048, Active = 128, Snapshots = 4, Drops = 8;
        const double Power = 20, Share = (double)Active / Candidates;
        double[] measured = new double[7];
        for (int seed = 0; seed < Drops; seed++)
        {
            ActivityProblem problem = Problem(Chips, Candidates, Active, Snapshots, Power, seed).Problem;
            problem.ActiveCount = Active;
            var amp = new MmvAmp();
            Detect(amp, problem);
            measured = [.. measured.Select((sum, iteration) => sum + (amp.NoiseVariances[Math.Min(iteration, amp.NoiseVariances.Count - 1)] / Drops))];
        }

        // tau^2 becomes noise + (candidates / chips) mmse, where mmse = share power - E|eta|^2 per element.
        double variance = 1 + (Active * Power / Chips);
        foreach (double value in measured)
        {
            // 128 rows of 4 values give a drop's power to 4.4 %, and the mean of eight to 1.6 %; errors grow on the way down.
            Assert.InRange(value / variance, 0.92, 1.08);
            double noise = variance, shrink = Power / (Power + noise), step = (Power + noise) / 200;
            double explained = Enumerable.Range(1, 8000).Select(i => i * step).Sum(energy =>
            {
                double on = Share * Gamma.PDF(Snapshots, 1 / (Power + noise), energy), off = (1 - Share) * Gamma.PDF(Snapshots, 1 / noise, energy);
                return on * on / (on + off) * shrink * shrink * energy / Snapshots * step;
            });
            variance = 1 + ((double)Candidates / Chips * ((Share * Power) - explained));
        }

        Assert.True(measured[^1] < measured[0] / 4);
    }

    [Fact]
    public void Amp_learns_that_there_are_several_senders_to_a_chip()
    {
        List<int> found = Detect(new MmvAmp(), Problem(64, 1000, active: 150, snapshots: 300, power: 10, seed: 1).Problem);
        Assert.InRange(found.Count(candidate => candidate < 150), 135, 150);
        Assert.InRange(found.Count(candidate => candidate >= 150), 0, 15);
    }

    [Theory]
    [InlineData(0, 228)]
    [InlineData(8, 228)]
    [InlineData(3, 10)]
    public void The_noise_is_estimated_beside_the_senders(int active, int snapshots)
    {
        double mean = Enumerable.Range(0, 20).Average(seed =>
        {
            ActivityProblem problem = Problem(16, 36, active, snapshots, 100, seed).Problem;
            problem.Measure(null);
            return problem.NoiseVariance;
        });
        Assert.Equal(1, mean, 4 / Math.Sqrt(20 * (16 - active) * (snapshots - active)));
    }

    [Fact]
    public void Least_squares_filters_are_the_pseudo_inverse()
    {
        foreach (int count in new[] { 5, 12, 20 })
        {
            (ActivityProblem problem, Matrix<Complex> s, _) = Problem(12, 36, count, 50, 100, seed: 3);
            var linear = new LinearFilters(problem);
            linear.LeastSquares([.. Enumerable.Range(0, count)]);
            Matrix<Complex> columns = s.SubMatrix(0, 12, 0, count), inverse = columns.PseudoInverse();
            DenseMatrices.AssertClose(Matrix<Complex>.Build.DenseOfDiagonalVector(1 / (inverse * columns).Diagonal()) * inverse, linear.Filters, 5e-3);
        }
    }

    [Fact]
    public void Lmmse_filters_reach_the_sinr_of_those_that_know_the_powers()
    {
        (ActivityProblem problem, Matrix<Complex> s, _) = Problem(12, 36, 14, 2000, 30, seed: 1);
        var linear = new LinearFilters(problem);
        linear.Lmmse([.. Enumerable.Range(0, 14)]);
        Matrix<Complex> columns = s.SubMatrix(0, 12, 0, 14), truth = (30 * columns * columns.ConjugateTranspose()) + Matrix<Complex>.Build.DenseIdentity(12);
        Matrix<Complex> filters = linear.Filters.ToMathNet(), outputs = filters * truth * filters.ConjugateTranspose(), best = columns.ConjugateTranspose() * truth.Solve(columns);
        for (int sender = 0; sender < 14; sender++)
        {
            double least = (1 / best[sender, sender].Real) - 30;
            Assert.InRange((outputs[sender, sender].Real - 30) / least, 0.999, 1.05);
            Assert.InRange(linear.Variances[sender] / least, 0.85, 1.2);
        }
    }

    private static List<int> Detect(IActivityDetector detector, ActivityProblem problem)
    {
        List<int> active = [];
        detector.Detect(problem, active);
        return active;
    }

    private static (ActivityProblem Problem, Matrix<Complex> S, Matrix<Complex> Y) Problem(int chips, int candidates, int active, int snapshots, double power, int seed, double? threshold = null)
    {
        McsmDesign design = new Cell { Spreading = new(new RandomPhaseSequences(chips)) }.Design();
        var dictionary = new SpreadingDictionary(design.Draw(RandomKey.ForReplication(seed, 0), candidates), new ChipSpace(design), [.. Enumerable.Range(0, candidates)]);
        Matrix<Complex> s = Matrix<Complex>.Build.Dense(chips, candidates, (chip, candidate) => dictionary[chip, candidate]);
        Matrix<Complex> y = DenseMatrices.Gaussian(chips, snapshots, 1000 + seed).ToMathNet();
        if (active > 0)
        {
            y += s.SubMatrix(0, chips, 0, active) * DenseMatrices.Gaussian(active, snapshots, seed).ToMathNet() * Math.Sqrt(power);
        }

        var problem = new ActivityProblem(dictionary, [y.ToSingle()]) { Threshold = threshold };
        problem.Measure(1);
        return (problem, s, y);
    }
}
