using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using NetSim.Results.Estimates;
using NetSim.Results.Store;
using NetSim.Scenarios.Keys;

namespace NetSim.Results.Output;

/// <summary>run.json: what was run, by whom, and how long it took.</summary>
internal static class RunJson
{
    private static readonly JsonSerializerOptions Options = new()
    {
        WriteIndented = true,
        NewLine = "\n",
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public static void Write(RunResults results, Stream stream)
    {
        RunDescription run = results.Description;
        var document = new
        {
            run.Name,
            NetsimVersion = run.Build,
            run.Seed,
            Complete = results.IsComplete,
            results.Fingerprint,
            Scenario = JsonNode.Parse(run.ScenarioJson),
            Sweep = run.Axes.Select(axis => new { axis.Key, axis.Unit }),
            Points = results.Points.Select(point => Point(run, point)),
            Sessions = results.Sessions.Select(Session),
        };
        JsonSerializer.Serialize(stream, document, Options);
        stream.WriteByte((byte)'\n');
    }

    private static object Point(RunDescription run, PointResults point) => new
    {
        Point = point.Index,
        Values = run.Axes.Zip(point.Description.Values).ToDictionary(pair => pair.First.Key, pair => (object?)pair.Second.Number ?? pair.Second.Text),
        point.Replications,
        StoppedBy = point.Stop == StopReason.Unfinished ? null : Words.Snake(point.Stop.ToString()),
        IntervalsFrom = point.Batches > 0 ? "batches" : "replications",
        point.Description.Notes,
        ComputedBy = point.Contributions.Select(share => new { share.Worker, share.Replications, Seconds = Math.Round(share.Seconds, 3) }),
    };

    private static object Session(SessionRecord session) => new
    {
        session.Started,
        NetsimVersion = session.Build,
        Seconds = session.Seconds is { } seconds ? Math.Round(seconds, 3) : (double?)null,
        Workers = session.Workers.Select(worker => new
        {
            worker.Name,
            worker.Threads,
            BusySeconds = Math.Round(worker.BusySeconds, 3),
            Utilization = session.Seconds > 0 && worker.Threads > 0 ? Math.Round(worker.BusySeconds / worker.Threads / session.Seconds.Value, 3) : 0,
            worker.Counters,
        }),
    };
}
