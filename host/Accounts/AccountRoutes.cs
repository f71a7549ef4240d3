using Microsoft.AspNetCore.Identity;

namespace TrainNetLab.Host;

/// <summary>The routes of a hosted lab's accounts, for users and for administrators.</summary>
internal static class AccountRoutes
{
    public static void MapAccounts(this RouteGroupBuilder api)
    {
        var own = api.MapGroup("/account").AddEndpointFilter(OneAtATime.FilterAsync);
        own.MapPost("/sign-in", (Accounts accounts, Credentials given) => accounts.SignInAsync(given.Name, given.Password))
            .AllowAnonymous();
        own.MapGet("/invitations/{code}", async (Invitations invitations, string code) =>
        {
            var invitation = await invitations.GetAsync(code);
            return new { name = invitation.UserName, invitation.Administrator };
        }).AllowAnonymous();
        own.MapPost("/join", (Accounts accounts, Joining given) => accounts.JoinAsync(given.Code, given.Name ?? "", given.Password))
            .AllowAnonymous();
        own.MapPost("/password", (Accounts accounts, Desk desk, NewPassword given) =>
            accounts.ChangePasswordAsync(desk, given.Current, given.Password));
        own.MapPost("/sign-out", (Accounts accounts, Desk desk) => accounts.SignOutAsync(desk));

        var admin = api.MapGroup("/admin").RequireAuthorization(policy => policy.RequireRole(Session.Administrator))
            .AddEndpointFilter(OneAtATime.FilterAsync).AddEndpointFilter(RefuseIfLockedMeanwhileAsync);
        admin.MapGet("/users", (Accounts accounts) => accounts.ListAsync());
        admin.MapGet("/invitations", (Invitations invitations) => invitations.ListAsync());
        admin.MapPost("/invitations", (Invitations invitations, Desk desk, Inviting given) =>
            invitations.InviteAsync(given.Administrator, desk.Owner));
        admin.MapDelete("/invitations/{id}", (Invitations invitations, string id) => invitations.WithdrawAsync(id));
        admin.MapPost("/users/{name}/reset", (Invitations invitations, Desk desk, string name) =>
            invitations.ResetAsync(name, desk.Owner));
        admin.MapPost("/users/{name}/lock", (Accounts accounts, Desk desk, string name, Locking given) =>
            accounts.LockAsync(name, given.Locked, desk));
    }

    /// <summary>A request may have waited for its turn behind the one that locked its sender.</summary>
    private static async ValueTask<object?> RefuseIfLockedMeanwhileAsync(
        EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        var users = context.HttpContext.RequestServices.GetRequiredService<UserManager<IdentityUser>>();
        return await users.GetUserAsync(context.HttpContext.User) is { } sender && Locks.Of(sender) == LockCause.Administrator
            ? throw Locks.Refusal(sender)
            : await next(context);
    }

    private sealed record Credentials(string Name, string Password);

    private sealed record Joining(string Code, string Password, string? Name = null);

    private sealed record NewPassword(string Current, string Password);

    private sealed record Inviting(bool Administrator = false);

    private sealed record Locking(bool Locked);
}
