namespace TrainNetLab.Host;

/// <summary>Puts the checks of a notebook's cells, as far as they were rerun, into words.</summary>
internal sealed class VerdictWriter(NotebookDocument notebook, List<CellCheck> checks)
{
    public Verdict Write()
    {
        foreach (var (index, check) in checks.Index())
        {
            if (check.Difference() is { } difference)
                return Differs(checks[..(index + 1)], difference);
        }
        return checks.Any(check => check.ProvesSomething) ? Reproduced()
            : new Verdict(
                VerdictKind.NothingRecorded, "Nothing could be compared: no cell has a result, or an output that stays the same.")
            {
                NotCompared = NotCompared(checks),
            };
    }

    private static string Count(int count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";

    private Verdict Reproduced()
    {
        var notCompared = NotCompared(checks);
        int all = notebook.Cells.Count(NotebookRun.HasCode);
        int results = checks.SelectMany(check => check.Outcome.Results).Distinct().Count();
        string cells =
            notCompared.Count == 0 ? Count(all, "cell") : $"{all - notCompared.Count} of {Count(all, "cell")} compared";
        var corrections = checks.Where(check => check.IsLaidOutAnew).SelectMany(Corrections);
        return new Verdict(VerdictKind.Reproduced, $"The notebook is reproduced: {cells}, {Count(results, "result")}.")
        {
            Changes = [.. Changes(checks).Concat(corrections).Concat(Versions()).Distinct()],
            NotCompared = notCompared,
        };
    }

    private Verdict Differs(List<CellCheck> upTo, Difference difference)
    {
        var cell = upTo[^1].Cell;
        return new Verdict(VerdictKind.Differs, $"{notebook.TitleOf(cell)} differs: {difference.What}.")
        {
            Cell = notebook.IndexOf(cell) + 1,
            CellId = cell.Id,
            Recorded = difference.Recorded,
            Rerun = difference.Rerun,
            Changes = [.. Changes(upTo).Concat(Corrections(upTo[^1])).Concat(OtherCauses(upTo)).Distinct()],
            NotCompared = NotCompared(upTo),
        };
    }

    private IEnumerable<string> Changes(List<CellCheck> upTo)
    {
        foreach (var check in upTo)
        {
            if (check.IsEdited)
                yield return $"{notebook.TitleOf(check.Cell)} was edited after it last ran.";
            foreach (string change in check.InputChanges())
                yield return change;
            if (check.IsLaidOutAnew && check.Difference() is null)
                yield return $"{notebook.TitleOf(check.Cell)} has a table or chart that is now laid out differently.";
        }
    }

    /// <summary>Those that may have changed a cell. A cell below it may have updated its display.</summary>
    private IEnumerable<string> Corrections(CellCheck check) => checks.Where(any => CellText.MayUpdateADisplay(any.Cell.Source))
        .SelectMany(updating => updating.Outcome.Corrections).Where(correction => correction.Revision > check.Revision)
        .Union(check.NewCorrections).Select(correction => $"The lab has been corrected since this was saved: {correction.Text}");

    /// <summary>
    /// Between revisions, results change only by declared corrections. So a version is a suspect only within one.
    /// </summary>
    private IEnumerable<string> OtherCauses(List<CellCheck> upTo)
    {
        var cell = upTo[^1].Cell;
        if (upTo.Any(check => check.IsEdited))
            return [];
        if (upTo.Find(check => check.Cell.ExecutionCount > cell.ExecutionCount) is { } later)
            return [$"{notebook.TitleOf(later.Cell)} stands above {notebook.NameOf(cell)}, but was run after it."];
        if (upTo[^1].Revision >= Correction.CurrentRevision)
            return Versions();
        return Corrections(upTo[^1]).Any() || upTo.Any(check => check.InputChanges().Any()) || !NotebookRecord.Exists(cell) ? []
            : ["No correction of the lab touches this cell. It, or one above it, may have been edited outside the lab."];
    }

    private IEnumerable<string> Versions() => NotebookRecord.VersionChanges(notebook.Metadata);

    private List<PassedOver> NotCompared(List<CellCheck> upTo)
    {
        var unreached = NotebookRun.CodeCells(notebook).Skip(upTo.Count).ToList();
        string rest =
            $"Not compared, for standing below the first difference: {string.Join(", ", unreached.Select(notebook.NameOf))}.";
        List<PassedOver> cells = [];
        foreach (var cell in notebook.Cells.Where(NotebookRun.HasCode))
        {
            string? message = unreached.Contains(cell) ? rest : upTo.Find(check => check.Cell == cell) switch
            {
                null => $"{notebook.TitleOf(cell)} was not compared: it is {notebook.OtherLanguageOf(cell)}, not C#.",
                { PassedOverFor: null } => null,
                var check => $"{notebook.TitleOf(cell)} was not compared{ApartFromResults(check)}: {check.PassedOverFor}.",
            };
            if (message is not null)
                cells.Add(new PassedOver(notebook.IndexOf(cell) + 1, cell.Id, message));
        }
        return cells;

        static string ApartFromResults(CellCheck check) => check.Outcome.Results.Count > 0 ? ", apart from its fingerprints" : "";
    }
}
