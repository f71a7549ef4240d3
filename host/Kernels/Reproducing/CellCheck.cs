using System.Text.Json;
using System.Text.Json.Nodes;

namespace TrainNetLab.Host;

/// <summary>One cell's rerun, held against what the notebook recorded of it.</summary>
internal sealed class CellCheck
{
    /// <summary>The tag of a cell whose outputs vary from run to run. Its fingerprints still count.</summary>
    private const string TimingTag = "timing";

    private readonly NotebookCell after;
    private readonly string mirror;
    private readonly string? lost, found;
    private readonly Correction[] met;
    private readonly bool isSameWork;
    private readonly bool labMayDiffer;

    /// <param name="recorded">The notebook as it was saved.</param>
    /// <param name="after">The cell in the copy that is being rerun.</param>
    /// <param name="outcome">How its rerun ended.</param>
    /// <param name="mirror">What stands in front of each path that the rerun shows.</param>
    /// <param name="previous">The check of the cell above.</param>
    public CellCheck(NotebookDocument recorded, NotebookCell after, CellOutcome outcome, string mirror, CellCheck? previous)
    {
        (Cell, this.after, Outcome, this.mirror) = (recorded.Find(after.Id)!, after, outcome, mirror);
        Revision = NotebookRecord.RevisionOf(recorded, Cell);
        // Studies that run side by side may end in either order.
        string[] then = [.. NotebookRecord.ResultsOfCell(Cell.Json).Select(result => result.Fingerprint)];
        string[] now = [.. outcome.Results.Select(result => result.Fingerprint)];
        (lost, found) = (then.Except(now).FirstOrDefault(), now.Except(then).FirstOrDefault());
        met = [.. (previous?.met ?? []).Union(outcome.Corrections)];
        isSameWork = previous?.isSameWork != false && !IsEdited && !InputChanges().Any();
        labMayDiffer = Revision != Correction.CurrentRevision || NotebookRecord.VersionChanges(recorded.Metadata).Any();
    }

    /// <summary>The cell as it was saved.</summary>
    public NotebookCell Cell { get; }

    public CellOutcome Outcome { get; }

    /// <summary>The revision of the lab's results under which the cell was recorded.</summary>
    public int Revision { get; }

    /// <summary>The corrections that this cell or one above it met, and that the lab which recorded it lacked.</summary>
    public IEnumerable<Correction> NewCorrections => met.Where(correction => correction.Revision > Revision);

    public bool IsEdited => NotebookRecord.IsEdited(Cell);

    public bool ResultsDiffer => !NotebookRun.Passed(after, Outcome) || lost is not null || found is not null;

    /// <summary>Why the cell's outputs are not compared; null if they are.</summary>
    public string? PassedOverFor => !Shows(Cell) && !Shows(after) ? null
        : Cell.HasTag(TimingTag) ? $"it has the tag “{TimingTag}”"
        : Outcome.ReadsAClock ? "it reads a clock" : null;

    /// <summary>Whether a result or an output of this cell was truly held to a record.</summary>
    public bool ProvesSomething => Outcome.Results.Count > 0 || (HasARecord(Cell) && PassedOverFor is null);

    /// <summary>
    /// Of a cell that has no <see cref="Difference"/>: whether its outputs hold the same values in another form.
    /// </summary>
    public bool IsLaidOutAnew => PassedOverFor is null && OutputComparison.First(Cell.Outputs, RerunOutputs()) is not null;

    public static bool HasARecord(NotebookCell cell) =>
        NotebookRecord.ResultsOfCell(cell.Json).Any() || (NotebookRecord.Exists(cell) && Shows(cell));

    public Difference? Difference()
    {
        if (!NotebookRun.Passed(after, Outcome))
        {
            return new(
                "it failed", NotebookRun.ErrorOf(Cell) ?? "no error", NotebookRun.ErrorOf(after)?.Replace(mirror, "") ?? "");
        }
        // After a correction, a value that is gone may have been wrong, and that is no matter of layout.
        var leeway = IsEdited || ResultsDiffer ? Leeway.None
            : !isSameWork || !labMayDiffer ? Leeway.SameValues
            : NewCorrections.Any() ? Leeway.Additions : Leeway.AnotherLab;
        var outputs = PassedOverFor is null ? OutputComparison.First(Cell.Outputs, RerunOutputs(), leeway) : null;
        return !ResultsDiffer ? outputs : new Difference(
            NotebookRecord.Exists(Cell) ? "a result changed" : "its result was never recorded",
            Describe(lost, outputs?.Recorded),
            Describe(found, outputs?.Rerun));

        static string Describe(string? fingerprint, string? shown) =>
            (fingerprint is null ? "no such result" : $"fingerprint {fingerprint}") + (shown is null ? "" : $"\n{shown}");
    }

    public IEnumerable<string> InputChanges()
    {
        var now = Outcome.Inputs.ToLookup(input => input.Path, input => input.Sha256);
        foreach (var (path, then) in NotebookRecord.InputsOfCell(Cell.Json))
        {
            if (now.Contains(path) && !now[path].Contains(then))
                yield return $"The file {path} has changed: its SHA-256 began {Start(then)}, and now begins {Start(now[path].First())}.";
            else if (!now.Contains(path) && (ResultsDiffer || !NotebookRecord.InputsAreGuessed(Cell)))
                yield return $"The file {path} is missing, or was not read this time.";
        }

        static string Start(string hash) => hash[..Math.Min(hash.Length, 12)];
    }

    private static bool Shows(NotebookCell cell) => OutputComparison.First(cell.Outputs, []) is not null;

    private JsonArray RerunOutputs() =>
        JsonNode.Parse(after.Outputs.ToJsonString().Replace(JsonEncodedText.Encode(mirror).Value, ""))!.AsArray();
}
