using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;

namespace TrainNetLab.Host;

internal sealed record InvitationLink(string Path, DateTime Expires, string Id);

/// <summary>A link that is still open, as an administrator sees it. Its id does not lead to it.</summary>
internal sealed record OpenInvitation(string Id, string? Name, bool Administrator, string? Author, DateTime Expires);

/// <summary>The only way to an account or to a forgotten password: a link that an administrator hands over.</summary>
internal sealed class Invitations(AccountDatabase database, UserManager<IdentityUser> users)
{
    /// <summary>The author of a link that was made at the lab's own terminal.</summary>
    public const string Operator = "";

    public Task<InvitationLink> InviteAsync(bool administrator, string author) =>
        AddAsync(null, administrator, author, TimeSpan.FromDays(7));

    /// <summary>Null once there is an administrator. A link printed at an earlier start no longer works.</summary>
    public async Task<InvitationLink?> InviteFirstAdministratorAsync()
    {
        if ((await users.GetUsersInRoleAsync(Session.Administrator)).Count > 0)
            return null;
        await database.Invitations.ExecuteDeleteAsync();
        return await InviteAsync(administrator: true, Operator);
    }

    public async Task<InvitationLink> ResetAsync(string name, string author)
    {
        var user = await users.FindByNameAsync(name) ?? throw RefusalException.NotFound($"There is no user \"{name}\".");
        if (Locks.Of(user) == LockCause.Administrator)
            throw RefusalException.Conflict($"An administrator has locked \"{user.UserName}\". Unlock the account first.");
        await WithdrawResetAsync(user);
        bool administrator = await users.IsInRoleAsync(user, Session.Administrator);
        return await AddAsync(user.UserName, administrator, author, TimeSpan.FromDays(1));
    }

    public async Task<List<OpenInvitation>> ListAsync() =>
        (await database.Invitations.Where(link => link.Expires > DateTime.UtcNow).OrderBy(link => link.Expires).ToListAsync())
        .ConvertAll(link => new OpenInvitation(
            link.CodeHash, link.UserName, link.Administrator, link.Author, DateTime.SpecifyKind(link.Expires, DateTimeKind.Utc)));

    public async Task WithdrawAsync(string id)
    {
        if (await database.Invitations.Where(link => link.CodeHash == id).ExecuteDeleteAsync() == 0)
            throw RefusalException.NotFound("This link has already been used or withdrawn.");
    }

    public Task WithdrawResetAsync(IdentityUser user) =>
        database.Invitations.Where(link => link.UserName == user.UserName).ExecuteDeleteAsync();

    /// <summary>A link whose author was not recorded may be any administrator's.</summary>
    public async Task WithdrawMadeByAsync(IdentityUser user)
    {
        if (await users.IsInRoleAsync(user, Session.Administrator))
            await database.Invitations.Where(link => link.Author == user.UserName || link.Author == null).ExecuteDeleteAsync();
    }

    public async Task<Invitation> GetAsync(string code) =>
        await database.Invitations.FindAsync(Hash(code)) is { } invitation && invitation.Expires > DateTime.UtcNow
            ? invitation
            : throw RefusalException.NotFound(
                "This link has been used or withdrawn, or has expired. Ask the lab's administrator for another.");

    public Task SpendAsync(Invitation spent) => database.Invitations
        .Where(other => other.CodeHash == spent.CodeHash || other.Expires < DateTime.UtcNow).ExecuteDeleteAsync();

    private static string Hash(string code) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(code)));

    private async Task<InvitationLink> AddAsync(string? userName, bool administrator, string author, TimeSpan life)
    {
        string code = RandomNumberGenerator.GetHexString(32, lowercase: true);
        var invitation = new Invitation
        {
            CodeHash = Hash(code),
            UserName = userName,
            Administrator = administrator,
            Author = author,
            Expires = DateTime.UtcNow + life,
        };
        database.Invitations.Add(invitation);
        await database.SaveChangesAsync();
        return new InvitationLink($"/join/{code}", invitation.Expires, invitation.CodeHash);
    }
}
