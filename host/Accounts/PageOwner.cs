using System.Security.Claims;

namespace TrainNetLab.Host;

/// <summary>
/// A browser has one cookie for all its tabs, so a tab that one user left open would act as the next. The client therefore names
/// its page's user in each request. A request that names nobody, as a script's does, goes by its cookie alone.
/// </summary>
internal static class PageOwner
{
    public const string Header = "X-Lab-User";

    /// <summary>For links and sockets, which can carry no header.</summary>
    public const string Parameter = "user";

    public static bool Is(ClaimsPrincipal? user, HttpRequest request) => request.Headers[Header].Concat(request.Query[Parameter])
        .All(name => string.IsNullOrEmpty(name) || name == user?.Identity?.Name);
}
