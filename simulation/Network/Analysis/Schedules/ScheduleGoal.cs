using System.Collections.Immutable;

namespace TrainNetLab;

/// <summary>What a schedule must achieve, besides each flow's deadline and no jitter.</summary>
/// <param name="Priority">The priority whose flows are scheduled.</param>
public sealed record ScheduleGoal(int Priority)
{
    /// <summary>More flows to schedule, by name. They are given the priority.</summary>
    public ImmutableArray<string> Flows { get; init; } = [];

    /// <summary>
    /// The most by which any two clocks may differ; null for what the scenario's clocks can do while they are synchronised.
    /// </summary>
    public Time? ClockError { get; init; }

    /// <summary>The longest gate list that a port can hold.</summary>
    public int MostEntries { get; init; } = 1024;

    /// <summary>The least share of each port's time that stays open to the other priorities, from 0 to 1.</summary>
    public double Room { get; init; }

    /// <summary>Offsets and gate entries are multiples of this, as far as the periods are.</summary>
    public Time Tick { get; init; } = 1.Nanoseconds();
}

/// <summary>Finds gate schedules and idle slopes for a scenario.</summary>
public static class Scheduling
{
    /// <summary>
    /// Offsets and gate lists that give a priority's flows their deadlines with no jitter, or the conflicts that prevent it.
    /// </summary>
    /// <exception cref="InputException">The goal is out of range, or a flow is of a kind that cannot be scheduled.</exception>
    public static GateSchedule Schedule(this Scenario scenario, int priority) => scenario.Schedule(new ScheduleGoal(priority));

    /// <summary>The same, with a margin for clock error, a limit on the lists, or room for other traffic.</summary>
    /// <exception cref="InputException">The goal is out of range, or a flow is of a kind that cannot be scheduled.</exception>
    public static GateSchedule Schedule(this Scenario scenario, ScheduleGoal goal, CancellationToken cancellation = default) =>
        new Scheduler(ScheduleRules.Prepare(scenario, goal), goal, cancellation).Run();

    /// <summary>Idle slopes, at each port that these priorities cross, with which their flows are sure of their deadlines.</summary>
    /// <exception cref="InputException">A priority has no flow with a period.</exception>
    public static SlopeSuggestion SuggestIdleSlopes(this Scenario scenario, params int[] priorities) =>
        SlopeSearch.Run(scenario, priorities, CancellationToken.None);
}
