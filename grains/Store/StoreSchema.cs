namespace TrainNetLab.Grains;

/// <summary>Makes the store's tables, and brings those of an earlier release up to date.</summary>
internal static class StoreSchema
{
    /// <summary>Raised only by a change that an earlier release could not work with, since two may share one store.</summary>
    private const int Format = 1;

    /// <summary>"TNLb", which tells the store from anyone else's database.</summary>
    private const int ApplicationId = 0x544E4C62;

    /// <summary>What version 0.1 lacks. It ignores both, and its runs have a null checksum.</summary>
    private const string Additions = """
        ALTER TABLE runs ADD COLUMN checksum INTEGER;
        CREATE TABLE study_rows (id TEXT PRIMARY KEY, workspace TEXT NOT NULL, status TEXT NOT NULL);
        """;

    /// <summary>A row holds a batch of runs, or names its file. Earlier labs have other engines, so they look no such row up.</summary>
    private const string Batches = """
        ALTER TABLE runs ADD COLUMN count INTEGER NOT NULL DEFAULT 1;
        ALTER TABLE runs ADD COLUMN file_bytes INTEGER NOT NULL DEFAULT 0;
        CREATE INDEX batch_files ON runs (file_bytes, checksum) WHERE file_bytes > 0;
        """;

    private static readonly string FirstTables = $"""
        CREATE TABLE runs (
            id INTEGER PRIMARY KEY, experiment TEXT NOT NULL, replication INTEGER NOT NULL, used INTEGER NOT NULL,
            wall_seconds REAL NOT NULL, data BLOB NOT NULL, UNIQUE (experiment, replication));
        CREATE TABLE studies (id TEXT PRIMARY KEY, lab TEXT NOT NULL, resumptions INTEGER NOT NULL, plan TEXT NOT NULL);
        CREATE TABLE settings (name TEXT PRIMARY KEY, value NOT NULL);
        PRAGMA application_id = {ApplicationId};
        PRAGMA user_version = {Format};
        """;

    /// <summary>Throws an <see cref="InvalidDataException"/>, with a clause that says why, for a file that is not ours.</summary>
    public static void Prepare(StoreFile file)
    {
        // SQLite then waits for a lock in steps of a millisecond or so. Left to itself, the driver sleeps 150 ms each time.
        file.Execute("PRAGMA busy_timeout = 1000");
        if (IsEmpty(file))
        {
            file.Execute("PRAGMA auto_vacuum = INCREMENTAL");
            // The files of a database that was deleted.
            new BatchFiles(file.Folder).KeepOnly(() => []);
            Migrate(file, () => IsEmpty(file), FirstTables + Additions + Batches);
        }
        if (file.Number("PRAGMA application_id") != ApplicationId)
            throw new InvalidDataException("is some other program's database. Move it away,");
        if (file.Number("PRAGMA user_version") is > Format and var format)
        {
            throw new InvalidDataException(
                $"has format {format}, from a newer TrainNetLab; this one reads up to format {Format}. Upgrade,");
        }

        // A killed process then loses nothing. A power cut may lose the last few runs, but leaves the file whole.
        file.Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 8000000");
        foreach (var (name, sql) in new[] { ("study_rows", Additions), ("batch_files", Batches) })
        {
            if (Lacks(file, name))
                Migrate(file, () => Lacks(file, name), sql);
        }
    }

    private static void Migrate(StoreFile file, Func<bool> isNeeded, string sql)
    {
        file.Execute("BEGIN IMMEDIATE");
        // Another process may have got there first.
        file.Execute((isNeeded() ? sql : "") + "COMMIT");
    }

    private static bool IsEmpty(StoreFile file) =>
        file.Number("SELECT count(*) + (SELECT * FROM pragma_user_version) FROM sqlite_schema") == 0;

    private static bool Lacks(StoreFile file, string name) => file.Row("SELECT 1 FROM sqlite_schema WHERE name = $1", name) is null;
}
