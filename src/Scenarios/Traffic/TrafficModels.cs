using NetSim.Scenarios.Shapes;

namespace NetSim.Scenarios.Traffic;

/// <summary>A number that a scenario gives to a registered traffic model.</summary>
/// <param name="name">Its key in the <c>traffic</c> section.</param>
/// <param name="description">A sentence that says what it is, and its unit.</param>
/// <param name="defaultValue">Its value where the scenario has none. Without one the key is required.</param>
public sealed class TrafficParameter(string name, string description, double? defaultValue = null)
{
    internal string Name { get; } = name;

    internal string Description { get; } = description;

    internal double? Default { get; } = defaultValue;
}

/// <summary>Adds traffic models of your own to those that scenarios can name.</summary>
public static class TrafficModels
{
    /// <summary>
    /// Makes <c>traffic: { model: name, ... }</c> available. Call it before loading a scenario, in every process that
    /// takes part in the run.
    /// </summary>
    /// <param name="name">The word under <c>model</c>.</param>
    /// <param name="arrivals">
    /// Gives the times, in seconds and ascending, at which one device gets a packet. The sequence is read lazily and may be
    /// endless. It may be called more than once for a device, and on any thread, and must draw only from its argument.
    /// </param>
    /// <param name="parameters">The model's keys.</param>
    /// <exception cref="ArgumentException">The name is taken, or two parameters have the same one.</exception>
    public static void Register(string name, Func<TrafficRequest, IEnumerable<double>> arrivals, params TrafficParameter[] parameters)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(arrivals);
        ArgumentNullException.ThrowIfNull(parameters);
        SectionShape traffic = SectionShape.Of(typeof(TrafficSpec));
        string[] names = [traffic.Discriminator!, "", .. parameters.Select(parameter => parameter.Name)];
        if (names.DistinctBy(Words.Fold).Count() < names.Length)
        {
            throw new ArgumentException("Each parameter needs a name of its own, other than 'model'.", nameof(parameters));
        }

        var blank = new RegisteredTraffic(name, arrivals, new NameMap<double>([.. names[2..]], [.. parameters.Select(parameter => parameter.Default ?? 0)]));
        KeyShape[] keys = [.. parameters.Select(RegisteredTraffic.KeyOf)];
        if (!traffic.TryRegister(new Variant(typeof(RegisteredTraffic), name, "A registered model.", () => blank, spec => (spec as RegisteredTraffic)?.Name == name, () => keys)))
        {
            throw new ArgumentException($"There is already a traffic model named '{name}'.", nameof(name));
        }
    }
}
