using System.Text.Json;

namespace TrainNetLab.Host;

/// <summary>What a tab asks of a notebook over HTTP, so that a slow answer never holds up its socket's edits, or Stop.</summary>
internal static class NotebookRoutes
{
    private delegate Task<T> Question<T>(KernelClient kernel, Caret at, IReadOnlyList<string> unrun, CancellationToken cancellation);

    public static void MapNotebooks(this RouteGroupBuilder api)
    {
        var open = api.MapGroup("/notebooks/{id}");
        open.MapHelp("/completions", (kernel, at, unrun, stop) => kernel.CompleteAsync(at.Code, at.Offset, stop, unrun));
        open.MapHelp("/hover", (kernel, at, unrun, stop) => kernel.HoverAsync(at.Code, at.Offset, stop, unrun));
        open.MapHelp("/signatures", (kernel, at, unrun, stop) => kernel.SignatureAsync(at.Code, at.Offset, stop, unrun));
        open.MapHelp("/diagnostics", (kernel, at, unrun, stop) => kernel.DiagnoseAsync(at.Code, stop, unrun));

        open.MapGet("/history", (Desk desk, string id) => desk.With(id, notebook => desk.History.List(notebook.Path)));
        open.MapGet("/history/{version}", (Desk desk, string id, string version) =>
        {
            var earlier = NotebookDocument.Parse(desk.With(id, notebook => desk.History.Read(notebook.Path, version)), version);
            return Results.Bytes(new FrozenJson(CellView.Of(earlier.Settled())).Bytes, "application/json; charset=utf-8");
        });
        open.MapPost("/history/{version}/restore", (Desk desk, string id, string version) =>
            desk.With(id, notebook => notebook.Restore(version)));

        api.MapPost("/verify", (Desk desk, PathBody body, CancellationToken cancellation) =>
            desk.Kernels.VerifyAsync(body.Parse(), cancellation));
        api.MapGet("/files/export", (Desk desk, WorkspacePath path) =>
        {
            var notebook = PlacedNotebook.On(desk, path);
            return new Attachment(new MemoryStream(NotebookExport.ToHtml(notebook)), notebook.Name + ".html");
        });
    }

    // The answer is frozen because the framework would send an empty body for null, and not JSON's.
    private static void MapHelp<T>(this RouteGroupBuilder open, string route, Question<T> ask) =>
        open.MapPost(route, async Task<JsonElement> (Desk desk, string id, Caret at, CancellationToken cancellation) =>
        {
            var kernel = await desk.With(id, notebook => notebook.Kernel.Use()).WaitAsync(cancellation);
            var unrun = desk.With(id, notebook => notebook.Kernel.UnrunAbove(at.CellId));
            return Wire.Freeze(await ask(kernel, at, unrun, cancellation));
        });

    private sealed record Caret(string Code, int Position = 0, string? CellId = null)
    {
        public int Offset => Math.Clamp(Position, 0, Code.Length);
    }
}
