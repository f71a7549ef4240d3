using Microsoft.Data.Sqlite;

namespace TrainNetLab.Grains;

/// <summary>
/// The store's SQLite file, which several processes may have open at once. It is opened on first use. The store only saves
/// time, so a read or a write that fails, as on a full disk, gives one warning and no exception.
/// </summary>
internal sealed class StoreFile(string folder, Action<string> log, TimeProvider clock) : IDisposable
{
    public const string Name = "results.db";

    /// <summary>How long to wait for another process that is writing.</summary>
    private const int SecondsForALock = 10;

    /// <summary>After a write has failed, none is tried for so long: on a locked file, each would wait in vain.</summary>
    private const int SecondsBeforeRetry = 30;

    private const int SqliteCorrupt = 11, SqliteNotADatabase = 26;

    private readonly SemaphoreSlim turn = new(1);
    private readonly Dictionary<string, SqliteCommand> prepared = [];
    private readonly HashSet<string> warned = [];
    private SqliteConnection? connection;
    private string? refusal;
    private long retryAt;
    private bool disposed;

    public string Folder { get; } = Path.GetFullPath(folder);

    public string FullName => Path.Combine(Folder, Name);

    /// <summary>The time in Unix seconds.</summary>
    public long Now => clock.GetUtcNow().ToUnixTimeSeconds();

    /// <summary>Loads the library. If that fails, the opening of the store says why.</summary>
    public static void LoadSqlite()
    {
        try
        {
            using var memory = new SqliteConnection("Data Source=:memory:");
            memory.Open();
        }
        catch (Exception e) when (e is TypeInitializationException or SqliteException)
        {
            // A command that keeps no results does not need it.
        }
    }

    /// <summary>Opens the file if it can, and throws if the file is one that its user must deal with first.</summary>
    public async Task OpenAsync()
    {
        if (!await ReadAsync(() => true) && refusal is { } reason)
            throw new InputException([new Problem(reason, FullName)]);
    }

    /// <summary>Gives one caller at a time the use of <see cref="Command"/>. Returns the default if the store fails.</summary>
    public async Task<T?> ReadAsync<T>(Func<T> read)
    {
        await turn.WaitAsync();
        try
        {
            return !disposed && (connection is not null || TryWrite(Connect)) ? read() : default;
        }
        catch (Exception e) when (IsFailure(e))
        {
            Warn(e);
            return default;
        }
        finally
        {
            turn.Release();
        }
    }

    public Task<bool> WriteAsync(Action write) => ReadAsync(() => TryWrite(write));

    /// <summary>Makes a write in the course of a read, which goes on if it fails; or one to a file beside the database.</summary>
    public bool TryWrite(Action write)
    {
        if (Now < retryAt)
            return false;
        try
        {
            write();
            return true;
        }
        catch (Exception e) when (IsFailure(e))
        {
            retryAt = Now + SecondsBeforeRetry;
            Warn(e);
            return false;
        }
    }

    /// <summary>A statement, compiled once, with these values for <c>$1</c>, <c>$2</c> and so on.</summary>
    public SqliteCommand Command(string sql, params ReadOnlySpan<object> values)
    {
        if (!prepared.TryGetValue(sql, out var command))
            prepared[sql] = command = new SqliteCommand(sql, connection);
        command.Parameters.Clear();
        for (int i = 0; i < values.Length; i++)
            command.Parameters.AddWithValue($"${i + 1}", values[i]);
        return command;
    }

    public int Execute(string sql, params ReadOnlySpan<object> values) => Command(sql, values).ExecuteNonQuery();

    /// <summary>The first row of a query; null if it has none.</summary>
    public object[]? Row(string sql, params ReadOnlySpan<object> values)
    {
        using var rows = Command(sql, values).ExecuteReader();
        if (!rows.Read())
            return null;
        object[] row = new object[rows.FieldCount];
        rows.GetValues(row);
        return row;
    }

    public long Number(string sql) => Command(sql).ExecuteScalar() as long? ?? 0;

    /// <summary>Logs a warning, unless one of that kind has been logged.</summary>
    public void WarnOnce(string kind, string warning)
    {
        lock (warned)
        {
            if (warned.Add(kind))
                log($"warning: {warning}");
        }
    }

    public void Dispose()
    {
        turn.Wait();
        disposed = true;
        Disconnect();
        turn.Release();
    }

    private static bool IsFailure(Exception e) => e is SqliteException or IOException or UnauthorizedAccessException
        or InvalidDataException;

    private void Warn(Exception failure)
    {
        if (refusal is null)
            WarnOnce("failure", $"results are not being kept in {Folder}. {failure.Message}");
    }

    private void Connect()
    {
        refusal = null;
        try
        {
            if (File.Exists(Folder))
                throw new InvalidDataException("cannot be opened, because its folder's name is that of a file. Move that away,");
            Directory.CreateDirectory(Folder);
            var settings = new SqliteConnectionStringBuilder { DataSource = FullName, DefaultTimeout = SecondsForALock };
            settings.Pooling = false;
            connection = new SqliteConnection(settings.ToString());
            connection.Open();
            StoreSchema.Prepare(this);
        }
        catch (Exception e)
        {
            Disconnect();
            string? reason = e is SqliteException { SqliteErrorCode: SqliteCorrupt or SqliteNotADatabase }
                ? "is damaged. It holds only results that can be computed again, so you may delete it,"
                : (e as InvalidDataException)?.Message;
            refusal = reason is null ? null : $"The result store {reason} or set TRAINNETLAB_DATA to another folder.";
            throw;
        }
    }

    private void Disconnect()
    {
        foreach (var command in prepared.Values)
            command.Dispose();
        prepared.Clear();
        connection?.Dispose();
        connection = null;
    }
}
