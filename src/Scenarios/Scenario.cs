using NetSim.Scenarios.Loading;
using NetSim.Scenarios.Model;
using NetSim.Scenarios.Planning;

namespace NetSim.Scenarios;

/// <summary>One combination of the swept values, ready to run.</summary>
/// <param name="Values">The value on each of the scenario's axes.</param>
internal sealed record ScenarioPoint(int Index, IReadOnlyList<SweepValue> Values, ScenarioSpec Spec, NetworkPlan Plan);

/// <summary>A scenario that has been read and found free of mistakes.</summary>
internal sealed class Scenario
{
    private readonly Lazy<IReadOnlyList<ResolvedKey>> _resolved;

    private Scenario(Loader loader, IReadOnlyList<ScenarioPoint> points)
    {
        (Source, Axes, Warnings, Points) = (loader.Source, loader.Sweep.Axes, loader.Warnings, points);
        Sweep sweep = loader.Sweep;
        _resolved = new(() => ResolvedScenario.Of(sweep, [.. points.Select(point => point.Spec)]));
    }

    /// <summary>What loads this scenario again anywhere: it holds the files too.</summary>
    public ScenarioSource Source { get; }

    /// <summary>Its <c>name</c>, or else that of its file.</summary>
    public string Name => Points[0].Spec.Name ?? Path.GetFileNameWithoutExtension(Source.Name.Replace('\\', '/'));

    /// <summary>The swept keys, in the order of the file.</summary>
    public IReadOnlyList<SweepAxis> Axes { get; }

    /// <summary>At least one. The last axis changes fastest.</summary>
    public IReadOnlyList<ScenarioPoint> Points { get; }

    public IReadOnlyList<Problem> Warnings { get; }

    /// <exception cref="ScenarioException">With every mistake that was found.</exception>
    public static Scenario Load(ScenarioSource source)
    {
        var loader = new Loader(source);
        List<ScenarioPoint> points = [];
        foreach ((int index, IReadOnlyList<SweepValue> values, ScenarioSpec spec) in loader.Points())
        {
            if (Planner.Plan(spec, loader.Checks) is { } plan)
            {
                CheckMemory(spec, plan.EstimatedBytes, loader.Checks);
                points.Add(new ScenarioPoint(index, values, spec, plan));
            }
        }

        loader.ThrowIfWrong();
        return new Scenario(loader, points);
    }

    /// <summary>The scenario with its overrides applied and its defaults written out. It loads to the same points.</summary>
    public string ToYaml() => ResolvedWriter.Yaml(_resolved.Value);

    /// <summary>The same as a JSON object.</summary>
    public string ToJson() => ResolvedWriter.Json(_resolved.Value);

    private static void CheckMemory(ScenarioSpec spec, double bytes, Checks checks)
    {
        const double GiB = 1 << 30;
        const string Remedy = "Use fewer nodes, less traffic, shorter frames or fewer antennas.";
        if (bytes > Limits.MemoryBytes)
        {
            checks.Error(spec, nameof(spec.Nodes), $"A replication would need about {bytes / GiB:N0} GiB of memory, and the limit is {Limits.MemoryBytes / GiB:N0} GiB.", Remedy);
        }
        else if (GC.GetGCMemoryInfo().TotalAvailableMemoryBytes is var available && bytes > available)
        {
            checks.Warn(spec, nameof(spec.Nodes), $"A replication needs about {bytes / GiB:N1} GiB of memory, and this machine has {available / GiB:N1} GiB.", Remedy);
        }
    }
}
