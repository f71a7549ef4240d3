using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;
using TrainNetLab.Interactive;

namespace TrainNetLab.Host;

/// <summary>What a notebook keeps in its metadata so that a stranger can check it: versions, inputs and fingerprints.</summary>
internal static class NotebookRecord
{
    private const string Key = "trainnetlab";
    private const int Format = 1;

    public static string LabVersion { get; } = typeof(NotebookRecord).Assembly.GetName().Version!.ToString(3);

    public static string EngineVersion { get; } = ExperimentCatalog.VersionOf(LabExtension.Simulations);

    public static void Write(JsonObject notebookMetadata, JsonObject cellMetadata, CellOutcome outcome)
    {
        if (notebookMetadata[Key] is not JsonObject versions)
            notebookMetadata[Key] = versions = [];
        (versions["format"], versions["lab"], versions["engine"]) = (Format, LabVersion, EngineVersion);
        versions["revision"] = Correction.CurrentRevision;
        cellMetadata[Key] = new JsonObject
        {
            ["revision"] = Correction.CurrentRevision,
            ["results"] = new JsonArray(
                [.. outcome.Results.Select(r => new JsonObject { ["name"] = r.Name, ["fingerprint"] = r.Fingerprint })]),
            ["inputs"] = new JsonArray([.. outcome.Inputs.Select(i => new JsonObject { ["path"] = i.Path, ["sha256"] = i.Sha256 })]),
        };
        if (outcome.SourceHash is not null)
            cellMetadata[Key]!["source"] = outcome.SourceHash;
        if (outcome.MissedInputs)
            cellMetadata[Key]!["missedInputs"] = true;
    }

    public static string HashOfSource(string source) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(source.ReplaceLineEndings("\n").TrimEnd())), 0, 8);

    /// <summary>Whether a cell's code has changed since it ran, in the lab or in another editor.</summary>
    public static bool IsEdited(NotebookCell cell) =>
        cell.IsStale || (cell.Metadata[Key].Member("source").AsText() is { } ran && ran != HashOfSource(cell.Source));

    /// <summary>The notebook's own revision is that of the last cell to run, which may be newer than this cell's.</summary>
    public static int RevisionOf(NotebookDocument notebook, NotebookCell cell) =>
        Math.Min(Revision(notebook.Metadata), Exists(cell) ? Revision(cell.Metadata) : int.MaxValue);

    /// <summary>
    /// The first release took any file whose name a cell quoted as read, and saw none that the cell's own code named otherwise.
    /// </summary>
    public static bool InputsAreGuessed(NotebookCell cell) => Exists(cell) && Revision(cell.Metadata) == 0;

    public static bool MayHaveMissedInputs(NotebookCell cell) => cell.Metadata[Key].Member("missedInputs") is not null
        || (InputsAreGuessed(cell) && CellText.ReadsByAComputedName(cell.Source));

    public static void Clear(JsonObject cellMetadata) => cellMetadata.Remove(Key);

    public static bool Exists(NotebookCell cell) => cell.Metadata[Key] is JsonObject;

    public static IEnumerable<RecordedInput> InputsOfCell(JsonObject cell) =>
        Entries(cell, "inputs").Select(entry => new RecordedInput(entry["path"].AsText() ?? "", entry["sha256"].AsText() ?? ""));

    public static IEnumerable<RecordedResult> ResultsOfCell(JsonObject cell) =>
        Entries(cell, "results").Select(entry => new RecordedResult(entry["name"].AsText() ?? "", entry["fingerprint"].AsText() ?? ""));

    /// <summary>How this lab differs from the one that made the record, in a sentence each.</summary>
    public static IEnumerable<string> VersionChanges(JsonObject notebookMetadata)
    {
        foreach (var (part, now) in new[] { ("lab", LabVersion), ("engine", EngineVersion) })
        {
            if ((notebookMetadata[Key] as JsonObject)?[part].AsText() is { } then && then != now)
                yield return $"The {part} was version {then}, and is now {now}.";
        }
    }

    private static int Revision(JsonObject metadata) =>
        metadata[Key].Member("revision") is JsonValue value && value.TryGetValue(out int revision) ? revision : 0;

    private static IEnumerable<JsonObject> Entries(JsonObject cell, string list) =>
        (((cell["metadata"] as JsonObject)?[Key] as JsonObject)?[list] as JsonArray ?? []).OfType<JsonObject>();
}
