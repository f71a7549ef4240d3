using System.Security.Cryptography;
using System.Text;
using System.Text.Unicode;
using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.StaticFiles;

namespace TrainNetLab.Host;

/// <summary>The routes of the home page: files, folders, the trash and the gallery.</summary>
internal static class FileRoutes
{
    public const int LargestUpload = 50_000_000;
    private const int LargestText = 5_000_000;

    private static readonly FileExtensionContentTypeProvider ContentTypes = new();

    public static void MapFiles(this RouteGroupBuilder api)
    {
        api.MapGet("/files", (Desk desk, WorkspacePath path) => desk.List(path));
        api.MapPost("/files", (Desk desk, NewFile file) => Create(desk.Workspace, file));
        api.MapDelete("/files", (Desk desk, WorkspacePath path) => desk.Delete(path));
        api.MapGet("/files/text", (Desk desk, WorkspacePath path) => ReadText(desk.Workspace, path));
        api.MapPut("/files/text", (Desk desk, WorkspacePath path, TextFile file) => WriteText(desk.Workspace, path, file))
            .WithMetadata(new RequestSizeLimitAttribute(LargestUpload));
        api.MapPost("/files/diagnostics", (Desk desk, ScenarioChecks checks, Draft draft, CancellationToken left) =>
            checks.MarkAsync(desk.Owner, draft.Code, left));
        api.MapPost("/files/upload", UploadAsync).WithMetadata(new RequestSizeLimitAttribute(LargestUpload));
        api.MapPost("/files/import", (Desk desk, PathBody body) => Import(desk.Workspace, body.Parse()));
        api.MapGet("/files/download", Download);
        api.MapPost("/files/rename", (Desk desk, Renaming body) =>
            desk.Rename(WorkspacePath.Parse(body.Path), WorkspacePath.Parse(body.To)));
        api.MapPost("/files/duplicate", (Desk desk, PathBody body) => desk.Duplicate(body.Parse()));

        api.MapGet("/trash", (Desk desk) => desk.Trash.List());
        api.MapPost("/trash/{id}/restore", (Desk desk, string id) => desk.Trash.Restore(id));
        api.MapDelete("/trash/{id}", (Desk desk, string id) => desk.Trash.Erase(id));
        api.MapDelete("/trash", (Desk desk) => desk.Trash.Empty());

        api.MapGet("/examples", (Examples examples) => examples.Gallery);
        api.MapPost("/examples/open", (Desk desk, Examples examples, Choice body) => examples.Open(desk.Workspace, body.Name));
    }

    private static Entry Create(WorkspaceFiles workspace, NewFile file)
    {
        string name = file.Name ?? "Untitled";
        string extension = file.Kind switch
        {
            Entry.Notebook => name.EndsWith(NotebookDocument.Extension, StringComparison.OrdinalIgnoreCase) ? "" : ".ipynb",
            Entry.Text => WorkspacePath.Root.Child(name).TypeEnding.Length > 0 ? "" : ".txt",
            Entry.Folder => "",
            _ => throw RefusalException.BadInput("The kind of a new file is \"notebook\", \"text\" or \"folder\"."),
        };
        var path = WorkspacePath.Parse(file.Folder).Child(name + extension);
        lock (workspace.Gate)
        {
            if (file.Name is null)
                path = workspace.FreeName(path);
            workspace.RefuseIfTaken(path);
            return file.Kind == Entry.Folder
                ? workspace.MakeFolder(path)
                : workspace.Write(path, path.Extension == NotebookDocument.Extension ? NotebookDocument.Create().ToBytes() : []);
        }
    }

    private static TextFile ReadText(WorkspaceFiles workspace, WorkspacePath path)
    {
        byte[] bytes = workspace.Read(path, LargestText);
        return Utf8.IsValid(bytes)
            ? new TextFile(Encoding.UTF8.GetString(bytes), VersionOf(bytes))
            : throw new InputException($"\"{path}\" is not UTF-8 text, so editing it here would spoil it. Download it instead.");
    }

    private static TextFile WriteText(WorkspaceFiles workspace, WorkspacePath path, TextFile file)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(file.Text);
        if (bytes.Length > LargestText)
            throw RefusalException.TooLarge($"The editor saves up to {new Size(LargestText)}. Upload the file instead.");
        lock (workspace.Gate)
        {
            if (VersionOf(workspace.Read(path, LargestText)) != file.Version)
                throw RefusalException.Conflict($"\"{path}\" has changed since you opened it. Copy your text, and reload.");
            workspace.Write(path, bytes);
        }
        return file with { Version = VersionOf(bytes) };
    }

    private static async Task<Entry> UploadAsync(Desk desk, WorkspacePath path, HttpRequest request, bool replace = false)
    {
        using var content = new MemoryStream((int)Math.Min(request.ContentLength ?? 0, LargestUpload));
        await request.Body.CopyToAsync(content, request.HttpContext.RequestAborted);
        var bytes = content.GetBuffer().AsMemory(0, (int)content.Length);
        if (path.Extension == ".dib")
            (path, bytes) = FromDib(path, content.ToArray());
        return replace ? desk.Replace(path, bytes.Span) : desk.Workspace.Add(path, bytes.Span);
    }

    private static Entry Import(WorkspaceFiles workspace, WorkspacePath dib)
    {
        var (path, content) = FromDib(dib, workspace.Read(dib));
        return workspace.Add(path, content);
    }

    private static (WorkspacePath Path, byte[] Content) FromDib(WorkspacePath path, byte[] dib)
    {
        if (path.Extension != ".dib")
            throw RefusalException.BadInput($"\"{path}\" is not a .dib file.");
        using var reader = new StreamReader(new MemoryStream(dib));
        var notebook = NotebookDocument.From(DibFile.ToNotebook(reader.ReadToEnd()), path.Name);
        return (path.Parent.Child(Path.ChangeExtension(path.Name, NotebookDocument.Extension)), notebook.ToBytes());
    }

    // Only pictures keep their type, for Markdown's sake: no user's file may pass for a page or a script of the lab's.
    private static Attachment Download(Desk desk, WorkspacePath path)
    {
        if (desk.Unsaved(path) is { } rescued)
            return new Attachment(new MemoryStream(rescued), path.Name);
        bool isPicture = ContentTypes.TryGetContentType(path.Name, out string? type) && type.StartsWith("image/", StringComparison.Ordinal);
        return new Attachment(desk.Workspace.OpenRead(path), path.Name, isPicture ? type : null);
    }

    private static string VersionOf(byte[] bytes) => Convert.ToHexStringLower(SHA256.HashData(bytes));

    private sealed record NewFile(string Kind, string Folder = "", string? Name = null);

    private sealed record TextFile(string Text, string Version);

    private sealed record Draft(string Code);

    private sealed record Renaming(string Path, string To);

    private sealed record Choice(string Name);
}

/// <summary>The body of a request that names one file.</summary>
internal sealed record PathBody(string Path)
{
    public WorkspacePath Parse() => WorkspacePath.Parse(Path);
}
