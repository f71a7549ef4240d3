namespace TrainNetLab;

/// <summary>The results of telegrams as tables.</summary>
internal static class TrdpTables
{
    public static Table Subscribers(IReadOnlyList<SubscriberResult> all) => Table.Of("Telegrams at each subscriber", all,
    [
        ("ComId", one => ComId(one.Telegram)),
        ("Telegram", one => one.Telegram.Name),
        ("Subscriber", one => one.Subscriber),
        ("Received", one => one.Received),
        ("Lost", one => one.Lost),
        .. IfRefused<SubscriberResult>(all, one => one.Refused),
        ("Mean (µs)", one => one.MeanDelay?.TotalMicroseconds),
        ("Max (µs)", one => one.MaxDelay?.TotalMicroseconds),
        ("Jitter (µs)", one => one.Jitter?.TotalMicroseconds),
        ("Mean age (ms)", one => one.MeanAge?.TotalMilliseconds),
        ("Max age (ms)", one => one.MaxAge?.TotalMilliseconds),
        ("Time-outs", one => one.Timeouts),
    ]);

    public static Table ByComId(TrdpResult result)
    {
        var comIds = result.Subscribers.GroupBy(one => one.Telegram.ComId).OrderBy(same => same.Key).Select(same => same.ToList());
        return Table.Of("Telegrams by ComId", comIds,
        [
            ("ComId", same => ComId(same[0].Telegram)),
            ("Telegrams", same => Figures.List([.. Names(same)], most: 1)),
            ("Subscribers", same => same.Count),
            ("Received", same => same.Sum(one => one.Received)),
            ("Lost", same => same.Sum(one => one.Lost)),
            .. IfRefused<List<SubscriberResult>>(result.Subscribers, same => same.Sum(one => one.Refused)),
            ("Late", same => Names(same).Sum(name => result.Flows[name].Late)),
            ("Max (µs)", same => same.Max(one => one.MaxDelay)?.TotalMicroseconds),
            ("Jitter (µs)", same => same.Max(one => one.Jitter)?.TotalMicroseconds),
            ("Max age (ms)", same => same.Max(one => one.MaxAge)?.TotalMilliseconds),
            ("Time-outs", same => same.Sum(one => one.Timeouts)),
        ]) with
        {
            Notes = ["Times are those of the worst subscriber. Trdp.Subscribers, and the JSON of run, have a row for each."],
        };

        static IEnumerable<string> Names(List<SubscriberResult> same) => same.Select(one => one.Telegram.Name).Distinct();
    }

    public static Table Calls(IReadOnlyList<CallResult> all) => Table.Of("Calls", all,
        ("ComId", one => ComId(one.Telegram)),
        ("Telegram", one => one.Telegram.Name),
        ("Replier", one => one.Telegram.To[0]),
        ("Calls", one => one.Calls),
        ("Answered", one => one.Answered),
        ("Retries", one => one.Retries),
        ("Time-outs", one => one.Timeouts),
        ("Unconfirmed", one => one.Telegram.Confirm ? one.Unconfirmed : null),
        ("Mean (µs)", one => one.RoundTrip?.Mean.TotalMicroseconds),
        ("Max (µs)", one => one.RoundTrip?.Max.TotalMicroseconds));

    /// <summary>A ComId is a name, and takes no separator between thousands.</summary>
    private static string ComId(Telegram telegram) => $"{telegram.ComId}";

    private static (string, Func<T, object?>)[] IfRefused<T>(IEnumerable<SubscriberResult> all, Func<T, object?> cell) =>
        all.Any(one => one.Refused > 0) ? [("Refused", cell)] : [];
}
