using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using NetSim.Results.Estimates;
using NetSim.Results.Tallies;
using NetSim.Scenarios;

namespace NetSim.Results.Store;

internal enum StoreAccess
{
    Read,
    Write,
}

/// <summary>A replication to be stored.</summary>
internal sealed record StoredReplication(int Point, int Replication, byte[] Tally, string Worker, TimeSpan Elapsed)
{
    public StoredReplication(int point, Tally tally, string worker, TimeSpan elapsed)
        : this(point, tally.Replication, tally.ToBytes(), worker, elapsed)
    {
    }
}

/// <summary>
/// run.db: the scenario with its files, and every finished replication. A writer holds SQLite's exclusive lock for as
/// long as it lives, and the system drops that lock when the process dies.
/// </summary>
internal sealed class RunStore : IDisposable
{
    public const string FileName = "run.db";

    private const int Format = 1;
    private const int ApplicationId = 0x4E53696D;

    private static readonly JsonSerializerOptions Json = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    private readonly Database _database;
    private bool _logsAhead;

    private RunStore(Database database, string? folder, RunDescription description) => (_database, Folder, Description) = (database, folder, description);

    /// <summary>Null for a run that is kept in memory.</summary>
    public string? Folder { get; }

    public RunDescription Description { get; }

    /// <summary>Starts a run in an existing folder, or in memory. Null if the folder's run.db already holds something.</summary>
    public static RunStore? TryCreate(string? folder, RunDescription description, ScenarioSource source)
    {
        var database = new Database(Path.Combine(folder ?? "", FileName), folder is null ? SqliteOpenMode.Memory : SqliteOpenMode.ReadWriteCreate);
        RunStore? store = null;
        try
        {
            database.Execute("PRAGMA locking_mode = EXCLUSIVE");
            bool empty = false;
            database.Transaction(() =>
            {
                empty = database.Number("SELECT count(*) FROM sqlite_schema") == 0;
                if (empty)
                {
                    database.Execute($"""
                        PRAGMA application_id = {ApplicationId};
                        PRAGMA user_version = {Format};
                        CREATE TABLE run (description TEXT NOT NULL, source BLOB NOT NULL);
                        CREATE TABLE sessions (id INTEGER PRIMARY KEY, record TEXT NOT NULL);
                        CREATE TABLE finished_points (point INTEGER PRIMARY KEY, replications INTEGER NOT NULL, reason INTEGER NOT NULL);
                        CREATE TABLE replications (
                            point INTEGER NOT NULL, replication INTEGER NOT NULL, worker TEXT NOT NULL, seconds REAL NOT NULL,
                            tally BLOB NOT NULL, checksum INTEGER NOT NULL, PRIMARY KEY (point, replication));
                        """);
                    database.Execute("INSERT INTO run VALUES ($0, $1)", JsonSerializer.Serialize(description, Json), source.ToBytes());
                }
            });
            return store = empty ? new RunStore(database, folder, description) : null;
        }
        finally
        {
            if (store is null)
            {
                database.Dispose();
            }
        }
    }

    /// <exception cref="RunFolderException">There is no run that this version can read, or another process is writing it.</exception>
    public static RunStore Open(string folder, StoreAccess access)
    {
        string path = Path.Combine(folder, FileName);
        if (!File.Exists(path))
        {
            throw new RunFolderException(
                $"{folder} {(Directory.Exists(folder) ? $"holds no {FileName}" : "is not a folder")}. Name the folder that 'netsim run' wrote.");
        }

        // A reader too asks for write access, to recover the log of a killed run. SQLite does without where it is denied.
        var database = new Database(path, SqliteOpenMode.ReadWrite);
        try
        {
            database.Execute("PRAGMA locking_mode = EXCLUSIVE");
            if (access == StoreAccess.Write)
            {
                database.Execute("BEGIN EXCLUSIVE; COMMIT");
            }

            if (database.Number("PRAGMA application_id") != ApplicationId)
            {
                throw database.Damaged("it holds no NetSim run");
            }

            if (database.Number("PRAGMA user_version") > Format)
            {
                throw new RunFolderException($"{path} was written by a later NetSim than this one, {NetSimVersion.Release}. Update NetSim to open it.");
            }

            RunDescription? description = database.Query("SELECT description FROM run", FromJson<RunDescription>).FirstOrDefault();
            return new RunStore(database, folder, description ?? throw database.Damaged("it holds no scenario"));
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    public ScenarioSource Source() => _database.Query("SELECT source FROM run", row => ScenarioSource.FromBytes(row.GetFieldValue<byte[]>(0))).First();

    public IReadOnlyList<SessionRecord> Sessions() => [.. _database.Query("SELECT record FROM sessions ORDER BY id", FromJson<SessionRecord>)];

    public void SaveSession(int index, SessionRecord session) =>
        _database.Execute("INSERT OR REPLACE INTO sessions VALUES ($0, $1)", index, JsonSerializer.Serialize(session, Json));

    /// <summary>Why a point stopped, and how many of its replications count: for an unfinished one, those before the first gap.</summary>
    public (StopReason Stop, int Replications) StateOf(int point)
    {
        int unbroken = _database.Query("SELECT replication FROM replications WHERE point = $0 ORDER BY replication", row => row.GetInt32(0), point)
            .TakeWhile((replication, index) => replication == index).Count();
        (StopReason stop, int replications) = _database
            .Query("SELECT reason, replications FROM finished_points WHERE point = $0", row => ((StopReason)row.GetInt32(0), row.GetInt32(1)), point)
            .FirstOrDefault((StopReason.Unfinished, unbroken));
        return replications <= unbroken ? (stop, replications) : throw _database.Damaged($"replication {unbroken} of point {point} is missing");
    }

    /// <summary>The stored replications of a point with an index below <paramref name="limit"/>, in order and one at a time.</summary>
    public IEnumerable<Tally> Tallies(int point, int limit = int.MaxValue) => _database.Query(
        "SELECT tally, checksum FROM replications WHERE point = $0 AND replication < $1 ORDER BY replication",
        row => row.GetFieldValue<byte[]>(0) is var bytes && Checksum(bytes) == row.GetInt64(1)
            ? Tally.FromBytes(bytes)
            : throw new InvalidDataException($"a replication of point {point} is damaged"),
        point,
        limit);

    public IReadOnlyList<Contribution> Contributions(int point, int limit) =>
    [
        .. _database.Query(
            "SELECT worker, count(*), sum(seconds) FROM replications WHERE point = $0 AND replication < $1 GROUP BY worker ORDER BY worker",
            row => new Contribution(row.GetString(0), row.GetInt32(1), row.GetDouble(2)),
            point,
            limit),
    ];

    /// <summary>Stores replications and the end of points in one transaction, and drops what ran ahead of a stop rule.</summary>
    /// <exception cref="IOException">The disk is full.</exception>
    public void Commit(IEnumerable<StoredReplication> replications, IEnumerable<(int Point, int Replications, StopReason Reason)> finished)
    {
        if (!_logsAhead)
        {
            // A write-ahead log survives a killed process without waiting for the disk at each commit.
            _database.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL");
            _logsAhead = true;
        }

        _database.Transaction(() =>
        {
            _database.ExecuteEach(
                "INSERT INTO replications VALUES ($0, $1, $2, $3, $4, $5)",
                replications.Select(each => new object?[] { each.Point, each.Replication, each.Worker, each.Elapsed.TotalSeconds, each.Tally, Checksum(each.Tally) }));
            foreach ((int point, int count, StopReason reason) in finished)
            {
                _database.Execute("INSERT INTO finished_points VALUES ($0, $1, $2)", point, count, (int)reason);
                _database.Execute("DELETE FROM replications WHERE point = $0 AND replication >= $1", point, count);
            }
        });
    }

    /// <summary>Folds the write-ahead log into run.db, which can then be copied alone and read from anywhere.</summary>
    public void Settle()
    {
        _database.Execute("PRAGMA journal_mode = DELETE");
        _logsAhead = false;
    }

    public void Dispose() => _database.Dispose();

    /// <summary>SQLite does not notice a changed byte within a value, which would read as another count.</summary>
    private static long Checksum(byte[] bytes) => BinaryPrimitives.ReadInt64LittleEndian(SHA256.HashData(bytes));

    private static T FromJson<T>(SqliteDataReader row) => JsonSerializer.Deserialize<T>(row.GetString(0), Json) ?? throw new JsonException();
}
