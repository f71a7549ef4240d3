using System.IO.Hashing;
using System.Text;

namespace TrainNetLab.Grains;

/// <summary>
/// Keeps finished batches, each with a checksum. Past its size limit it forgets those that were used longest ago. Only the index is
/// used by one thread at a time: checksums, and the bytes of all but small batches, are dealt with on their callers' threads.
/// </summary>
internal sealed class ResultStore(StoreFile file) : IBatchStore
{
    public const long DefaultLimitBytes = 2_000_000_000;

    /// <summary>A larger batch gets a file of its own.</summary>
    private const int LargestInARow = 64_000;

    /// <summary>What a batch takes beyond its data: its row and its entry in the index.</summary>
    private const int RowBytes = 180;

    /// <summary>Reading a batch again within this time does not cost a write.</summary>
    private const int SecondsOfOneUse = 60;

    private readonly BatchFiles files = new(file.Folder);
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

    public Task<BatchKey?> NextAsync(string experiment, int replication) => file.ReadAsync<BatchKey?>(() =>
    {
        const string Next = """
            SELECT replication, count FROM runs
            WHERE experiment = $1 AND replication + count > $2
                AND replication >= coalesce((SELECT max(replication) FROM runs WHERE experiment = $1 AND replication <= $2), 0)
            ORDER BY replication LIMIT 1
            """;
        return file.Row(Next, experiment, replication) is [long first and >= 0, long count and > 0]
            && first + count is var end and <= int.MaxValue && end > replication
            ? new BatchKey(experiment, (int)first, (int)count)
            : null;
    });

    public async Task<BatchOutput?> FindAsync(BatchKey key) => await ReadAsync(key) is { } data ? BatchFormat.Read(data) : null;

    public Task<bool> AddAsync(BatchKey key, BatchOutput batch) => WriteAsync(key, BatchFormat.Pack(batch));

    /// <summary>A batch's bytes; null if there are none, or if they are damaged.</summary>
    public async Task<byte[]?> ReadAsync(BatchKey key)
    {
        object[]? row = await file.ReadAsync(() =>
        {
            const string Find =
                "SELECT id, used, data, file_bytes, checksum FROM runs WHERE experiment = $1 AND replication = $2 AND count = $3";
            object[]? found = file.Row(Find, key.Experiment, key.First, key.Count);
            if (found is [long id, long used, ..] && file.Now - used > SecondsOfOneUse)
                file.TryWrite(() => file.Execute("UPDATE runs SET used = $1 WHERE id = $2", file.Now, id));
            return found;
        });
        object? data = row is [.., long length and > 0, long name] ? files.Read(name, length) : row?[2];
        if (data is null || (data is byte[] bytes && row![^1].Equals(Checksum(key, bytes))))
            return (byte[]?)data;
        file.WarnOnce("damage", $"{file.FullName} holds a damaged run. Each that is found is computed again.");
        return null;
    }

    /// <summary>Keeps a batch's bytes, in place of any that start with the same run. False if the store cannot be written.</summary>
    public async Task<bool> WriteAsync(BatchKey key, byte[] data)
    {
        const string Add = """
            REPLACE INTO runs (experiment, replication, count, used, wall_seconds, data, file_bytes, checksum)
            VALUES ($1, $2, $3, $4, 0, $5, $6, $7)
            """;
        long checksum = Checksum(key, data);
        var (inRow, fileBytes) = data.Length > LargestInARow ? ([], data.Length) : (data, 0);
        bool isKept = await file.WriteAsync(() =>
            file.Execute(Add, key.Experiment, key.First, key.Count, file.Now, inRow, fileBytes, checksum))
            && (fileBytes == 0 || file.TryWrite(() => files.Write(checksum, data)));
        if (isKept && Interlocked.Add(ref bytesUntilCheck, -data.Length - RowBytes) <= 0)
            await file.WriteAsync(Evict);
        return isKept;
    }

    /// <summary>It covers the key too, since a damaged index can lead to a sound row of another batch.</summary>
    private static long Checksum(BatchKey key, byte[] data) => (long)XxHash3.HashToUInt64(
        data, seed: (long)XxHash3.HashToUInt64(Encoding.UTF8.GetBytes($"{key.Experiment}/{key.First}+{key.Count}")));

    /// <summary>Near the limit, makes room for a tenth of it, so that the whole table is seldom sorted.</summary>
    private void Evict()
    {
        long limit = file.Number("SELECT value FROM settings WHERE name = 'limit'") is > 0 and var set
            ? set
            : DefaultLimitBytes;
        bytesUntilCheck = Math.Min(limit / 100, 20_000_000);
        if (Measure() + bytesUntilCheck <= limit)
            return;
        const string DeleteOldest = """
            DELETE FROM runs WHERE id IN (
                SELECT id FROM (
                    SELECT id, size, sum(size) OVER (ORDER BY used, id) AS total
                    FROM (SELECT id, used, length(data) + file_bytes + $1 AS size FROM runs))
                WHERE total - size < $2)
            """;
        long target = limit / 10 * 9;
        while (Bytes > target && file.Execute(DeleteOldest, RowBytes, Bytes - target) > 0)
            Measure();
        files.KeepOnly(FileChecksums);
        using var vacuum = file.Command("PRAGMA incremental_vacuum").ExecuteReader();
        while (vacuum.Read())
        {
            // Each step gives one page back to the disk.
        }
    }

    private IEnumerable<long> FileChecksums()
    {
        using var rows = file.Command("SELECT checksum FROM runs WHERE file_bytes > 0").ExecuteReader();
        while (rows.Read())
            yield return rows.GetValue(0) as long? ?? 0;
    }

    private long Measure() => Bytes = file.Number("SELECT sum(file_bytes) FROM runs WHERE file_bytes > 0")
        + ((file.Number("PRAGMA page_count") - file.Number("PRAGMA freelist_count")) * file.Number("PRAGMA page_size"));
}
