namespace TrainNetLab;

/// <summary>What a formation's backbone did. Its telegrams are in <see cref="ScenarioResult.Trdp"/>.</summary>
public sealed class FormationResult : IResultSection
{
    private const int MostShown = 40;

    internal FormationResult()
    {
    }

    /// <summary>How often the train was inaugurated anew, in all replications. In each, it is the most that any one node saw.</summary>
    public long Inaugurations { get; internal init; }

    /// <summary>Each replication's longest time from a node's stop to its inauguration, in ms; NaN if there was none.</summary>
    public Estimate InaugurationTime { get; internal init; } = null!;

    /// <summary>
    /// Each replication's longest stop of a pushed telegram between two coupled consists, in ms: from the first that no subscriber in
    /// the other consist took, to the next that one did, or to the run's end. NaN if no telegram goes between consists.
    /// </summary>
    public Estimate TrafficStop { get; internal init; } = null!;

    /// <summary>The events of the first replication, up to 10,000.</summary>
    public IReadOnlyList<BackboneEvent> Timeline { get; internal init; } = [];

    /// <summary>Whether some replication ended during an inauguration.</summary>
    internal bool IsUnfinished { get; init; }

    internal IEnumerable<Table> Tables
    {
        get
        {
            yield return Table.Of("Backbone", [this],
                ("Inaugurations", one => one.Inaugurations),
                ("Longest inauguration (ms)", one => one.InaugurationTime),
                ("Longest stop of train-wide traffic (ms)", one => one.TrafficStop));
            if (Timeline.Count == 0)
                yield break;
            yield return Table.Of("Backbone events of the first replication", Timeline.Take(MostShown),
                ("At (ms)", one => one.At.TotalMilliseconds), ("Node", one => one.Node), ("Event", one => one.Words)) with
            {
                Notes = Timeline.Count > MostShown ? [$"These are the first {MostShown} of {Timeline.Count}."] : [],
            };
        }
    }

    IEnumerable<Table> IResultSection.Tables => Tables;

    IEnumerable<string> IResultSection.Warnings => IsUnfinished
        ? ["The run ended during an inauguration, so the stop of train-wide traffic is cut short. Lengthen the duration."]
        : [];

    /// <summary>The tables as plain text.</summary>
    public override string ToString() => string.Join("\n\n", Tables);

    Table IResultSection.Compare(IReadOnlyList<ScenarioResult> results)
    {
        const string Brakes = "brake command";
        return Table.Of($"{results.Count} scenarios: {ResultTables.Runs(results[0])}", results,
        [
            ("Scenario", result => result.Name),
            ("Telegrams lost", result => result.Trdp?.Subscribers.Sum(one => one.Lost + one.Refused)),
            ("Late", result => result.Flows.Sum(flow => flow.Late)),
            ("Time-outs", result => result.Trdp?.Timeouts),
            .. ResultTables.MaxDelays(new[] { Brakes, FormationNames.Cameras }.Where(name =>
                results.Any(one => one.Find(name) is not null))),
            ("Oldest brake command (ms)", result =>
                result.Trdp?.Subscribers.Where(one => one.Telegram.Name == Brakes).Max(one => one.MaxAge)?.TotalMilliseconds),
            ("Train-wide stop (ms)", result => result.Formation!.TrafficStop),
            .. ResultTables.Verdicts(results),
        ]);
    }
}

public sealed partial class ScenarioResult
{
    /// <summary>What is particular to a formation; null if the scenario has none.</summary>
    public FormationResult? Formation => Sections.OfType<FormationResult>().FirstOrDefault();
}
