using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>Sharing, reading, downloading and forking snapshots.</summary>
internal static class ShareRoutes
{
    public static void MapShares(this RouteGroupBuilder api)
    {
        api.MapPost("/shares/preview", (Desk desk, PathBody body) => new PackingList(PlacedNotebook.On(desk, body.Parse())));
        api.MapPost("/shares", (Desk desk, ShareStore shares, NewShare body) =>
        {
            var notebook = PlacedNotebook.On(desk, WorkspacePath.Parse(body.Path));
            var snapshot = new PackingList(notebook).Pack(body.Files?.Select(file => file ?? ""));
            return shares.Add(desk.Owner, notebook.Path, notebook.Document.Title ?? notebook.Name, snapshot);
        });
        api.MapGet("/shares", (Desk desk, ShareStore shares) => shares.List(desk.Owner));
        api.MapDelete("/shares/{id}", (Desk desk, ShareStore shares, string id) => shares.Revoke(id, desk.Owner));

        api.MapGet("/shared/{id}", Read).AllowAnonymous();
        api.MapGet("/shared/{id}/download", Download).AllowAnonymous();
        api.MapGet("/shared/{id}/files", ReadFile).AllowAnonymous();
        api.MapPost("/shared/{id}/fork", Fork);
    }

    private static SharedNotebook Read(ShareStore shares, string id)
    {
        var share = shares.Get(id);
        var (path, content) = Snapshot.Unpack(shares.ZipOf(share)).First();
        var notebook = NotebookDocument.Parse(content, path.Name);
        var record = notebook.Metadata["trainnetlab"] as JsonObject;
        // A visitor has no business with the owner's folders.
        return new(share with { Path = path.Text }, CellView.Of(notebook), record?["lab"].AsText(), record?["engine"].AsText());
    }

    private static Attachment Download(ShareStore shares, string id)
    {
        var share = shares.Get(id);
        if (share.Files.Count > 0)
            return new Attachment(File.OpenRead(shares.ZipOf(share)), Path.GetFileNameWithoutExtension(share.Path) + ".zip");
        var (path, content) = Snapshot.Unpack(shares.ZipOf(share)).First();
        return new Attachment(new MemoryStream(content), path.Name);
    }

    private static Attachment ReadFile(ShareStore shares, string id, WorkspacePath path) =>
        Snapshot.Read(shares.ZipOf(shares.Get(id)), path) is { } content
            ? new Attachment(new MemoryStream(content), path.Name, ProseFiles.PictureType(path.Name))
            : throw RefusalException.NotFound($"\"{path}\" is not part of this share.");

    private static Entry Fork(Desk desk, ShareStore shares, string id)
    {
        var share = shares.Get(id);
        var workspace = desk.Workspace;
        lock (workspace.Gate)
        {
            var home = workspace.FreeName(WorkspacePath.Root.Child(Path.GetFileNameWithoutExtension(share.Path)));
            workspace.MakeFolder(home);
            try
            {
                return Snapshot.Unpack(shares.ZipOf(share)).Select(file =>
                {
                    workspace.MakeFolder(home.Join(file.Path).Parent);
                    return workspace.Write(home.Join(file.Path), file.Content);
                }).ToList()[0];
            }
            catch
            {
                workspace.Erase(home);
                throw;
            }
        }
    }

    private sealed record NewShare(string Path, string?[]? Files = null);

    private sealed record SharedNotebook(Share Share, List<CellView> Cells, string? LabVersion, string? EngineVersion);
}
