using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Text;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>
/// Roslyn holds each cell as a project that refers to the one before, and ends the chain with an empty one. This extends
/// the chain by cells that have not run, so that a notebook has completion as soon as it is opened.
/// </summary>
internal sealed class CellProjects
{
    private readonly EditorWorkspace workspace = new();
    private Chain? last;

    /// <summary>The empty document that follows the cells.</summary>
    public Document After(Solution run, IReadOnlyList<string> unrun)
    {
        // Reusing the chain keeps its compilations from one keystroke to the next.
        if (last is { } known && known.Run == run && known.Unrun.SequenceEqual(unrun))
            return known.End;
        var end = unrun.Aggregate(workspace.CopyOf(run).GetProject(run.ProjectIds[^1])!.Documents.Single(), Append);
        last = new Chain(run, unrun, end);
        return end;
    }

    private static Document Append(Document empty, string code)
    {
        var cell = empty.WithText(SourceText.From(ScenarioCell.Of(code)?.Declaration ?? CellText.CSharpAlone(code))).Project;
        string name = $"Unrun#{cell.Solution.ProjectIds.Count}";
        var next = ProjectInfo.Create(
            ProjectId.CreateNewId(), VersionStamp.Create(), name, name, LanguageNames.CSharp,
            compilationOptions: cell.CompilationOptions!.WithScriptClassName(name),
            parseOptions: cell.ParseOptions,
            projectReferences: [new ProjectReference(cell.Id)],
            metadataReferences: cell.MetadataReferences,
            isSubmission: true);
        return cell.Solution.AddProject(next).GetProject(next.Id)!.AddDocument(name, "");
    }

    private sealed record Chain(Solution Run, IReadOnlyList<string> Unrun, Document End);
}
