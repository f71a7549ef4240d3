using System.Text.Json.Serialization;

namespace TrainNetLab.Wayside;

/// <summary>What the observers of a run counted.</summary>
/// <param name="Threats">A count for each threat, in the order of <see cref="Threat"/>.</param>
/// <param name="Unexplained">How often the application used wrong or late data with no injected fault to blame.</param>
internal sealed record Verdicts(IReadOnlyList<ThreatCount> Threats, long Unexplained)
{
    /// <summary>Whether a campaign had to hold faults back, because no data was arriving.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool HasStalled { get; init; }

    public long Injected => Threats.Sum(count => count.Injected);

    /// <summary>Every time that the application was misled, whatever the cause.</summary>
    public long Hazards => Threats.Sum(count => count.Undetected) + Unexplained;

    public static Verdicts Sum(IEnumerable<Verdicts> runs) => runs.Aggregate((a, b) => new Verdicts(
        [
            .. a.Threats.Zip(b.Threats, (x, y) =>
                new ThreatCount(x.Threat, x.Detected + y.Detected, x.Harmless + y.Harmless, x.Undetected + y.Undetected)),
        ],
        a.Unexplained + b.Unexplained)
    {
        HasStalled = a.HasStalled || b.HasStalled,
    });

    public IEnumerable<string> Warnings() =>
        Unexplained == 0 ? [] : [$"{Unexplained} times the application used wrong or late data with no injected fault to blame."];

    /// <summary>The table of a run that may have had no faults. Scripted faults are no sample, so it gives no limit.</summary>
    public IEnumerable<Table> TablesIfAny(string name)
    {
        if (Unexplained == 0 && Injected == 0)
            yield break;
        var whole = ToTable($"{name}: what came of each fault");
        yield return new Table(whole.Title, whole.Headers.SkipLast(1), whole.Rows.Select(row => row.SkipLast(1).ToArray()))
        {
            Notes = [.. whole.Notes.Skip(1)],
        };
    }

    /// <summary>A row for each threat that was injected, and one for all.</summary>
    public Table ToTable(string title, params IEnumerable<string> moreWarnings)
    {
        var rows = Threats.Where(count => count.Injected > 0).Select(count => (Name: count.Threat.Word(), Count: count)).ToList();
        var all = new ThreatCount(default, Threats.Sum(t => t.Detected), Threats.Sum(t => t.Harmless), Threats.Sum(t => t.Undetected));
        if (rows.Count != 1)
            rows.Add(("all", all));
        List<string> notes = ["The limit bounds the share of such faults that go undetected. Finding none is no proof of safety."];
        notes.AddRange(Warnings().Concat(moreWarnings).Select(warning => $"Warning: {warning}"));
        var table = Table.Of(
            title,
            rows,
            ("Threat", row => row.Name),
            ("Injected", row => row.Count.Injected),
            ("Detected", row => row.Count.Detected),
            ("Harmless", row => row.Count.Harmless),
            ("Undetected", row => row.Count.Undetected),
            ("95% upper limit", row => row.Count.UpperLimit));
        return table with { Notes = notes };
    }
}
