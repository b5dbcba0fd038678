namespace NetSim.Scenarios.Tests;

/// <summary>Tests that a correct sampler fails for about one seed in 10,000.</summary>
internal static class Distribution
{
    /// <summary>The Kolmogorov-Smirnov test, whose statistic passes t / sqrt(n) with probability 2 exp(-2 t^2).</summary>
    public static void AssertFollows(IEnumerable<double> sample, Func<double, double> distribution)
    {
        double[] shares = [.. sample.Order().Select(distribution)];
        Assert.True(shares.Length >= 1000, $"Only {shares.Length} draws.");
        double distance = shares.Select((share, rank) => Math.Max(share - ((double)rank / shares.Length), ((rank + 1.0) / shares.Length) - share)).Max();
        Assert.InRange(distance * Math.Sqrt(shares.Length), 0, Math.Sqrt(Math.Log(2e4) / 2));
    }

    /// <summary>The mean of independent draws is within four standard errors.</summary>
    public static void AssertMean(double expected, IEnumerable<double> sample)
    {
        double[] draws = [.. sample];
        double mean = draws.Average(), error = Math.Sqrt(draws.Average(draw => (draw - mean) * (draw - mean)) / draws.Length);
        Assert.Equal(expected, mean, 4 * error);
    }
}
