namespace TrainNetLab;

/// <summary>What became of a scenario's telegrams.</summary>
public sealed class TrdpResult : IResultSection
{
    /// <summary>With more subscribers than this, tables sum up by ComId.</summary>
    private const int MostShown = 24;

    internal TrdpResult(IReadOnlyList<SubscriberResult> subscribers, IReadOnlyList<CallResult> calls) =>
        (Subscribers, Calls) = (ListOf(subscribers), new(calls, one => one.Telegram.Name, TrdpTables.Calls));

    /// <summary>Each subscriber of each telegram that is pushed, pulled or notified.</summary>
    public Listing<SubscriberResult> Subscribers { get; }

    /// <summary>Each request.</summary>
    public Listing<CallResult> Calls { get; }

    /// <summary>How often a subscriber timed out, or a caller gave up.</summary>
    public long Timeouts => Subscribers.Sum(one => one.Timeouts) + Calls.Sum(one => one.Timeouts);

    /// <summary>The rows of the results that hold the telegrams' frames, by their names.</summary>
    internal IReadOnlyDictionary<string, FlowResult> Flows { get; init; } = null!;

    internal IEnumerable<Table> Tables
    {
        get
        {
            if (Subscribers.Count > 0)
                yield return Subscribers.Count > MostShown ? TrdpTables.ByComId(this) : Subscribers.Tables[0];
            if (Calls.Count > 0)
                yield return Calls.Tables[0];
        }
    }

    IEnumerable<Table> IResultSection.Tables => Tables;

    IEnumerable<string> IResultSection.Warnings => Timeouts == 0 ? [] :
    [
        FormattableString.Invariant($"TRDP had {Timeouts:N0} {Figures.Noun(Timeouts, "time-out")}, of ")
            + $"{Figures.List([.. TimedOut.Select(telegram => telegram.Name).Distinct()], most: 4)}.",
    ];

    private IEnumerable<Telegram> TimedOut => Subscribers.Where(one => one.Timeouts > 0).Select(one => one.Telegram)
        .Concat(Calls.Where(one => one.Timeouts > 0).Select(one => one.Telegram));

    /// <summary>The subscribers of all telegrams with a ComId.</summary>
    public Listing<SubscriberResult> this[long comId] => Find($"ComId {comId}", telegram => $"ComId {telegram.ComId}");

    /// <summary>The subscribers of the telegram with this name.</summary>
    public Listing<SubscriberResult> this[string telegram] => Find(telegram, one => one.Name);

    /// <summary>The tables as plain text.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    bool IResultSection.SumsUp(FlowResult row) => Subscribers.Count > MostShown && Flows.ContainsKey(row.Name);

    private static Listing<SubscriberResult> ListOf(IReadOnlyList<SubscriberResult> subscribers) =>
        new(subscribers, one => one.Subscriber, TrdpTables.Subscribers);

    private Listing<SubscriberResult> Find(string key, Func<Telegram, string> keyOf) =>
        Subscribers.Where(one => keyOf(one.Telegram) == key).ToList() is [_, ..] found ? ListOf(found) : throw new InputException(
            $"Nothing subscribes to \"{key}\". {Spelling.Suggest(key, Subscribers.Select(one => keyOf(one.Telegram)).Distinct())}");
}

public sealed partial class ScenarioResult
{
    /// <summary>The delays, ages and time-outs of the telegrams; null if the scenario has none.</summary>
    public TrdpResult? Trdp => Sections.OfType<TrdpResult>().FirstOrDefault();
}
