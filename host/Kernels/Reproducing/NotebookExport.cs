using System.Net;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>Writes a notebook as one HTML file that holds its viewer, and so draws its charts with no network and no kernel.</summary>
internal static class NotebookExport
{
    public static byte[] ToHtml(PlacedNotebook notebook)
    {
        string script = Viewer("viewer.js");
        string hash = Convert.ToBase64String(SHA256.HashData(Encoding.UTF8.GetBytes(script)));
        string policy = $"default-src 'none'; script-src 'sha256-{hash}'; "
            + "style-src 'unsafe-inline'; img-src data: blob:; font-src data:; base-uri 'none'; form-action 'none'";
        // The default JSON encoder escapes every <, so nothing in the notebook can end its script element.
        return Encoding.UTF8.GetBytes($"""
            <!doctype html><html lang="en"><head><meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="{policy}">
            <title>{WebUtility.HtmlEncode(notebook.Document.Title ?? notebook.Name)}</title>
            <style>{Viewer("viewer.css")}</style></head><body><div id="app"></div>
            <script type="application/json" id="notebook">{notebook.Document.Json.ToJsonString()}</script>
            <script type="application/json" id="pictures">{Pictures(notebook).ToJsonString()}</script>
            <script>{script}</script></body></html>

            """);
    }

    /// <summary>Each picture file of the text cells as a data address, under the address that they give it.</summary>
    private static JsonObject Pictures(PlacedNotebook notebook)
    {
        var pictures = new JsonObject();
        long size = 0;
        foreach (string address in ProseFiles.Pictures(notebook.Document))
        {
            if (notebook.FileAt(address) is not { } file)
                continue;
            if ((size += file.Size) > Snapshot.LargestBytes)
            {
                throw RefusalException.TooLarge(
                    $"An export may hold {new Size(Snapshot.LargestBytes)} of pictures. Use smaller ones.");
            }
            byte[] content = notebook.Workspace.Read(WorkspacePath.Parse(file.Path), Snapshot.LargestBytes);
            pictures[address] = $"data:{ProseFiles.PictureType(address)};base64,{Convert.ToBase64String(content)}";
        }
        return pictures;
    }

    private static string Viewer(string name)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "wwwroot", "viewer", name);
        // A browser hashes a script after it has made its line ends uniform.
        return File.Exists(path)
            ? File.ReadAllText(path).Replace("\r\n", "\n")
            : throw new InputException($"This copy of the lab has no {path}. Install Node.js and build the lab again.");
    }
}
