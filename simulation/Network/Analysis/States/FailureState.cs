namespace TrainNetLab;

/// <summary>What one simulated state gave.</summary>
/// <param name="Flows">Each row of its results.</param>
/// <param name="Succeeds">The answer of the user's own test, if there is one.</param>
/// <param name="Warnings">Its warnings, but for those that only repeat a flow's counts.</param>
internal sealed record StateRun(FlowSummary[] Flows, bool? Succeeds, IReadOnlyList<string> Warnings);

/// <summary>One row of a study of failure states.</summary>
public sealed class FailureState
{
    private readonly StateSpace space;

    internal FailureState(StateSpace space, StateClass states, StateRun? run)
    {
        (this.space, Class, Run) = (space, states, run);
        var judged = Enumerable.Range(0, space.Rows.Count).Where(row => space.Rows[row].Deadline is not null);
        MeetsDeadlines = judged.Any(Misses) ? false : judged.Any(row => run!.Flows[row].Due == 0) ? null : true;
    }

    /// <summary>The parts that are down, such as "c1 + s1-s2", or "intact".</summary>
    public string Name => space.NameOf(Class.Set);

    /// <summary>The names of the parts that are down.</summary>
    public IReadOnlyList<string> Failed => space.NamesOf(Class.Set);

    /// <summary>How many states this one stands for, by symmetry.</summary>
    public int Count => Class.Members.Count;

    /// <summary>The long-run share of time in the states that it stands for; null without rates.</summary>
    public double? Probability => space.Sets.HasRates ? Class.Members.Sum(member => space.Sets.Probability(member.Set)) : null;

    /// <summary>
    /// Whether no message with a deadline was late, lost or not sent. Null if the run was too short for some flow to send.
    /// </summary>
    public bool? MeetsDeadlines { get; }

    /// <summary>Whether it fails the study's own test of success or, without one, misses a deadline.</summary>
    public bool? Fails => !(Run?.Succeeds ?? MeetsDeadlines);

    /// <summary>
    /// The flows with a deadline that had messages late, lost or not sent. If it was not simulated, those that are cut off.
    /// </summary>
    public IReadOnlyList<string> MissedFlows =>
        [.. space.Rows.Where((series, row) => series.Deadline is not null && Misses(row)).Select(series => series.Name)];

    /// <summary>Why it was not simulated: "disconnected", or "same as" another state. Null if it was.</summary>
    public string? Skipped =>
        Class.CutOff is not null ? "disconnected" : Class.SameAs is { } same ? $"same as {space.NameOf(same.Set)}" : null;

    /// <summary>The state as a scenario, to run, bound or capture by itself.</summary>
    public Scenario Scenario => space.ScenarioOf(Class.Set);

    internal StateClass Class { get; }

    /// <summary>Its run, or that of the state that it equals; null if it is disconnected.</summary>
    internal StateRun? Run { get; }

    internal string Verdict => Fails switch { true => "fails", false => "works", null => "undecided" };

    /// <summary>A flow's largest delay; null if nothing arrived, or the state is disconnected and was not simulated.</summary>
    public Time? MaxDelay(string flow) => MaxDelay(space.RowNamed(flow));

    /// <summary>The name and the verdict.</summary>
    public override string ToString() => $"{Name}: {Verdict}";

    internal Time? MaxDelay(int row) => Run?.Flows[row] is { Received: > 0 } flow ? flow.Max : null;

    /// <summary>Whether some of a row's messages are known to be late, lost or not sent.</summary>
    internal bool Misses(int row) =>
        Run is null ? Class.CutOff!.Exists(cut => cut.Row == row) : Run.Flows[row].Missing + Run.Flows[row].Late > 0;
}
