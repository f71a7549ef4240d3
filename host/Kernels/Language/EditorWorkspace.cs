using Microsoft.CodeAnalysis;

namespace TrainNetLab.Host;

/// <summary>Copies the kernel's projects into a workspace that has completion and hover, and is made only when an editor asks.</summary>
internal sealed class EditorWorkspace
{
    private readonly Lock gate = new();
    private Solution? copy;

    /// <summary>
    /// Cells that have run never change, so their copies stay and keep their compilations. The last project is the empty one.
    /// </summary>
    public Solution CopyOf(Solution run)
    {
        lock (gate)
        {
            copy ??= new AdhocWorkspace(RoslynHosts.ForEditing(), WorkspaceKind.Interactive).CurrentSolution;
            int kept = copy.ProjectIds.SkipLast(1).Zip(run.ProjectIds.SkipLast(1)).TakeWhile(pair => pair.First == pair.Second).Count();
            var solution = copy.ProjectIds.Skip(kept).Reverse().Aggregate(copy, (rest, project) => rest.RemoveProject(project));
            return copy = run.Projects.Skip(kept).Aggregate(solution, (rest, project) => rest.AddProject(Describe(project)));
        }
    }

    private static ProjectInfo Describe(Project project) => ProjectInfo.Create(
        project.Id, project.Version, project.Name, project.AssemblyName, project.Language,
        compilationOptions: project.CompilationOptions,
        parseOptions: project.ParseOptions,
        documents: project.Documents.Select(document =>
            DocumentInfo.Create(document.Id, document.Name, sourceCodeKind: document.SourceCodeKind, loader: new TextOf(document))),
        projectReferences: project.AllProjectReferences,
        metadataReferences: project.MetadataReferences,
        isSubmission: project.IsSubmission);

    private sealed class TextOf(Document document) : TextLoader
    {
        public override async Task<TextAndVersion> LoadTextAndVersionAsync(LoadTextOptions options, CancellationToken cancellationToken) =>
            TextAndVersion.Create(await document.GetTextAsync(cancellationToken), VersionStamp.Default);
    }
}
