using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>An nbformat output. One with a display id replaces the cell's earlier output of that id, if there is one.</summary>
internal sealed record CellOutput(JsonObject Output, string? DisplayId = null)
{
    public static CellOutput Stream(string name, string text) =>
        new(new JsonObject { ["output_type"] = "stream", ["name"] = name, ["text"] = text });

    /// <summary>An error whose traceback holds the whole message, because Jupyter shows nothing else.</summary>
    public static CellOutput Error(string name, string message, IEnumerable<string>? traceback = null) => new(new JsonObject
    {
        ["output_type"] = "error",
        ["ename"] = name,
        ["evalue"] = message,
        ["traceback"] = new JsonArray([.. (traceback ?? message.Split('\n')).Select(line => JsonValue.Create(line))]),
    });
}

internal enum CellStatus { Ok, Error, Stopped, KernelDied }

/// <summary>How a cell ended, and what a notebook records of it.</summary>
internal sealed record CellOutcome(CellStatus Status, IReadOnlyList<RecordedResult> Results, IReadOnlyList<RecordedInput> Inputs)
{
    public string? SourceHash { get; init; }

    /// <summary>Whether the cell may have read files that are not among the inputs.</summary>
    public bool MissedInputs { get; init; }

    public bool ReadsAClock { get; init; }

    public IReadOnlyList<Correction> Corrections { get; init; } = [];
}

internal sealed record RecordedResult(string Name, string Fingerprint);

/// <summary>A file that a cell read. The path is relative to the notebook's folder, and may lead anywhere.</summary>
internal sealed record RecordedInput(string Path, string Sha256);

/// <summary>A question about a place in a cell. Offsets here and in the answers count UTF-16 units.</summary>
/// <param name="Code">The cell's source.</param>
/// <param name="Position">The cursor.</param>
/// <param name="Unrun">The cells above that have not run in this kernel, whose declarations count all the same.</param>
internal sealed record CodeQuery(string Code, int Position, IReadOnlyList<string> Unrun);

internal sealed record Completions(int From, int To, IReadOnlyList<Completion> Items);

internal sealed record Completion(string Label, string InsertText, string Kind);

internal sealed record Hover(int From, int To, string Signature, string Documentation);

internal sealed record SignatureHelp(IReadOnlyList<Signature> Signatures, int ActiveSignature, int ActiveParameter);

internal sealed record Signature(string Label, string Documentation, IReadOnlyList<SignatureParameter> Parameters);

internal sealed record SignatureParameter(string Label, string Documentation);

internal sealed record CodeDiagnostic(int From, int To, string Severity, string Message);
