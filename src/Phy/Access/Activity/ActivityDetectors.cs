using System.Collections.Concurrent;

namespace NetSim.Phy.Access;

/// <summary>The detectors that the scenario key <c>receiver.activity</c> can name.</summary>
public static class ActivityDetectors
{
    internal const string Default = "covariance";
    internal const string Genie = "genie";

    private static readonly ConcurrentDictionary<string, Func<IActivityDetector>> Known = new(StringComparer.OrdinalIgnoreCase)
    {
        [Default] = () => new CovarianceMl(),
        ["gomp"] = () => new GroupOmp(),
        ["music"] = () => new Music(),
        ["amp"] = () => new MmvAmp(),
        [Genie] = () => new GenieDetector(),
    };

    internal static IEnumerable<string> Names => Known.Keys.Order(StringComparer.Ordinal);

    /// <summary>Adds a detector. Call it before a scenario is loaded, in every process that takes part in the run.</summary>
    /// <param name="name">The word for it in scenarios, in any letter case.</param>
    /// <param name="create">Makes a new instance; many threads call it.</param>
    /// <exception cref="ArgumentException">The name is taken.</exception>
    public static void Register(string name, Func<IActivityDetector> create)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(create);
        if (!Known.TryAdd(name, create))
        {
            throw new ArgumentException($"There is already an activity detector named '{name}'.", nameof(name));
        }
    }

    internal static Func<IActivityDetector>? Find(string name) => Known.GetValueOrDefault(name);
}
