namespace TrainNetLab.Wayside;

/// <summary>The table of safety connections, and what stands under it.</summary>
internal static class SafetyTables
{
    public const string Title = "Safety connections";

    private const string Rssp2Note = "RSSP-2 here is a research model, built from public sources. It is not a certified stack.";

    private const string StrictSdtNote =
        "SDTv2's receiver is strict: the lab adds a check of the data's age, which TCNOpen's receiver lacks. "
        + "Set strict to false for TCNOpen's rules alone.";

    private const string PlainSdtNote = "SDTv2's receiver has TCNOpen's rules, without the lab's check of the data's age.";

    public static Table Summary(string title, IReadOnlyList<SafetyResult> connections, bool withWarnings = true) => Table.Of(
        title,
        connections.SelectMany(connection => connection.BothWays),
        ("Connection", result => result.Name),
        ("Protocol", result => result.Connection.Protocol.Title()),
        ("Output live (%)", result => result.Availability),
        ("Trips", result => result.Trips),
        ("False trips", result => result.FalseTrips),
        ("Switch-overs", result => result.SwitchOvers),
        ("Longest gap (ms)", result => result.LongestGap?.TotalMilliseconds),
        ("Oldest data (ms)", result => result.OldestData?.TotalMilliseconds),
        ("Sent for each message (B)", result => double.IsFinite(result.BytesPerMessage) ? result.BytesPerMessage : null),
        ("First error", result => result.Errors.Keys.FirstOrDefault()),
        ("Undetected", result => result.Undetected)) with
    {
        Notes =
        [
            .. withWarnings ? TableNotes.Warnings(connections, result => result.Name, result => result.Warnings) : [],
            .. connections.SelectMany(result => Notes(result.Connection)).Distinct(),
        ],
    };

    /// <summary>The connections of a scenario that has yet to run; no table if it has none.</summary>
    public static IEnumerable<Table> Settings(Scenario scenario) => scenario.Safety.IsEmpty ? [] :
    [
        Table.Of(Title, scenario.Safety,
            ("Connection", connection => connection.Name),
            ("Protocol", connection => connection.Protocol.Title()),
            ("From", connection => string.Join(", or else ", connection.Directions()[0].Senders)),
            ("To", connection => string.Join(", or else ", connection.Directions()[0].Receivers)),
            ("Data", connection => $"{connection.Data} {(connection.Directions().Count > 1 ? "each" : "one")} way"),
            ("Cycle", connection => connection.Cycle),
            ("Time-out", connection => connection.ActualTimeout())),
    ];

    public static IEnumerable<string> Notes(SafetyConnection connection) => connection.Protocol switch
    {
        SafetyProtocol.Rssp2 => [Rssp2Note],
        SafetyProtocol.Sdt when connection.ChecksAge() => [StrictSdtNote],
        SafetyProtocol.Sdt when !connection.IsStrict() => [PlainSdtNote],
        _ => [],
    };

    public static IEnumerable<string> Warnings(SafetyResult result)
    {
        foreach (var way in result.BothWays)
        {
            string name = way.Direction.Name;
            if (way.Runs.Count(run => run.Accepted == 0) is > 0 and var idle)
            {
                yield return $"The receiver of {name} accepted no data"
                    + (idle < way.Runs.Count ? $" in {idle} of {way.Runs.Count} replications" : "")
                    + ", so that it was not misled says nothing of its checks.";
            }
            double silence = way.Runs.Max(run => run.EndsLive ? run.SilentAtEnd : Time.Zero).TotalMilliseconds;
            if (silence > way.Runs.Max(run => run.LongestGap).TotalMilliseconds)
                yield return $"The run ended {silence:N0} ms after the last data of {name}, before its time-out. Lengthen it.";
            if (way.Verdicts.Unexplained is > 0 and var times)
                yield return $"The application of {name} used wrong or late data {times:N0} times, with no injected fault to blame.";
        }
        if (result.Direction.IsBack)
            yield break;
        var (faults, verdicts) = (result.Connection.Bench().Faults, Verdicts.Sum(result.BothWays.Select(way => way.Verdicts)));
        var ofNetwork = verdicts.Injected == 0 ? [] : Fault.WarningsOn(result.Scenario);
        foreach (string warning in Fault.Warnings(faults, result.Scenario.Duration, verdicts).Concat(ofNetwork))
            yield return warning;
    }
}
