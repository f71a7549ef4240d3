using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>
/// Imports the <c>.dib</c> notebooks of Polyglot Notebooks. A line of <c>#!</c> and a kernel's name starts a cell. Its own parser
/// is not used, because it drops the aliases that a file gives to a known kernel, and takes quadratic time over blank lines.
/// </summary>
internal static class DibFile
{
    private const string Magic = "#!";

    /// <summary>Cells in languages that the lab cannot run become raw cells, so that nothing is lost and Run all works.</summary>
    public static JsonObject ToNotebook(string dibText)
    {
        var notebook = NotebookDocument.Create();
        notebook.Remove(notebook.Cells[0]);
        var (names, body) = ReadMeta(dibText.Replace("\r\n", "\n", StringComparison.Ordinal));
        string language = KernelNames.CSharp;
        var text = new StringBuilder();
        foreach (var range in body.AsSpan().Split('\n'))
        {
            var line = body.AsSpan(range);
            string? magic = line.StartsWith(Magic) ? line.TrimEnd().ToString() : null;
            bool isScenario = magic is not null && ScenarioCell.Of(magic) is not null;
            string? next = magic is null ? null : isScenario ? KernelNames.CSharp : names[magic[Magic.Length..]];
            if (next is not null)
            {
                Add(notebook, language, text.ToString());
                (language, text.Length) = (next, 0);
            }
            if (next is null || isScenario)
                text.Append(line).Append('\n');
        }
        Add(notebook, language, text.ToString());
        return notebook.Json;
    }

    /// <summary>The kernels that the <c>#!meta</c> section declares, and the file without that section.</summary>
    private static (KernelNames Names, string Body) ReadMeta(string text)
    {
        const string Meta = Magic + "meta";
        int start = $"\n{text}".IndexOf($"\n{Meta}", StringComparison.Ordinal);
        if (start < 0)
            return (new KernelNames(null), text);
        int end = text.IndexOf($"\n{Magic}", start, StringComparison.Ordinal) is >= 0 and var next ? next : text.Length;
        try
        {
            var meta = JsonNode.Parse(
                text[(start + Meta.Length)..end], documentOptions: new() { AllowDuplicateProperties = false });
            return (new KernelNames(CellLanguage.KernelInfo(meta as JsonObject ?? [])), text[..start] + text[end..]);
        }
        catch (Exception e) when (e is JsonException or ArgumentException or InvalidOperationException)
        {
            throw new InputException($"The #!meta section of this .dib file is damaged. Mend or delete it. {e.Message}");
        }
    }

    private static void Add(NotebookDocument notebook, string language, string text)
    {
        if (string.IsNullOrWhiteSpace(text))
            return;
        if (notebook.Cells.Count == NotebookDocument.MostCells)
            throw new InputException($"This .dib file has more than {NotebookDocument.MostCells:N0} cells. Split it.");
        text = text.Trim('\r', '\n');
        var cell = language switch
        {
            KernelNames.CSharp => NotebookCell.Create(NotebookCell.Code, text),
            KernelNames.Markdown => NotebookCell.Create(NotebookCell.Markdown, text),
            _ => NotebookCell.Create(NotebookCell.Raw, $"{Magic}{language}\n{text}"),
        };
        if (cell.Type == NotebookCell.Raw)
            cell.SetKernel(language);
        notebook.Insert(notebook.Cells.Count, cell);
    }
}
