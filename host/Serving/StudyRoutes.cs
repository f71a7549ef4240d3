using System.Security.Claims;
using TrainNetLab.Grains;

namespace TrainNetLab.Host;

/// <summary>The page of studies and workers. On a hosted lab, only an administrator sees and cancels others' studies.</summary>
internal static class StudyRoutes
{
    public static void MapStudies(this RouteGroupBuilder api, ServeOptions options)
    {
        api.MapGet("/studies", (ClaimsPrincipal user, Desk desk, EmbeddedLab lab) =>
        {
            var studies = lab.Studies(Owner(user, desk));
            var notebooks = studies.Where(study => study.Owner == desk.Owner).Select(study => study.Notebook).OfType<string>();
            return new { studies, workers = lab.Workers(), notebooks = notebooks.Distinct().Where(path => Exists(desk, path)) };
        });
        api.MapPost("/studies/{id}/cancel", (ClaimsPrincipal user, Desk desk, EmbeddedLab lab, string id) =>
        {
            if (!lab.Cancel(id, Owner(user, desk)))
                throw RefusalException.NotFound("That study is no longer running, or is not yours.");
        });

        string? Owner(ClaimsPrincipal user, Desk desk) =>
            options.IsHosted && !user.IsInRole(Session.Administrator) ? desk.Owner : null;
    }

    private static bool Exists(Desk desk, string notebook)
    {
        try
        {
            return desk.Workspace.Find(WorkspacePath.Parse(notebook)) is not null;
        }
        catch (Exception e) when (RefusalException.Explaining(e) is not null)
        {
            return false;
        }
    }
}
