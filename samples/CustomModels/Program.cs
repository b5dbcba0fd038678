// Usage: dotnet run --project samples/CustomModels [-- WORKERS]
using System.Globalization;
using CustomModels;
using NetSim;
using NetSim.Phy.Access;
using NetSim.Results;
using NetSim.Scenarios.Traffic;

ActivityDetectors.Register("capon", () => new CaponDetector());
TrafficModels.Register("pareto", ParetoTraffic.Arrivals, ParetoTraffic.Parameters);

// Local workers are copies of this program, so they know its models too. They go no further than this.
if (await Worker.ServeIfLocalAsync())
{
    return;
}

var options = new RunOptions { LocalWorkers = args is [var workers] ? int.Parse(workers, CultureInfo.InvariantCulture) : 0 };
RunResults results = await Simulation.FromFile(Path.Combine(AppContext.BaseDirectory, "capon.yaml")).RunAsync(options: options);

foreach (ResultRow row in results.Rows.Where(row => row is { Metric: "frame_error_rate", Scope: "all" }))
{
    Console.WriteLine($"{row.Sweep["nodes.station.receiver.activity"],-6} {row.Sweep["channel.esn0"]} dB: {row.Value:F4} ({row.Low:F4} to {row.High:F4})");
}

Console.WriteLine($"Fingerprint {results.Fingerprint}");
