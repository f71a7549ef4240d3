using Microsoft.Data.Sqlite;

namespace TrainNetLab.Grains.Tests;

/// <summary>Reads and alters a store from outside.</summary>
internal static class Sql
{
    /// <summary>Runs statements on the store in a folder, and returns the first number that they give.</summary>
    public static long Run(TempFolder data, string sql)
    {
        using var connection = new SqliteConnection($"Data Source={data[StoreFile.Name]};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar() as long? ?? 0;
    }
}
