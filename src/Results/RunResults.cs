using System.Security.Cryptography;
using NetSim.Results.Estimates;
using NetSim.Results.Output;
using NetSim.Results.Store;
using NetSim.Results.Tallies;

namespace NetSim.Results;

/// <summary>The results of a run, finished or not.</summary>
public sealed class RunResults
{
    internal RunResults(RunStore store)
    {
        (Folder, Description, Sessions) = (store.Folder, store.Description, store.Sessions());
        Points = [.. Enumerable.Range(0, Description.Points.Count).Select(point => new PointResults(store, point))];
        Rows = [.. Points.SelectMany(point => point.Rows)];

        using var hash = SHA256.Create();
        using (var hashing = new CryptoStream(Stream.Null, hash, CryptoStreamMode.Write))
        {
            CsvFiles.WriteResults(this, hashing);
        }

        Fingerprint = Convert.ToHexStringLower(hash.Hash!, 0, 8);
    }

    /// <summary>The rows of results.csv, in its order.</summary>
    public IReadOnlyList<ResultRow> Rows { get; }

    /// <summary>False after an interruption. The rows then rest on the replications that had finished.</summary>
    public bool IsComplete => Points.All(point => point.Stop != StopReason.Unfinished);

    /// <summary>The first 16 digits of the SHA-256 of results.csv. It is the same on any number of threads and machines.</summary>
    public string Fingerprint { get; }

    /// <summary>The run's folder, or null if it wrote none.</summary>
    public string? Folder { get; }

    internal RunDescription Description { get; }

    internal IReadOnlyList<PointResults> Points { get; }

    internal IReadOnlyList<SessionRecord> Sessions { get; }

    /// <summary>Reads the run that is stored in a folder.</summary>
    /// <param name="folder">A folder with a run.db.</param>
    /// <exception cref="RunFolderException">The folder holds no run that can be read, or that run is still going.</exception>
    public static RunResults Open(string folder)
    {
        using var store = RunStore.Open(folder, StoreAccess.Read);
        return new RunResults(store);
    }

    /// <summary>Finds one row.</summary>
    /// <param name="metric">The metric's name, such as <c>frame_error_rate</c>.</param>
    /// <param name="point">The number of the sweep point.</param>
    /// <param name="scope"><c>all</c>, a node group or a hop.</param>
    /// <returns>The row, or null if that metric was not measured there.</returns>
    public ResultRow? Find(string metric, int point = 0, string scope = TallyLayout.AllName) =>
        Points.ElementAtOrDefault(point)?.Rows.FirstOrDefault(row => row.Metric == metric && row.Scope == scope);
}
