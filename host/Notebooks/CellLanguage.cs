using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>
/// Tells the cells that the lab runs from those in other languages, which it keeps as they are and passes over.
/// </summary>
internal static partial class CellLanguage
{
    private const string Polyglot = "polyglot_notebook";
    private const string OlderPolyglot = "dotnet_interactive";
    private const int MostNamed = 10;

    /// <summary>
    /// Null for C# and for prose. A first line such as <c>#!js</c> decides, then the cell's metadata, then the notebook's.
    /// </summary>
    public static string? OtherLanguageOf(this NotebookDocument notebook, NotebookCell cell)
    {
        // A .dib file's cells in other languages are imported as raw cells.
        if (!cell.IsCode)
            return cell.Type == NotebookCell.Raw && !KernelNames.IsCSharp(KernelOf(cell)) ? KernelOf(cell) : null;
        var names = notebook.KernelNames;
        string? chosen = FirstMagic().Match(cell.Source) is { Success: true, Groups: [_, { Value: var magic }] }
            ? magic == ScenarioCell.Magic ? KernelNames.CSharp : names[magic]
            : null;
        string name = chosen ?? KernelOf(cell) ?? EditorLanguageOf(cell) ?? DefaultOf(notebook);
        name = names[name] ?? name;
        return KernelNames.IsCSharp(name) ? null : name;
    }

    public static bool IsCSharp(this NotebookDocument notebook, NotebookCell cell) =>
        cell.IsCode && notebook.OtherLanguageOf(cell) is null;

    /// <summary>What a run says of the cells that it passes over, among those given or all; null if there are none.</summary>
    public static string? NoteOnOtherLanguages(this NotebookDocument notebook, IReadOnlySet<string>? cellIds = null)
    {
        List<string> passed =
        [
            .. from place in notebook.Cells.Index()
               where cellIds?.Contains(place.Item.Id) != false && !string.IsNullOrWhiteSpace(place.Item.Source)
               let language = notebook.OtherLanguageOf(place.Item)
               where language is not null
               select $"{Ordinal(place.Index + 1)} ({language})",
        ];
        string list = string.Join(", ", passed.Take(MostNamed))
            + (passed.Count > MostNamed ? $" and {passed.Count - MostNamed} more" : "");
        return passed.Count switch
        {
            0 => null,
            1 => $"The {list} cell from the top was passed over, as the lab runs only C#.",
            _ => $"The {list} cells from the top were passed over, as the lab runs only C#.",
        };
    }

    /// <summary>Makes a code cell C#, where its metadata or the notebook's says otherwise.</summary>
    public static void MakeCSharp(this NotebookDocument notebook, NotebookCell cell)
    {
        if (cell.IsCode && notebook.OtherLanguageOf(cell) is not null)
            cell.SetKernel(KernelNames.CSharp);
    }

    /// <summary>
    /// The first release ran any notebook as C#. A cell that ran well there stays C#, whatever its notebook's kernel.
    /// </summary>
    public static void KeepCellsThatRan(NotebookDocument notebook)
    {
        foreach (var cell in notebook.Cells.Where(NotebookRecord.Exists).Where(cell => !cell.HasFailed && KernelOf(cell) is null))
            notebook.MakeCSharp(cell);
    }

    public static void SetKernel(this NotebookCell cell, string name)
    {
        cell.Metadata[OlderPolyglot] = new JsonObject { ["language"] = name };
        cell.Metadata[Polyglot] = new JsonObject { ["kernelName"] = name };
    }

    public static JsonNode? KernelInfo(JsonObject metadata) => metadata[Polyglot].Member("kernelInfo") ?? metadata["kernelInfo"];

    // A bare number would be taken for the count beside a cell that has run.
    private static string Ordinal(int n) =>
        n + (n / 10 % 10 == 1 ? "th" : (n % 10) switch { 1 => "st", 2 => "nd", 3 => "rd", _ => "th" });

    private static string? KernelOf(NotebookCell cell) =>
        cell.Metadata[Polyglot].Member("kernelName").AsText() ?? cell.Metadata[OlderPolyglot].Member("language").AsText();

    /// <summary>VS Code notes a cell's language where it differs from the notebook's.</summary>
    private static string? EditorLanguageOf(NotebookCell cell) =>
        cell.Metadata["vscode"].Member("languageId").AsText() is { } id and not "polyglot-notebook"
            ? id.Replace("dotnet-interactive.", "", StringComparison.Ordinal)
            : null;

    private static string DefaultOf(NotebookDocument notebook)
    {
        var kernel = notebook.Metadata["kernelspec"];
        string? language = notebook.KernelNames.Default ?? kernel.Member("language").AsText()
            ?? notebook.Metadata["language_info"].Member("name").AsText() ?? kernel.Member("name").AsText();
        return language is null or "" or "polyglot-notebook"
            ? KernelNames.CSharp
            : language.Replace(".net-", "", StringComparison.Ordinal);
    }

    [GeneratedRegex(@"\A\s*#!(\S+)")]
    private static partial Regex FirstMagic();
}
