using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.Identity;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;

namespace TrainNetLab.Host;

/// <summary>Sets up ASP.NET Core Identity for a hosted lab.</summary>
internal static class AccountSetup
{
    public const int LockOutMinutes = 15;

    public static string Scheme => IdentityConstants.ApplicationScheme;

    public static string DatabaseIn(string dataFolder) => Path.Combine(dataFolder, "accounts", "accounts.db");

    /// <summary>Users, roles and invitations, without what it takes to sign in.</summary>
    public static IdentityBuilder AddAccountStore(this IServiceCollection services, string dataFolder)
    {
        var connection = new SqliteConnectionStringBuilder { DataSource = DatabaseIn(dataFolder) };
        services.AddDbContext<AccountDatabase>(database => database.UseSqlite(connection.ToString()));
        return services.AddScoped<Invitations>().AddIdentityCore<IdentityUser>(identity =>
        {
            // Length alone, as NIST SP 800-63B advises.
            identity.Password = new PasswordOptions
            {
                RequiredLength = 10,
                RequireDigit = false,
                RequireLowercase = false,
                RequireUppercase = false,
                RequireNonAlphanumeric = false,
            };
            identity.Lockout.MaxFailedAccessAttempts = 5;
            identity.Lockout.DefaultLockoutTimeSpan = TimeSpan.FromMinutes(LockOutMinutes);
        }).AddRoles<IdentityRole>().AddEntityFrameworkStores<AccountDatabase>();
    }

    public static void AddAccounts(this IServiceCollection services, ServeOptions options)
    {
        string folder = PrivateFolder.Create(Path.GetDirectoryName(DatabaseIn(options.Lab.DataFolder))!);
        services.AddDataProtection().SetApplicationName("TrainNetLab").PersistKeysToFileSystem(new(Path.Combine(folder, "keys")));
        services.AddAccountStore(options.Lab.DataFolder).AddSignInManager();
        services.AddScoped<Accounts>().AddSingleton<OneAtATime>();
        services.AddAuthentication().AddCookie(Scheme, cookie =>
        {
            cookie.Cookie.Name = options.IsBehindTls ? "__Host-trainnetlab" : "trainnetlab";
            cookie.Cookie.SecurePolicy = options.IsBehindTls ? CookieSecurePolicy.Always : CookieSecurePolicy.None;
            cookie.Events.OnValidatePrincipal = ValidateAsync;
            cookie.Events.OnRedirectToLogin = context => Answer(context.Response, StatusCodes.Status401Unauthorized);
            cookie.Events.OnRedirectToAccessDenied = context => Answer(context.Response, StatusCodes.Status403Forbidden);
        });
    }

    /// <summary>Checked on every request, so a lock or a new password takes effect at once.</summary>
    private static async Task ValidateAsync(CookieValidatePrincipalContext context)
    {
        var signIn = context.HttpContext.RequestServices.GetRequiredService<SignInManager<IdentityUser>>();
        var user = context.Principal;
        if (!PageOwner.Is(user, context.Request) || await signIn.ValidateSecurityStampAsync(user) is null)
            context.RejectPrincipal();
    }

    private static Task Answer(HttpResponse response, int status)
    {
        response.StatusCode = status;
        return Task.CompletedTask;
    }
}
