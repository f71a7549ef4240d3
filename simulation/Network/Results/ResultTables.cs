using Column = (string Header, System.Func<TrainNetLab.FlowResult, object?> Cell);

namespace TrainNetLab;

/// <summary>Results as tables. A column that would say nothing, such as late messages where no flow has a deadline, is left out.</summary>
internal static class ResultTables
{
    private const int BusiestLinks = 8, MostWarnings = 5, MostNamed = 10, MostDestinations = 50;

    public static IReadOnlyList<Table> Of(ScenarioResult result)
    {
        var shown = result.Flows.Where(flow => !result.Sections.Any(section => section.SumsUp(flow))).ToList();
        var flows = Flows($"{result.Name}: {Runs(result)}", shown);
        List<Table> tables = [flows with { Notes = [.. result.Warnings.Select(warning => $"Warning: {warning}"), .. flows.Notes] }];
        var destinations = shown.SelectMany(flow => flow.Destinations).ToList();
        if (destinations.Count > 0 && (MayHaveOutages(result) || destinations.Exists(one => one.Duplicated + one.OutOfOrder > 0)))
            tables.Add(Destinations(destinations));
        if (RecoverySummary.Of(result.Scenario) is { } recovery)
            tables.Add(recovery);
        tables.AddRange(result.Sections.SelectMany(section => section.Tables));
        tables.Add(Links([.. result.Links.Where(link => link.Utilisation > 0).OrderByDescending(link => link.Utilisation)]));
        // Scripts pick tables by their places, so later kinds come last.
        if (shown.Where(flow => flow.Destinations.Count > 1).SelectMany(flow => flow.Destinations).ToList() is [_, ..] multicast)
        {
            tables.Add(multicast.Count <= MostDestinations
                ? DelaysAtDestinations("Multicasts at each destination", multicast)
                : DelaysAtDestinations($"The {MostDestinations} slowest of the multicasts' {multicast.Count:N0} destinations",
                    [.. multicast.OrderByDescending(one => one.MaxDelay ?? new Time(long.MaxValue)).Take(MostDestinations)]));
        }
        tables.AddRange(result.Own.Tables);
        return tables;
    }

    public static Table DelaysAtDestinations(string title, IReadOnlyList<DestinationResult> all)
    {
        List<(string, Func<DestinationResult, object?>)> columns =
            [("Flow", one => one.Flow), ("Destination", one => one.Node), ("Received", one => one.Received),
                ("Dropped", one => one.Dropped)];
        if (all.Any(one => one.Late > 0))
            columns.Add(("Late", one => one.Late));
        columns.AddRange(
            ("Min (µs)", one => one.Delay?.Min.TotalMicroseconds),
            ("Mean (µs)", one => one.Delay?.MeanMicroseconds),
            ("p99 (µs)", one => one.Delay?.Percentile(99).TotalMicroseconds),
            ("Max (µs)", one => one.Delay?.Max.TotalMicroseconds));
        return Table.Of(title, all, [.. columns]);
    }

    public static Table Flows(string title, IReadOnlyList<FlowResult> flows)
    {
        List<Column> columns = [("Flow", f => f.Name), ("Sent", f => f.Sent), ("Received", f => f.Received), ("Dropped", f => f.Dropped)];
        if (flows.Any(flow => flow.NotSent > 0))
            columns.Add(("Not sent", f => f.NotSent));
        if (flows.Any(flow => flow.Deadline is not null))
            columns.Add(("Late", f => f.Deadline is null ? null : f.Late));
        columns.AddRange(
            ("Min (µs)", f => f.Delay?.Min.TotalMicroseconds),
            ("Mean (µs)", f => f.Delay?.MeanMicroseconds),
            ("p99 (µs)", f => f.Delay?.Percentile(99).TotalMicroseconds),
            ("Max (µs)", f => f.Delay?.Max.TotalMicroseconds),
            ("Jitter (µs)", f => f.Delay?.Jitter.TotalMicroseconds),
            ("Throughput (Mbps)", f => f.Kind == SeriesKind.Loop ? null : f.ThroughputMbps));
        if (flows.Any(flow => flow.CompletionTime is not null))
            columns.Add(("Completion (ms)", f => f.CompletionTime));
        var causes = Enum.GetValues<DropCause>().Select(cause => (cause, count: flows.Sum(flow => flow.Drops[cause])))
            .Where(drops => drops.count > 0).Select(drops => FormattableString.Invariant($"{drops.count:N0} {Words(drops.cause)}"))
                .ToList();
        var unfinished = flows.Where(flow => flow.CompletionTime?.Values.Any(double.IsNaN) ?? false).Select(flow => flow.Name).ToList();
        List<string> notes = [];
        if (causes.Count > 0)
            notes.Add($"Dropped: {string.Join(", ", causes)}.");
        if (unfinished.Count > 0)
            notes.Add($"Not every replication finished the transfer {Figures.List(unfinished, MostNamed)}. Lengthen the duration.");
        return Table.Of(title, flows, [.. columns]) with { Notes = notes };
    }

    /// <summary>A row for each scenario of a study.</summary>
    public static Table Compare(IReadOnlyList<ScenarioResult> results)
    {
        var ofPart = results[0].Sections
            .Where(section => results.All(result => result.Sections.Any(other => other.GetType() == section.GetType())))
            .Select(section => section.Compare(results)).FirstOrDefault(table => table is not null);
        var table = ofPart ?? Table.Of($"{results.Count} scenarios: {Runs(results[0])}", results,
        [
            ("Scenario", result => result.Name),
            ("Dropped", result => result.Flows.Where(flow => flow.Kind == SeriesKind.Messages).Sum(flow => flow.Dropped)),
            .. NotSent(results),
            ("Late", result => result.Flows.Sum(flow => flow.Late)),
            .. LongestGaps(results),
            .. MaxDelays(Slowest(results)),
            ("Busiest link (%)", result => result.Links.Select(link => link.Utilisation * 100).DefaultIfEmpty().Max()),
            .. Verdicts(results),
        ]);
        table = OwnMeasuresResult.AddTo(table, results);
        // Each scenario's first warning comes before any second, so that one scenario cannot crowd the others out.
        var warnings = results.SelectMany(result => result.Warnings.Index(), (result, warning) =>
            (result.Name, warning.Index, warning.Item))
            .OrderBy(warning => warning.Index).Select(warning => $"Warning for {warning.Name}: {warning.Item}").ToList();
        string[] more = warnings.Count > MostWarnings
            ? [$"… and {warnings.Count - MostWarnings:N0} more. Each result's Warnings lists its own."]
            : [];
        return table with
        {
            Notes =
            [
                .. warnings.Take(MostWarnings), .. more,
                .. Scenario.NotesOn([.. results.Select(result => result.Scenario)]), .. table.Notes,
                "Max is the mean of each replication's largest delay, with its 95% interval.", .. PartlyKnown(table),
            ],
        };
    }

    /// <summary>A column of verdicts, if any scenario fails: counts and delays alone can hide a miss.</summary>
    public static IEnumerable<(string, Func<ScenarioResult, object?>)> Verdicts(IReadOnlyList<ScenarioResult> results) =>
        results.All(result => result.MeetsDeadlines) ? []
        : [("Meets deadlines", result => result.Flows.Any(flow => flow.Deadline is not null) ? result.MeetsDeadlines : null)];

    public static IEnumerable<(string, Func<ScenarioResult, object?>)> MaxDelays(IEnumerable<string> flows) =>
        flows.Select(name => ($"{name} max (µs)", (Func<ScenarioResult, object?>)(result => result.Find(name)?.MaxDelay)));

    public static string Runs(ScenarioResult result) =>
        $"{result.Replications} {Figures.Noun(result.Replications, "replication")} of {result.Scenario.Duration}";

    /// <summary>The flows that a chart or a table shows if the user names none: the control loops, or else the slowest.</summary>
    public static IEnumerable<string> Slowest(IEnumerable<ScenarioResult> results, int count = 4)
    {
        var flows = results.SelectMany(result => result.Flows).Where(flow => flow.Delay is not null).ToList();
        if (flows.Any(flow => flow.Kind == SeriesKind.Loop))
            flows.RemoveAll(flow => flow.Kind != SeriesKind.Loop);
        var chosen = flows.OrderByDescending(flow => flow.Delay!.Max).Select(flow => flow.Name).Distinct().Take(count).ToHashSet();
        return flows.Select(flow => flow.Name).Distinct().Where(chosen.Contains);
    }

    /// <summary>A note if some of a table's estimates rest on fewer replications than were run.</summary>
    public static IEnumerable<string> PartlyKnown(Table table) =>
        table.Rows.SelectMany(row => row).OfType<Estimate>().Any(estimate =>
            !double.IsNaN(estimate.Mean) && estimate.Values.Any(double.IsNaN))
            ? ["Some replications gave no value, for instance because nothing arrived. Means and intervals are of the others."]
            : [];

    private static IEnumerable<(string, Func<ScenarioResult, object?>)> NotSent(IReadOnlyList<ScenarioResult> results) =>
        results.Any(result => result.Flows.Any(flow => flow.NotSent > 0))
            ? [("Not sent", result => result.Flows.Sum(flow => flow.NotSent))]
            : [];

    private static bool MayHaveOutages(ScenarioResult result) => !result.Scenario.Faults.IsEmpty || !result.Scenario.Recovery.IsEmpty;

    /// <summary>An outage that had not ended is no recovery time, so it has a column of its own.</summary>
    private static IEnumerable<(string, Func<ScenarioResult, object?>)> LongestGaps(IReadOnlyList<ScenarioResult> results)
    {
        if (!results.Any(MayHaveOutages))
            yield break;
        yield return ("Longest gap (ms)", result => result.Flows.Max(flow => flow.LongestGap)?.TotalMilliseconds);
        if (results.Any(result => SilentAtEnd(result) is not null))
            yield return ("Silent at the end (ms)", result => SilentAtEnd(result)?.TotalMilliseconds);

        static Time? SilentAtEnd(ScenarioResult result) => result.Flows.SelectMany(flow => flow.Destinations).Max(one => one.SilentAtEnd);
    }

    private static Table Destinations(List<DestinationResult> all)
    {
        List<(string, Func<DestinationResult, object?>)> columns =
        [
            ("Flow", one => one.Flow),
            ("Destination", one => one.Node),
            ("Received", one => one.Received),
            ("Dropped", one => one.Dropped),
            ("Duplicated", one => one.Duplicated),
            ("Out of order", one => one.OutOfOrder),
            ("Longest gap (ms)", one => one.LongestGap?.TotalMilliseconds),
        ];
        if (all.Exists(one => one.SilentAtEnd is not null))
            columns.Add(("Silent at the end (ms)", one => one.SilentAtEnd?.TotalMilliseconds));
        return all.Count <= MostDestinations
            ? Table.Of("At each destination", all, [.. columns])
            : Table.Of($"The {MostDestinations} of {all.Count:N0} destinations that lost most",
                all.OrderByDescending(one => one.Dropped).Take(MostDestinations), [.. columns]);
    }

    private static Table Links(List<LinkResult> links)
    {
        var shown = links.Take(BusiestLinks).ToList();
        List<(string, Func<LinkResult, object?>)> columns = [("From", link => link.From), ("To", link => link.To)];
        if (shown.Exists(link => link.IsParallel))
            columns.Add(("Link", link => link.Name));
        columns.AddRange(
            ("Utilisation (%)", link => link.Utilisation * 100),
            ("Frames (Mbps)", link => link.Mbps),
            ("Queue peak (B)", link => link.QueuePeak?.Bytes));
        if (shown.Exists(link => link.Preemptions > 0))
            columns.Add(("Preemptions", link => link.Preemptions));
        return Table.Of(links.Count > BusiestLinks ? $"The {BusiestLinks} busiest links" : "Links", shown, [.. columns]);
    }

    private static string Words(DropCause cause) => cause switch
    {
        DropCause.FullBuffer => "at full buffers",
        DropCause.Outage => "in outages",
        DropCause.LinkLoss => "on lossy links",
        DropCause.Discipline => "by queue disciplines",
        DropCause.Policing => "by policing",
        DropCause.Discarded => "by the duplicate discard",
        DropCause.Gate => "at gates that they never fit",
        DropCause.TimedOut => "after the last retry",
        DropCause.StaleTopology => "for a stale topology counter",
        DropCause.NoPath => "for want of a path",
        _ => "after Wi-Fi's last attempt",
    };
}
