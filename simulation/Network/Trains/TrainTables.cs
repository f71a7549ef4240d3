namespace TrainNetLab;

/// <summary>The tables that are particular to trains.</summary>
internal static class TrainTables
{
    public static IEnumerable<Table> Of(TrainResult train)
    {
        if (train.HasFailover)
        {
            yield return Measures("Failover",
            [
                ("Detection time (ms)", train.DetectionTime),
                ("A wagon had no driver (ms)", train.UndrivenTime),
                ("A wagon had two drivers (ms)", train.DoublyDrivenTime),
                .. train.Groups.Select(group => ($"Longest gap at a {group.Name} actuator (ms)", (object)train.LongestGap(group.Name))),
                ("Lost commands, in all replications", train.Groups.Sum(group => group.Dropped)),
                ("Duplicate commands, in all replications", train.DuplicateCommands),
                .. train.FalseTakeovers == 0
                    ? []
                    : new (string, object)[] { ("False takeovers, in all replications", train.FalseTakeovers) },
            ]);
        }
        if (train.Passengers.Any(profile => profile.Sent > 0))
        {
            yield return Table.Of("Passengers' response times", train.Passengers,
                ("Profile", visits => visits.Name),
                ("Begun", visits => visits.Sent),
                ("Finished", visits => visits.Received),
                ("Mean (ms)", visits => visits.Delay?.Mean.TotalMilliseconds),
                ("p99 (ms)", visits => visits.Delay?.Percentile(99).TotalMilliseconds),
                ("Max (ms)", visits => visits.Delay?.Max.TotalMilliseconds)) with
            {
                Notes = train.Passengers.Any(visits => visits.Received < visits.Sent)
                    ? ["The times are those of the visits that finished."]
                    : [],
            };
        }
    }

    public static Table Summary(TrainResult train) => Measures($"State {train.State}",
    [
        ("States that it stands for", (long)Math.Min(train.Count, long.MaxValue)),
        (train.HasFailover ? "Wagons entertained at first" : "Wagons entertained", train.EntertainedWagons),
        ("Control frames dropped", train.ControlDropped),
        ("Intermediate switch (Mbps)", Figures.Text(train.IntermediateSwitchMbps)),
    ]);

    /// <summary>
    /// A row for each train. If they are settled states, each named after its state, it also says how many they stand for.
    /// </summary>
    public static Table Compare(IReadOnlyList<ScenarioResult> results)
    {
        bool states = results.All(result => result.Name == result.Train!.State) && results.DistinctBy(r => r.Name).Count() == results.Count;
        List<(string, Func<ScenarioResult, object?>)> columns = [(states ? "State" : "Scenario", result => result.Name)];
        if (states)
            columns.Add(("Count", result => result.Train!.Count));
        bool failover = results.Any(result => result.Train!.HasFailover);
        columns.Add((failover ? "Wagons entertained at first" : "Wagons entertained", result => result.Train!.EntertainedWagons));
        columns.AddRange(ResultTables.MaxDelays(results.SelectMany(result => result.Train!.Groups).Select(group => group.Name).Distinct()));
        columns.AddRange(
            ("Late", result => result.Train!.Groups.Sum(group => group.Late)),
            ("Control dropped", result => result.Train!.ControlDropped),
            ("Intermediate switch (Mbps)", result => result.Train!.IntermediateSwitchMbps));
        if (failover)
        {
            columns.AddRange(
                ("Detection (ms)", result => result.Train!.DetectionTime),
                ("No driver (ms)", result => result.Train!.UndrivenTime),
                ("Two drivers (ms)", result => result.Train!.DoublyDrivenTime));
        }
        if (failover || results.Any(result => result.Train!.Groups.Any(group => group.Dropped > 0)))
            columns.Add(("Lost commands", result => result.Train!.Groups.Sum(group => group.Dropped)));
        if (results.Any(result => result.Flows.Any(flow => flow is { Series.IsShared: false, Deadline: not null })))
            columns.Add(("Missed by added flows", result => result.Flows.Where(flow => !flow.Series.IsShared).Sum(flow => flow.Missed)));
        columns.AddRange(ResultTables.Verdicts(results));
        string what = states
            ? $"{results.Count} unique states, standing for {Figures.Column([results.Sum(result => result.Train!.Count)])[0]}"
            : $"{results.Count} trains";
        return Table.Of($"{what}: {ResultTables.Runs(results[0])}", results, [.. columns]) with
        {
            Notes = ["A group's delay runs from the sampling instant to the command's arrival. Late means longer than the period. "
                + "Control means samples, commands and watchdogs. Counts are summed over the replications."],
        };
    }

    private static Table Measures(string title, IEnumerable<(string Name, object Value)> rows) =>
        Table.Of(title, rows, ("Measure", row => row.Name), ("Value", row => row.Value));
}
