using System.Numerics;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>What the topology editor asks; <c>web/src/topology/protocol.ts</c> describes it.</summary>
internal static class TopologyRoutes
{
    private const int MostLinks = 20_000, WidestBox = 400;

    public static void MapTopologies(this RouteGroupBuilder api)
    {
        api.MapQuestion("/topology/outline", nameof(TopologyService.Outline));
        api.MapQuestion("/topology/run", nameof(TopologyService.RunAsync));
        api.MapQuestion("/topology/states", nameof(TopologyService.StatesAsync));
        api.MapPost("/topology/layout", (Graph graph) => Lay(graph));
    }

    /// <summary>A scenario can name files and ask for much memory, so a kernel reads it: a cell's own, or the editor's.</summary>
    private static void MapQuestion(this RouteGroupBuilder api, string route, string method) =>
        api.MapPost(route, async (Desk desk, TopologyQuery query, CancellationToken left) =>
        {
            string path = WorkspacePath.Parse(query.Path).Text;
            Task<KernelClient> starting;
            lock (desk.Workspace.Gate)
                starting = query.NotebookId is { } id ? desk.With(id, notebook => notebook.Kernel.Use()) : desk.Kernels.ForFiles();
            var kernel = await starting.WaitAsync(left);
            var answer = await kernel.AskAsync(method, query with { Path = path }, left);
            return answer.Refusal is null ? answer.Value : throw new InputException(answer.Refusal);
        });

    private static IEnumerable<float[]> Lay(Graph graph)
    {
        if (graph.Links.Length > MostLinks)
            throw new InputException($"The network has {graph.Links.Length:N0} unlike links, and a drawing holds {MostLinks:N0}.");
        var boxes = Array.ConvertAll(graph.Boxes, box => box switch
        {
            { Width: > 0 and <= WidestBox, Place: null } => new BoxLayout.Box(box.Width, null),
            { Width: > 0 and <= WidestBox, Place: [var x, var y] } when Scenario.IsCoordinate(x) && Scenario.IsCoordinate(y) =>
                new BoxLayout.Box(box.Width, new Vector2(x, y)),
            _ => throw RefusalException.BadInput($"A box has a width of 1 to {WidestBox}, and may have a place of two coordinates."),
        });
        var links = Array.ConvertAll(graph.Links, link =>
            link is [>= 0 and var one, >= 0 and var other] && Math.Max(one, other) < boxes.Length
                ? (one, other)
                : throw RefusalException.BadInput("A link is the indices of two boxes."));
        return BoxLayout.Of(boxes, links).Select(place => new[] { place.X, place.Y });
    }

    private sealed record Graph(Box[] Boxes, int[][] Links);

    private sealed record Box(int Width, float[]? Place = null);
}
