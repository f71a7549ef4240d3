namespace TrainNetLab.Wayside;

/// <summary>What the diagnostic module makes of the last node table that it got from each module.</summary>
internal sealed class Diagnosis(AxleCounter counter, IReadOnlyList<DiagnosticReport> reports)
{
    public Table ToTable(int replications) => Table.Of(
        "Node tables at the diagnostic module" + (replications > 1 ? ", in the first replication" : ""),
        reports.SelectMany(report => report.Partners.Select(partner => (Report: report, Partner: partner))),
        ("Module", row => $"M{row.Report.Module}"),
        ("Partner", row => NameOf(row.Partner.Address)),
        ("Reported at (s)", row => row.Report.At.TotalSeconds),
        ("Frames on A", row => row.Partner.FramesOnA),
        ("Frames on B", row => row.Partner.FramesOnB),
        ("Duplicates", row => row.Partner.Duplicates),
        ("Restarts", row => row.Partner.Restarts),
        ("Finding", row => Finding(row.Report.At, row.Partner))) with
    {
        Notes = [.. Enumerable.Range(1, counter.Modules).SelectMany(Gaps)],
    };

    /// <summary>What the rows of a module leave unsaid.</summary>
    private IEnumerable<string> Gaps(int module)
    {
        if (reports.FirstOrDefault(report => report.Module == module) is not { } last)
        {
            yield return $"Warning: M{module} has not reported.";
            yield break;
        }
        if (counter.Duration - last.At > AxleRun.ReportInterval * 2)
            yield return $"Warning: M{module} has not reported since {Figures.Text(last.At.TotalSeconds)} s.";
        if (last.Partners.Count == DiagnosticReport.MostPartners)
            yield return $"M{module}'s report holds only the {DiagnosticReport.MostPartners} partners that it has heard most.";
        foreach (var (neighbour, _) in counter.Neighbours().Where(pair => pair.To == module))
        {
            if (last.At > counter.Timeout && last.Partners.All(partner => partner.Address != MacAddress.OfNode(neighbour)))
                yield return $"Warning: M{module} has no entry for M{neighbour}, which it has not heard for a minute, or never.";
        }
    }

    private string NameOf(MacAddress address) =>
        address.Value - MacAddress.OfNode(0).Value is > 0 and var number && number <= counter.Modules
            ? $"M{number}"
            : $"{address}";

    private string Finding(Time at, NodeTableEntry partner) =>
        (at - partner.LastSeenOnA <= counter.Timeout, at - partner.LastSeenOnB <= counter.Timeout) switch
        {
            (true, true) => "heard on both",
            (true, false) => "silent on B",
            (false, true) => "silent on A",
            _ => "silent on both",
        };
}
