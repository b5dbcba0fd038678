using Microsoft.Data.Sqlite;

namespace NetSim.Results.Store;

/// <summary>A SQLite connection whose failures come out in the user's terms. Parameters are $0, $1 and so on.</summary>
internal sealed class Database : IDisposable
{
    private const int Busy = 5, Locked = 6, ReadOnly = 8, InputOutput = 10, Full = 13, CannotOpen = 14;

    private readonly SqliteConnection _connection;
    private readonly string _path;

    public Database(string path, SqliteOpenMode mode)
    {
        _path = path;
        string source = mode == SqliteOpenMode.Memory ? ":memory:" : Path.GetFullPath(_path);
        _connection = new SqliteConnection(new SqliteConnectionStringBuilder { DataSource = source, Mode = mode, Pooling = false, DefaultTimeout = 1 }.ToString());
        Guarded(() =>
        {
            _connection.Open();
            return true;
        });
    }

    public void Execute(string sql, params object?[] parameters)
    {
        using SqliteCommand command = Command(sql, parameters);
        Guarded(command.ExecuteNonQuery);
    }

    /// <summary>Runs one statement, prepared once, with each row of parameters.</summary>
    public void ExecuteEach(string sql, IEnumerable<object?[]> rows)
    {
        using SqliteCommand command = Command(sql, []);
        foreach (object?[] parameters in rows)
        {
            Bind(command, parameters);
            Guarded(command.ExecuteNonQuery);
        }
    }

    public IEnumerable<T> Query<T>(string sql, Func<SqliteDataReader, T> read, params object?[] parameters)
    {
        using SqliteCommand command = Command(sql, parameters);
        using SqliteDataReader reader = Guarded(command.ExecuteReader);
        while (Guarded(reader.Read))
        {
            yield return Guarded(() => read(reader));
        }
    }

    public long Number(string sql, params object?[] parameters) => Query(sql, row => row.GetInt64(0), parameters).Single();

    /// <summary>Stores all that <paramref name="write"/> does, or none of it.</summary>
    public void Transaction(Action write)
    {
        Execute("BEGIN EXCLUSIVE");
        try
        {
            write();
            Execute("COMMIT");
        }
        catch when (SQLitePCL.raw.sqlite3_get_autocommit(_connection.Handle) == 0)
        {
            // On a full disk SQLite may have rolled back by itself.
            Execute("ROLLBACK");
            throw;
        }
    }

    public RunFolderException Damaged(string cause, Exception? error = null) =>
        new($"{_path} cannot be read: {cause.TrimEnd('.')}. Restore it from a copy, or run the scenario again into another folder.", error);

    public void Dispose() => _connection.Dispose();

    private static void Bind(SqliteCommand command, object?[] parameters)
    {
        command.Parameters.Clear();
        for (int index = 0; index < parameters.Length; index++)
        {
            command.Parameters.AddWithValue($"${index}", parameters[index] ?? DBNull.Value);
        }
    }

    private SqliteCommand Command(string sql, object?[] parameters)
    {
        SqliteCommand command = _connection.CreateCommand();
        command.CommandText = sql;
        Bind(command, parameters);
        return command;
    }

    private T Guarded<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (SqliteException error)
        {
            throw error.SqliteErrorCode switch
            {
                Busy or Locked => new RunFolderException($"{_path} is in use by another process. Wait until that one ends, or stop it.", error),
                ReadOnly or CannotOpen => new RunFolderException($"{_path} cannot be opened for writing. Check the folder's permissions and the free space.", error),
                Full => new IOException($"{_path} cannot be written: the disk is full.", error),
                InputOutput => new IOException($"{_path} cannot be read or written: the disk is full or failing.", error),
                _ => Damaged("it is damaged, or not a NetSim run", error),
            };
        }
        catch (Exception error) when (error is InvalidDataException or System.Text.Json.JsonException or InvalidCastException)
        {
            throw Damaged(error is InvalidDataException ? error.Message : "it is damaged", error);
        }
    }
}
