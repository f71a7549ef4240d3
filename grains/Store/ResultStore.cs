using System.IO.Hashing;
using System.Text;

namespace TrainNetLab.Grains;

/// <summary>Names a run: the hash of its experiment and of the engine's version, and its replication.</summary>
internal readonly record struct RunKey(string Experiment, int Replication);

/// <summary>Keeps finished runs, each with a checksum. Past its size limit it forgets those that were used longest ago.</summary>
internal sealed class ResultStore(StoreFile file)
{
    public const long DefaultLimitBytes = 2_000_000_000;

    /// <summary>What a run takes beyond its data: its row and its entry in the index.</summary>
    private const int RowBytes = 180;

    /// <summary>Reading a run again within this time does not cost a write.</summary>
    private const int SecondsOfOneUse = 60;

    private long bytesUntilCheck;

    /// <summary>The store's size when it was last measured.</summary>
    public long Bytes { get; private set; }

    /// <inheritdoc cref="StoreFile.OpenAsync"/>
    public Task OpenAsync() => file.OpenAsync();

    /// <summary>Records a new size limit, if there is one, and keeps to the limit.</summary>
    public Task LimitAsync(long? newLimitBytes) => file.WriteAsync(() =>
    {
        if (newLimitBytes is { } limit)
            file.Execute("REPLACE INTO settings VALUES ('limit', $1)", limit);
        Evict();
    });

    /// <summary>The stored run; null if there is none, or if it is damaged.</summary>
    public Task<RunOutput?> FindAsync(RunKey key) => file.ReadAsync(() =>
    {
        const string Find = "SELECT id, used, wall_seconds, data, checksum FROM runs WHERE experiment = $1 AND replication = $2";
        object[] row = new object[5];
        using (var rows = file.Command(Find, key.Experiment, key.Replication).ExecuteReader())
        {
            if (!rows.Read())
                return null;
            rows.GetValues(row);
        }
        if (row is not [long id, long used, double seconds, byte[] data, var checksum]
            || (checksum is not DBNull && !checksum.Equals(Checksum(key, data, seconds))))
        {
            file.WarnOnce("damage", $"{file.FullName} holds a damaged run. Each that is found is computed again.");
            return null;
        }
        if (file.Now - used > SecondsOfOneUse)
            file.TryWrite(() => file.Execute("UPDATE runs SET used = $1 WHERE id = $2", file.Now, id));
        return new RunOutput(data, seconds);
    });

    /// <summary>Keeps a run, in place of any that has its key. False if the store cannot be written.</summary>
    public Task<bool> AddAsync(RunKey key, RunOutput run) => file.WriteAsync(() =>
    {
        file.Execute(
            "REPLACE INTO runs (experiment, replication, used, wall_seconds, data, checksum) VALUES ($1, $2, $3, $4, $5, $6)",
            key.Experiment, key.Replication, file.Now, run.WallSeconds, run.Data, Checksum(key, run.Data, run.WallSeconds));
        bytesUntilCheck -= run.Data.Length + RowBytes;
        if (bytesUntilCheck <= 0)
            Evict();
    });

    /// <summary>It covers the key too, since a damaged index can lead to a sound row of another run.</summary>
    private static long Checksum(RunKey key, byte[] data, double wallSeconds)
    {
        string heading = $"{key.Experiment}/{key.Replication}/{BitConverter.DoubleToInt64Bits(wallSeconds)}";
        return (long)XxHash3.HashToUInt64(data, seed: (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes(heading)));
    }

    /// <summary>Near the limit, makes room for a tenth of it, so that the whole table is seldom sorted.</summary>
    private void Evict()
    {
        long limit = file.Number("SELECT value FROM settings WHERE name = 'limit'") is > 0 and var set
            ? set
            : DefaultLimitBytes;
        bytesUntilCheck = Math.Min(limit / 100, 1_000_000);
        if (Measure() + bytesUntilCheck <= limit)
            return;
        const string DeleteOldest = """
            DELETE FROM runs WHERE id IN (
                SELECT id FROM (
                    SELECT id, size, sum(size) OVER (ORDER BY used, id) AS total
                    FROM (SELECT id, used, length(data) + $1 AS size FROM runs))
                WHERE total - size < $2)
            """;
        long target = limit / 10 * 9;
        while (Bytes > target && file.Execute(DeleteOldest, RowBytes, Bytes - target) > 0)
            Measure();
        using var vacuum = file.Command("PRAGMA incremental_vacuum").ExecuteReader();
        while (vacuum.Read())
        {
            // Each step gives one page back to the disk.
        }
    }

    private long Measure() =>
        Bytes = (file.Number("PRAGMA page_count") - file.Number("PRAGMA freelist_count")) * file.Number("PRAGMA page_size");
}
