using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Completion;
using Microsoft.CodeAnalysis.QuickInfo;
using Microsoft.CodeAnalysis.Text;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>Answers an editor's questions from a snapshot of the cells run so far, and so never waits for a running one.</summary>
internal sealed class LanguageService(Solution solution)
{
    private const int MostCompletions = 3000;

    // Assembly versions that differ harmlessly, XML comments, and `string?` outside a nullable context.
    private static readonly string[] Noise = ["CS1701", "CS1702", "CS1591", "CS1587", "CS8632"];
    private static readonly string[] UnknownNames = ["CS0103", "CS0234", "CS0246", "CS1061"];

    private readonly CellProjects projects = new();

    public Solution Solution { get; set; } = solution;

    public async Task<Completions> CompleteAsync(CodeQuery query, CancellationToken cancellation)
    {
        var (document, source) = Open(query);
        var list = await CompletionService.GetService(document)!
            .GetCompletionsAsync(document, source.Inward(query.Position), cancellationToken: cancellation);
        int from = list.ItemsList.Count == 0 ? query.Position : Math.Min(source.Outward(list.Span.Start), query.Position);
        string typed = query.Code[from..query.Position];
        return new Completions(from, query.Position, [.. list.ItemsList
            .Where(item => !item.IsComplexTextEdit && item.FilterText.Contains(typed, StringComparison.OrdinalIgnoreCase))
            .OrderBy(item => !item.FilterText.StartsWith(typed, StringComparison.OrdinalIgnoreCase))
            .Take(MostCompletions)
            .Select(item => new Completion(
                item.DisplayText + item.DisplayTextSuffix,
                item.DisplayText + (item.DisplayTextSuffix == ":" ? ": " : ""),
                item.Tags.FirstOrDefault("Text")))]);
    }

    public async Task<Hover?> HoverAsync(CodeQuery query, CancellationToken cancellation)
    {
        var (document, source) = Open(query);
        var info = await QuickInfoService.GetService(document)!.GetQuickInfoAsync(document, source.Inward(query.Position), cancellation);
        return info is null ? null : new Hover(
            source.Outward(info.Span.Start),
            source.Outward(info.Span.End),
            Sections(QuickInfoSectionKinds.Description),
            Sections(QuickInfoSectionKinds.DocumentationComments, QuickInfoSectionKinds.RemarksDocumentationComments));

        string Sections(params string[] kinds) => string.Join("\n\n", info.Sections
            .Where(section => kinds.Contains(section.Kind)).Select(section => section.Text.Trim().ReplaceLineEndings("\n")));
    }

    public async Task<SignatureHelp?> SignatureAsync(CodeQuery query, CancellationToken cancellation)
    {
        var (document, source) = Open(query);
        return Signatures.At((await document.GetSemanticModelAsync(cancellation))!, source.Inward(query.Position), cancellation);
    }

    public async Task<IReadOnlyList<CodeDiagnostic>> DiagnoseAsync(CodeQuery query, CancellationToken cancellation)
    {
        if (ScenarioCell.Of(query.Code) is { } scenario)
            return Marks.OfFirst(ScenarioSquiggles.Of(scenario, query.Code), mark => mark);
        if ((CellSlips.LateScenario(query.Code) ?? CellSlips.UnknownCommand(query.Code)) is { } slip)
            return [slip];
        var (document, source) = Open(query);
        var model = (await document.GetSemanticModelAsync(cancellation))!;
        bool packagesMayBeMissing = query.Unrun.Append(query.Code).Any(CellText.AsksForPackages);
        var mistakes = model.GetDiagnostics(cancellationToken: cancellation)
            .Where(d => d.Severity >= DiagnosticSeverity.Warning && !Noise.Contains(d.Id))
            .Where(d => !(packagesMayBeMissing && UnknownNames.Contains(d.Id))).ToList();
        if (mistakes.Exists(d => d.Severity == DiagnosticSeverity.Error) && CellSlips.BareYaml(query.Code) is { } yaml)
            return [yaml];
        return
        [
            .. Marks.OfFirst(mistakes, d =>
                Mark(d.Location.SourceSpan, d.Severity == DiagnosticSeverity.Error ? "error" : "warning", Cures.Explain(d, model))),
            .. Marks.OfFirst(Cures.LostCopies(model), lost => Mark(lost.Call.Span, "warning", lost.Warning)),
        ];

        CodeDiagnostic Mark(TextSpan span, string severity, string message) =>
            new(source.Outward(span.Start), source.Outward(span.End), severity, message);
    }

    /// <summary>A scenario becomes a comment of the same length, in which the compiler has nothing to say.</summary>
    private (Document Document, CellSource Source) Open(CodeQuery query)
    {
        var source = new CellSource(
            ScenarioCell.Of(query.Code) is null ? CellText.CSharpAlone(query.Code) : "//".PadRight(query.Code.Length));
        return (projects.After(Solution, query.Unrun).WithText(SourceText.From(source.Text)), source);
    }
}
