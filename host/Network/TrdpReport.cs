namespace TrainNetLab.Host;

/// <summary>Telegrams and backbones as the commands print them.</summary>
internal static class TrdpReport
{
    public static object? Of(TrdpResult? trdp) => trdp is null ? null : new
    {
        Subscribers = trdp.Subscribers.Select(one => new
        {
            one.Telegram.ComId,
            Telegram = one.Telegram.Name,
            Publisher = one.Telegram.From,
            one.Subscriber,
            one.Received,
            one.Lost,
            one.Refused,
            MeanDelayUs = one.MeanDelay?.TotalMicroseconds,
            MaxDelayUs = one.MaxDelay?.TotalMicroseconds,
            JitterUs = one.Jitter?.TotalMicroseconds,
            MeanAgeUs = one.MeanAge?.TotalMicroseconds,
            MaxAgeUs = one.MaxAge?.TotalMicroseconds,
            one.Timeouts,
            one.TimedOutShare,
        }),
        Calls = trdp.Calls.Select(one => new
        {
            one.Telegram.ComId,
            Telegram = one.Telegram.Name,
            one.Calls,
            one.Answered,
            one.Retries,
            one.Timeouts,
            one.Unconfirmed,
            MeanRoundTripUs = one.RoundTrip?.Mean.TotalMicroseconds,
            MaxRoundTripUs = one.RoundTrip?.Max.TotalMicroseconds,
        }),
    };

    public static object? Of(FormationResult? formation) => formation is null ? null : new
    {
        formation.Inaugurations,
        InaugurationMs = RunCommand.Known(formation.InaugurationTime),
        TrafficStopMs = RunCommand.Known(formation.TrafficStop),
        Timeline = formation.Timeline.Select(one =>
            new { AtMs = one.At.TotalMilliseconds, one.Node, Event = Keys.Of(one.Kind.ToString()), one.Cable, one.Consists, one.Counter }),
    };

    public static object Of(IEnumerable<ConfiguredTelegram> telegrams) => new
    {
        Telegrams = telegrams.Select(one => new
        {
            Device = one.Host,
            one.Name,
            one.ComId,
            SizeBytes = one.Size?.Bytes,
            CycleUs = one.Cycle?.TotalMicroseconds,
            TimeoutUs = one.Timeout?.TotalMicroseconds,
            one.Priority,
            one.Sources,
            one.Destinations,
            Problem = one.Fault,
        }),
    };

    public static Table TableOf(IReadOnlyList<ConfiguredTelegram> telegrams) => Table.Of("Telegrams", telegrams,
        ("Device", one => one.Host),
        ("Telegram", one => one.Name),
        ("ComId", one => $"{one.ComId}"),
        ("Size (B)", one => one.Size?.Bytes),
        ("Cycle (ms)", one => one.Cycle?.TotalMilliseconds),
        ("Time-out (ms)", one => one.Timeout?.TotalMilliseconds),
        ("Priority", one => one.Priority),
        ("Sources", one => string.Join(", ", one.Sources)),
        ("Destinations", one => string.Join(", ", one.Destinations))) with
    {
        Notes = [.. telegrams.Where(one => one.Fault is not null).Select(one => $"Warning: {one.Problem($"{one.Fault}.")}")],
    };
}
