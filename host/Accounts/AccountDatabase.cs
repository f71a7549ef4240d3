using System.ComponentModel.DataAnnotations;
using Microsoft.AspNetCore.Identity;
using Microsoft.AspNetCore.Identity.EntityFrameworkCore;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using Microsoft.EntityFrameworkCore.Infrastructure;

namespace TrainNetLab.Host;

/// <summary>A link that works once: it makes an account, or sets the password of the user that it names.</summary>
internal sealed class Invitation
{
    /// <summary>Only a hash of the link's code is kept, so a copy of the database opens no account.</summary>
    [Key]
    public required string CodeHash { get; init; }

    public string? UserName { get; init; }

    public bool Administrator { get; init; }

    /// <summary>The administrator who made it. Null for a link from version 0.1, which did not record one.</summary>
    public string? Author { get; init; }

    public DateTime Expires { get; init; }
}

/// <summary>Identity's tables and the invitations, in SQLite.</summary>
internal sealed class AccountDatabase(DbContextOptions<AccountDatabase> options) : IdentityDbContext<IdentityUser>(options)
{
    private const int Format = 1;
    private const int SqliteCorrupt = 11, SqliteNotADatabase = 26;

    public DbSet<Invitation> Invitations => Set<Invitation>();

    public static async Task PrepareAsync(IServiceProvider services)
    {
        await using var scope = services.CreateAsyncScope();
        var database = scope.ServiceProvider.GetRequiredService<AccountDatabase>().Database;
        string file = database.GetDbConnection().DataSource;
        try
        {
            int format = (await database.SqlQueryRaw<int>("PRAGMA user_version").ToListAsync())[0];
            if (format > Format)
                throw new InputException([new Problem("the accounts were saved by a newer version of the lab. Update the lab.", file)]);
            await database.EnsureCreatedAsync();
            // Setting it is a write even if it does not change, and a lab must start on a full disk so that its users can tidy up.
            if (format < Format)
                await database.ExecuteSqlRawAsync("PRAGMA user_version = 1");
            await AddAuthorsAsync(database);
        }
        catch (SqliteException e)
        {
            string cure = e.SqliteErrorCode is SqliteCorrupt or SqliteNotADatabase
                ? "Restore the file from a backup."
                : "Check that this user may write to it, that the disk has room, and that no other program has locked it.";
            throw new InputException([new Problem($"the accounts cannot be opened. {e.Message} {cure}", file)]);
        }
        var roles = scope.ServiceProvider.GetRequiredService<RoleManager<IdentityRole>>();
        if (!await roles.RoleExistsAsync(Session.Administrator))
            await roles.CreateAsync(new IdentityRole(Session.Administrator));
    }

    /// <summary>Version 0.1 lacks this column, and ignores it, so the format's number stays.</summary>
    private static async Task AddAuthorsAsync(DatabaseFacade database)
    {
        var columns = await database.SqlQueryRaw<string>("SELECT name FROM pragma_table_info('Invitations')").ToListAsync();
        if (!columns.Contains(nameof(Invitation.Author)))
            await database.ExecuteSqlRawAsync("ALTER TABLE Invitations ADD COLUMN Author TEXT NULL");
    }
}
