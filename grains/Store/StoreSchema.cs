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
            Migrate(file, IsEmpty, FirstTables + Additions);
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
        if (LacksAdditions(file))
            Migrate(file, LacksAdditions, Additions);
    }

    private static void Migrate(StoreFile file, Func<StoreFile, bool> isNeeded, string sql)
    {
        file.Execute("BEGIN IMMEDIATE");
        // Another process may have got there first.
        file.Execute((isNeeded(file) ? sql : "") + "COMMIT");
    }

    private static bool IsEmpty(StoreFile file) =>
        file.Number("SELECT count(*) + (SELECT * FROM pragma_user_version) FROM sqlite_schema") == 0;

    private static bool LacksAdditions(StoreFile file) =>
        file.Number("SELECT count(*) FROM sqlite_schema WHERE name = 'study_rows'") == 0;
}
