using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Traffic;

/// <summary>A library user's model with the values of its parameters.</summary>
internal sealed record RegisteredTraffic(string Name, Func<TrafficRequest, IEnumerable<double>> Arrivals, NameMap<double> Parameters) : TrafficSpec
{
    private const int SampledDevices = 16;
    private const int SampledArrivals = 10_000;

    public override bool NeedsPositions => true;

    public static KeyShape KeyOf(TrafficParameter parameter, int index) =>
        new(parameter.Name, parameter.Name, typeof(double), new KeyAttribute(parameter.Description) { Required = parameter.Default is null })
        {
            Get = spec => ((RegisteredTraffic)spec).Parameters.Values[index],
            Set = (spec, value) => ((RegisteredTraffic)spec).With(index, (double)value!),
        };

    /// <summary>Extrapolated from the first arrivals of a few devices.</summary>
    public override double ExpectedPackets(TrafficContext context)
    {
        TrafficSource source = Build(context);
        return context.GroupSize * Enumerable.Range(0, Math.Min(SampledDevices, context.GroupSize)).Average(index =>
        {
            long[] arrivals = [.. source.Arrivals(new TrafficDevice(context.FirstNode + index, index)).Take(SampledArrivals)];
            return arrivals.Length < SampledArrivals ? arrivals.Length : (double)SampledArrivals * context.Duration / (arrivals[^1] + 1);
        });
    }

    public override Func<TrafficDevice, IEnumerable<double>> Prepare(TrafficContext context)
    {
        return Times;

        IEnumerable<double> Times(TrafficDevice device)
        {
            double previous = 0;
            foreach (double seconds in Arrivals(new TrafficRequest(Parameters, context, device, StreamOf(context, device), StreamOf(context))))
            {
                previous = seconds >= previous ? seconds : throw new InvalidOperationException($"The traffic model '{Name}' gave the time {seconds} s after {previous} s. Times must ascend from zero.");
                yield return Nudged(seconds * context.Time.SampleRate);
            }
        }
    }

    private RegisteredTraffic With(int index, double value) =>
        this with { Parameters = Parameters with { Values = [.. Parameters.Values.Select((old, each) => each == index ? value : old)] } };
}
