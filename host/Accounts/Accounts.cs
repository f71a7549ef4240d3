using System.Net;
using System.Text.RegularExpressions;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Identity;
using Microsoft.EntityFrameworkCore;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

internal sealed record Account(string Name, bool Administrator, LockCause? LockedBy, DateTimeOffset? LockedUntil)
{
    public bool Locked => LockedBy is not null;
}

/// <summary>Joining, signing in, passwords and locks, on top of Identity.</summary>
internal sealed partial class Accounts(
    SignInManager<IdentityUser> signIn, AccountDatabase database, Invitations invitations, Desks desks, EmbeddedLab lab,
    ServeOptions options)
{
    private UserManager<IdentityUser> Users => signIn.UserManager;

    public async Task<Session> SignInAsync(string name, string password)
    {
        if (await Users.FindByNameAsync(name.Trim()) is not { } user)
        {
            // An unknown name takes as long as a known one.
            Users.PasswordHasher.HashPassword(new IdentityUser(), password);
            throw Wrong();
        }
        return await HasPasswordAsync(user, password) ? await EnterAsync(user) : throw Wrong();

        static RefusalException Wrong() => new(HttpStatusCode.Unauthorized, "The name or the password is wrong.");
    }

    /// <summary>Signs out every browser of the user's: only a new stamp makes a copied cookie worthless.</summary>
    public async Task SignOutAsync(Desk desk)
    {
        Check(await Users.UpdateSecurityStampAsync(await GetAsync(desk.Owner)));
        desk.CloseSockets();
        await signIn.Context.SignOutAsync(AccountSetup.Scheme);
    }

    public async Task<Session> JoinAsync(string code, string name, string password)
    {
        var invitation = await invitations.GetAsync(code);
        IdentityUser user;
        await using (var transaction = await database.Database.BeginTransactionAsync())
        {
            user = invitation.UserName is { } known
                ? await ResetAsync(await GetAsync(known), password)
                : await CreateAsync(name.Trim(), password, invitation.Administrator);
            await invitations.SpendAsync(invitation);
            await transaction.CommitAsync();
        }
        desks[user.UserName!].CloseSockets();
        return await EnterAsync(user);
    }

    public async Task ChangePasswordAsync(Desk desk, string current, string password)
    {
        var user = await GetAsync(desk.Owner);
        if (!await HasPasswordAsync(user, current))
            throw RefusalException.BadInput("The current password is wrong.");
        Check(await Users.ChangePasswordAsync(user, current, password));
        await invitations.WithdrawResetAsync(user);
        desk.CloseSockets();
        await EnterAsync(user);
    }

    public async Task<List<Account>> ListAsync()
    {
        var administrators = await Users.GetUsersInRoleAsync(Session.Administrator);
        var everyone = await Users.Users.OrderBy(user => user.NormalizedUserName).ToListAsync();
        return everyone.ConvertAll(user => new Account(
            user.UserName!, administrators.Contains(user), Locks.Of(user),
            Locks.Of(user) == LockCause.WrongPasswords ? user.LockoutEnd : null));
    }

    public async Task LockAsync(string name, bool locked, Desk administrator)
    {
        var user = await GetAsync(name);
        if (locked && user.UserName == administrator.Owner)
            throw RefusalException.BadInput("You cannot lock yourself out.");
        Check(await Users.SetLockoutEndDateAsync(user, locked ? Locks.Never : null));
        if (!locked)
            return;
        Check(await Users.UpdateSecurityStampAsync(user));
        await invitations.WithdrawResetAsync(user);
        await invitations.WithdrawMadeByAsync(user);
        var desk = desks[user.UserName!];
        desk.CloseSockets();
        desk.EndKernels("An administrator locked this account.");
        foreach (var study in lab.Studies(desk.Owner))
            lab.Cancel(study.Id, desk.Owner);
    }

    private static void Check(IdentityResult result)
    {
        if (!result.Succeeded)
            throw RefusalException.BadInput(string.Join(' ', result.Errors.Select(error => error.Description)));
    }

    [GeneratedRegex(@"\A[A-Za-z0-9][A-Za-z0-9._-]{0,31}\z")]
    private static partial Regex NamePattern();

    private async Task<bool> HasPasswordAsync(IdentityUser user, string password)
    {
        var result = await signIn.CheckPasswordSignInAsync(user, password, lockoutOnFailure: true);
        return result.IsLockedOut ? throw Locks.Refusal(user) : result.Succeeded;
    }

    private async Task<IdentityUser> CreateAsync(string name, string password, bool administrator)
    {
        if (!NamePattern().IsMatch(name))
            throw RefusalException.BadInput("A name is up to 32 letters, digits, dots, dashes or underscores, and starts with no sign.");
        // A folder that is there already, the store's for one, must not become a newcomer's workspace.
        if (await Users.FindByNameAsync(name) is not null || Path.Exists(options.WorkspaceOf(name)))
            throw RefusalException.Conflict($"The name \"{name}\" is taken. Choose another.");
        var user = new IdentityUser(name);
        Check(await Users.CreateAsync(user, password));
        if (administrator)
            Check(await Users.AddToRoleAsync(user, Session.Administrator));
        return user;
    }

    private async Task<IdentityUser> ResetAsync(IdentityUser user, string password)
    {
        if (Locks.Of(user) == LockCause.Administrator)
            throw Locks.Refusal(user);
        Check(await Users.RemovePasswordAsync(user));
        Check(await Users.AddPasswordAsync(user, password));
        Check(await Users.SetLockoutEndDateAsync(user, null));
        Check(await Users.ResetAccessFailedCountAsync(user));
        return user;
    }

    private async Task<Session> EnterAsync(IdentityUser user)
    {
        await signIn.SignInAsync(user, isPersistent: true);
        desks[user.UserName!].Kernels.Warm();
        return Session.Of(signIn.Context.User, options);
    }

    private async Task<IdentityUser> GetAsync(string name) =>
        await Users.FindByNameAsync(name) ?? throw RefusalException.NotFound($"There is no user \"{name}\".");
}
