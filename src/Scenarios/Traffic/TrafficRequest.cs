using NetSim.Phy.Numerics;

namespace NetSim.Scenarios.Traffic;

/// <summary>What a registered traffic model knows of one device in one replication, and the source of its random draws.</summary>
public sealed class TrafficRequest
{
    private readonly NameMap<double> _parameters;
    private RandomStream _own;
    private RandomStream _shared;

    internal TrafficRequest(NameMap<double> parameters, TrafficContext context, TrafficDevice device, RandomStream own, RandomStream shared)
    {
        (_parameters, _own, _shared) = (parameters, own, shared);
        (Index, Count, X, Y) = (device.Index, context.GroupSize, device.Position.X, device.Position.Y);
        Duration = context.Duration / context.Time.SampleRate;
    }

    /// <summary>The device's place in its group, from 0.</summary>
    public int Index { get; }

    /// <summary>The number of devices in the group.</summary>
    public int Count { get; }

    /// <summary>The device's first coordinate in metres; 0 if its group has no position.</summary>
    public double X { get; }

    /// <summary>Its second coordinate.</summary>
    public double Y { get; }

    /// <summary>The time in seconds from which arrivals are ignored.</summary>
    public double Duration { get; }

    /// <summary>The value of one of the model's parameters.</summary>
    /// <exception cref="ArgumentException">The model was registered without such a parameter.</exception>
    public double Parameter(string name) =>
        _parameters.IndexOf(name) is >= 0 and var index ? _parameters.Values[index] : throw new ArgumentException($"The traffic model has no parameter '{name}'.", nameof(name));

    /// <summary>The device's next draw, uniform between 0 and 1, both excluded.</summary>
    public double NextUniform() => _own.NextDouble();

    /// <summary>The next uniform draw of a sequence that is the same for all devices of the group, for events that they share.</summary>
    public double NextSharedUniform() => _shared.NextDouble();
}
