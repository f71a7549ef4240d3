using System.Security.Cryptography;

namespace TrainNetLab.Host;

internal enum FileUse { Read, Picture, Link }

/// <summary>A file that may travel with a notebook.</summary>
/// <param name="Path">Its path in the workspace.</param>
/// <param name="Size">Its length in bytes.</param>
/// <param name="Use">What the notebook does with it.</param>
/// <param name="Included">Whether it travels unless the author says otherwise.</param>
/// <param name="Note">Why not, if it was read and is not included.</param>
internal sealed record PackingItem(string Path, long Size, FileUse Use, bool Included, string? Note = null);

/// <summary>The files that a notebook read, shows or links to, for its author to choose from.</summary>
internal sealed class PackingList
{
    private const string Changed = "has changed since the notebook read it";

    private readonly OrderedDictionary<string, PackingItem> items = [];
    private readonly List<string> warnings;
    private readonly PlacedNotebook notebook;

    public PackingList(PlacedNotebook notebook)
    {
        (this.notebook, warnings) = (notebook, [.. WarningsOf(notebook.Document)]);
        foreach (var cell in notebook.Document.Cells)
        {
            foreach (var input in NotebookRecord.InputsOfCell(cell.Json))
                Add(input.Path, FileUse.Read, file => Objection(file, input, cell));
        }
        foreach (string picture in ProseFiles.Pictures(notebook.Document))
            Add(picture, FileUse.Picture, _ => null);
        foreach (var file in ProseFiles.Links(notebook.Document).Select(notebook.FileAt).OfType<Entry>())
            items.TryAdd(file.Path, new PackingItem(file.Path, file.Size, FileUse.Link, Included: false));
        items.Remove(notebook.Path.Text);
    }

    public IReadOnlyList<PackingItem> Files => items.Values;

    /// <summary>Why a visitor might not be able to reproduce the notebook, whichever files are chosen.</summary>
    public IReadOnlyList<string> Warnings => [.. warnings.Distinct()];

    /// <param name="chosen">Paths in the workspace; null for the files that the list includes.</param>
    public Snapshot Pack(IEnumerable<string>? chosen)
    {
        List<string> paths = [.. chosen ?? Files.Where(item => item.Included).Select(item => item.Path)];
        var gaps = Files.Select(item => (paths.Contains(item.Path), item) switch
        {
            (true, { Note: Changed }) => $"\"{NameOf(item)}\" {Changed}.",
            (false, { Note: Changed }) => $"\"{NameOf(item)}\" is left out, because it {Changed}.",
            (false, { Included: true }) => $"\"{NameOf(item)}\" is left out by the author, although the notebook uses it.",
            _ => null,
        });
        return Snapshot.Take(notebook, paths.Select(WorkspacePath.Parse), [.. Warnings, .. gaps.OfType<string>()]);
    }

    private static IEnumerable<string> WarningsOf(NotebookDocument document)
    {
        var cells = NotebookRun.CodeCells(document);
        if (cells.Any(NotebookRecord.IsEdited))
            yield return "Some cells were edited after they ran, so their outputs may not match their code.";
        if (!cells.All(NotebookRecord.Exists))
            yield return "Some cells have not been run to their end in the lab, so their results and inputs are not recorded.";
        foreach (var cell in cells.Where(NotebookRecord.MayHaveMissedInputs))
            yield return $"{document.TitleOf(cell)} may have read files that the lab did not record.";
    }

    /// <summary>A visitor has no business with the owner's folders, so a file is named from the notebook's.</summary>
    private string NameOf(PackingItem item) =>
        Path.GetRelativePath($"/{notebook.Path.Parent}", $"/{item.Path}").Replace('\\', '/');

    private void Add(string address, FileUse use, Func<Entry, string?> objection)
    {
        if (notebook.FileAt(address) is not { } file)
            warnings.Add($"\"{address}\" is left out, because it is not in the workspace.");
        else if (file.Size > Snapshot.LargestBytes)
            warnings.Add($"\"{address}\" is left out, because it is larger than {new Size(Snapshot.LargestBytes)}.");
        else if (!IsSettled(file) && objection(file) is var note)
            items[file.Path] = new PackingItem(file.Path, file.Size, use, note is null, note);
    }

    /// <summary>The first true reading of a file decides, since a rerun starts from what that one found.</summary>
    private bool IsSettled(Entry file) => items.GetValueOrDefault(file.Path) is { Included: true } or { Note: Changed };

    // The record may have come with someone else's notebook. Matching hashes keep it from publishing a private file.
    private string? Objection(Entry file, RecordedInput input, NotebookCell cell)
    {
        if (NotebookRecord.InputsAreGuessed(cell) && CellText.QuotesOnlyInAComment(cell.Source, input.Path))
            return "is named only in a comment";
        using var content = notebook.Workspace.OpenRead(WorkspacePath.Parse(file.Path));
        string hash = Convert.ToHexString(SHA256.HashData(content));
        return hash.Equals(input.Sha256, StringComparison.OrdinalIgnoreCase) ? null : Changed;
    }
}
