using NetSim.Actors.Runs;
using NetSim.Results;
using Serilog.Core;

namespace NetSim.Actors.Tests;

/// <summary>Runs a scenario through the actors, with a say in how the engine spreads the work.</summary>
internal static class Engine
{
    public static Task<RunResults> RunAsync(string scenario, params string[] settings) => RunAsync(new EngineOptions(Threads: 1), scenario, settings);

    public static Task<RunResults> RunAsync(EngineOptions engine, string scenario, params string[] settings)
    {
        Simulation simulation = settings.Select(setting => setting.Split('=', 2)).Aggregate(Simulation.FromText(scenario), (sofar, pair) => sofar.With(pair[0], pair[1]));
        var options = new RunOptions { Runner = (request, _) => Task.FromResult<IReplicationRunner>(new LocalRunner(request.Scenario, engine, Logger.None)) };
        return simulation.RunAsync(null, options, TestContext.Current.CancellationToken);
    }

    public static double Value(this RunResults results, string metric, string scope = "all") => results.Find(metric, 0, scope)!.Value;

    /// <summary>The events of a metric; 0 where it has no row, as with a reason for which no packet was lost.</summary>
    public static long Events(this RunResults results, string metric, string scope = "all") => results.Find(metric, 0, scope)?.Events ?? 0;

    public static long Trials(this RunResults results, string metric, string scope = "all") => results.Find(metric, 0, scope)!.Trials!.Value;
}
