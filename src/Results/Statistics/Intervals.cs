namespace NetSim.Results.Statistics;

/// <summary>A value and its 95 % interval. A limit that the data cannot give is NaN.</summary>
internal readonly record struct Estimate(double Value, double Low, double High)
{
    public Estimate Times(double factor) => new(Value * factor, Low * factor, High * factor);

    public Estimate Including(double low, double high) => new(Value, Math.Min(Low, low), Math.Max(High, high));
}

/// <summary>
/// 95 % intervals from independent units within which events cluster. Counts are divided by the size of a cluster
/// (the design effect) before an exact interval for independent trials is applied. docs/results.md has the equations.
/// </summary>
internal static class Intervals
{
    /// <summary>Korn and Graubard's interval: Clopper and Pearson's at the effective number of trials.</summary>
    /// <param name="slots">The number of different slots that held the trials.</param>
    public static Estimate Proportion(RatioMoments moments, long slots)
    {
        if (moments.Y > moments.X)
        {
            return Rate(moments, slots);
        }

        double events = (double)moments.Y, others = (double)(moments.X - moments.Y), trials = (double)moments.X;
        double slotSize = trials / Math.Max(1, slots);
        double observed = DesignEffect(moments, events * others / trials, slotSize);

        // Unseen clusters of events raise the upper limit, unseen clusters of the other outcome lower the lower one.
        double upward = ClusterSize(moments, observed, events, slotSize), downward = ClusterSize(moments, observed, others, slotSize);
        return events <= others
            ? new Estimate(moments.Ratio, LowerLimit(events, others, downward), UpperLimit(events, others, upward))
            : new Estimate(moments.Ratio, 1 - UpperLimit(others, events, downward), 1 - LowerLimit(others, events, upward));
    }

    /// <summary>The same for events per trial that may exceed 1, from the exact interval of a Poisson count.</summary>
    public static Estimate Rate(RatioMoments moments, long slots)
    {
        double events = (double)moments.Y, trials = (double)moments.X;
        double slotSize = trials / Math.Max(1, slots);
        double observed = DesignEffect(moments, events, Math.Max(slotSize, events / Math.Max(1, slots)));
        double upward = ClusterSize(moments, observed, events, slotSize), downward = Allowing(moments, observed);
        return new Estimate(
            moments.Ratio,
            events == 0 ? 0 : Quantiles.Gamma(events / downward, Quantiles.Lower) * downward / trials,
            Quantiles.Gamma((events / upward) + 1, Quantiles.Upper) * upward / trials);
    }

    /// <summary>Student's interval for the logarithm of a ratio, which stays positive and leans to the right as such data do.</summary>
    public static Estimate Mean(RatioMoments moments)
    {
        if (!moments.HasSpread)
        {
            return new Estimate(moments.Ratio, double.NaN, double.NaN);
        }

        return Around(moments.Ratio, Math.Sqrt(moments.TotalVariance) / (double)moments.Y, moments.Units - 1);
    }

    /// <summary>
    /// The same for batches in time whose mean may rise and fall by design, as a burst's does. Von Neumann's variance
    /// from successive differences leaves most of such a trend out.
    /// </summary>
    public static Estimate MeanAlongTrend(IReadOnlyList<(double Y, double X)> batches)
    {
        int count = batches.Count;
        double total = batches.Sum(batch => batch.Y), ratio = total / batches.Sum(batch => batch.X);
        double squares = batches.Zip(batches.Skip(1), (one, next) => next.Y - one.Y - (ratio * (next.X - one.X))).Sum(step => step * step);
        return Around(ratio, Math.Sqrt(squares / (2 * (count - 1)) * count) / total, 2 * (count - 1) * (count - 1) / ((3 * count) - 4));
    }

    private static Estimate Around(double value, double relativeError, long degreesOfFreedom)
    {
        double factor = value == 0 ? 1 : Math.Exp(Quantiles.Student(degreesOfFreedom) * relativeError);
        return new Estimate(value, value / factor, value * factor);
    }

    private static double LowerLimit(double events, double others, double size) =>
        events == 0 ? 0 : Quantiles.Beta(events / size, (others / size) + 1, Quantiles.Lower);

    private static double UpperLimit(double events, double others, double size) => Quantiles.Beta((events / size) + 1, others / size, Quantiles.Upper);

    private static double DesignEffect(RatioMoments moments, double varianceIfIndependent, double otherwise) =>
        moments.HasSpread && varianceIfIndependent > 0 ? moments.TotalVariance / varianceIfIndependent : otherwise;

    /// <summary>Allows for the error of a variance from few units, and never claims more than independent trials would give.</summary>
    private static double Allowing(RatioMoments moments, double designEffect)
    {
        bool measured = moments.HasSpread && !moments.Y.IsZero && moments.Y != moments.X;
        double widening = measured ? Quantiles.Student(moments.Units - 1) / Quantiles.Normal : 1;
        return Math.Max(1, designEffect * widening * widening);
    }

    /// <summary>
    /// A few small clusters do not show that there are no large ones. So the size starts at that of a cluster which may
    /// have been missed, and moves to the measured one, on a logarithmic scale, as clusters are seen. The missed one is
    /// a whole slot or, where those seen already exceed a slot, larger than they are by the same factor again.
    /// </summary>
    private static double ClusterSize(RatioMoments moments, double observed, double events, double slotSize)
    {
        double measured = Allowing(moments, observed);
        double missed = Math.Max(slotSize, Math.Min(observed * observed / slotSize, (double)moments.X / moments.Units));
        double clustersSeen = events / Math.Max(1, observed);
        return measured >= missed ? measured : measured * Math.Pow(missed / measured, Math.Min(1, 3 / (clustersSeen + 2)));
    }
}
