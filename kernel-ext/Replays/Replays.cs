using Microsoft.DotNet.Interactive.Formatting;

namespace TrainNetLab.Interactive;

/// <summary>Runs a replication again, to watch it. It is the same run that the study made.</summary>
public static class Replays
{
    private const int MostEvents = 100, MostNamed = 3;

#pragma warning disable RS0026 // The overloads differ in what they extend, so no call can be ambiguous.
    /// <summary>Replays a span of a run. With no times, it opens at the first fault, or else at the end of the warm-up.</summary>
    /// <param name="scenario">What to run.</param>
    /// <param name="from">When the replay starts.</param>
    /// <param name="to">When it ends; null for a few periods of the fastest flow later.</param>
    /// <param name="replication">Which replication to run, counted from 0.</param>
    public static NetworkReplay Replay(this Scenario scenario, Time? from = null, Time? to = null, int replication = 0)
    {
        var plan = PlanOf(scenario, replication);
        if (from is null && to is null && FaultWindow.FailuresOf(new RunContext(plan, replication)).Count > 0)
            return scenario.ReplayFault(0, replication);
        Time start = from ?? (to <= scenario.Warmup ? Time.Zero : scenario.Warmup);
        if (start < Time.Zero || start >= scenario.Duration)
            throw new InputException($"{scenario.Name} runs for {scenario.Duration}, so no replay starts at {start}. Give a time in it.");
        if (to <= start || to?.Picoseconds > Time.Horizon)
            throw new InputException($"A replay cannot run from {start} to {to}. Give an end after the start, within the run.");
        var window = new RunWindow(plan, replication, start, to ?? start + ShortSpan(plan), null, Lab.Cancellation);
        return Of(window, $"Replay of {scenario.Name}", replication, start, []);
    }

    /// <inheritdoc cref="Replay(Scenario, Time?, Time?, int)"/>
    public static NetworkReplay Replay(this ScenarioResult result, Time? from = null, Time? to = null, int replication = 0) =>
        result.Scenario.Replay(from, to, replication);

    /// <summary>Replays a fault and its healing: until the ports have settled, and the flows that come back have done so.</summary>
    /// <param name="scenario">What to run.</param>
    /// <param name="number">Which fault, in order of time and counted from 0.</param>
    /// <param name="replication">Which replication to run, counted from 0.</param>
    public static NetworkReplay ReplayFault(this Scenario scenario, int number = 0, int replication = 0)
    {
        var plan = PlanOf(scenario, replication);
        var fault = new FaultWindow(plan, replication, number, Lab.Cancellation);
        long least = ShortSpan(plan).Picoseconds, margin = Math.Max(least, (fault.HealedAt - fault.At) / 5);
        var window = new RunWindow(
            plan, replication, new Time(Math.Max(0, fault.At - margin)), new Time(fault.HealedAt + margin), null, Lab.Cancellation);
        return Of(window, $"Replay of a fault in {scenario.Name}", replication, new Time(fault.At),
            fault.Resumed.Select(series => (new Time(series.Value), $"{plan.Series[series.Key].Name} arrives again")));
    }

    /// <inheritdoc cref="ReplayFault(Scenario, int, int)"/>
    public static NetworkReplay ReplayFault(this ScenarioResult result, int number = 0, int replication = 0) =>
        result.Scenario.ReplayFault(number, replication);
#pragma warning restore RS0026

    /// <summary>Replays the way of a flow's slowest message in any replication, with all the traffic around it.</summary>
    public static NetworkReplay ReplaySlowest(this ScenarioResult result, string flow)
    {
        var journey = result.SlowestFrame(flow, Lab.Cancellation);
        Time margin = journey.Delay * 0.15, from = journey.Born > margin ? journey.Born - margin : Time.Zero;
        var window = new RunWindow(
            result.Scenario.Plan, journey.Replication, from, journey.Born + journey.Delay + margin, journey, Lab.Cancellation);
        return Of(window, journey.Title, journey.Replication, journey.Born,
        [
            .. journey.Steps.Where(step => step.Kind is not (StepKind.Cable or StepKind.Forwarding))
                .Select(step => (journey.Born + step.Start, $"{journey.Flow} {Describe(step)}")),
            (journey.Born + journey.Delay, $"{journey.Flow} arrives"),
        ]);
    }

    internal static void Register()
    {
        Formatter.Register<NetworkReplay>(replay => replay.Json, NetworkReplay.MimeType);
        Formatter.SetPreferredMimeTypesFor(typeof(NetworkReplay), NetworkReplay.MimeType, PlainTextFormatter.MimeType);
    }

    private static Plan PlanOf(Scenario scenario, int replication) =>
        replication >= 0 ? scenario.Plan : throw new InputException($"There is no replication {replication}. They are counted from 0.");

    /// <summary>Three periods of the fastest flow or two cycles of the slowest gates, and at least a millisecond.</summary>
    private static Time ShortSpan(Plan plan) => new(Math.Min(plan.Scenario.Duration.Picoseconds, plan.PortConfigs.Values
        .Select(port => 2 * port.Gates?.Cycle ?? 0)
        .Append(3 * plan.Routes.Min(route => route.Flow.Period?.Picoseconds) ?? 0).Append(Time.PerSecond / 1_000).Max()));

    private static NetworkReplay Of(RunWindow window, string title, int replication, Time opensAt, IEnumerable<(Time At, string Text)> more)
    {
        var plan = window.Context.Plan;
        var changes = from change in window.Changes
                      let text = change.Describe(plan.Topology)
                      where text is not null && (change.At > 0 || change.Kind != PartKind.Port)
                      select (At: new Time(change.At), Text: text);
        var upsets = FaultWindow.SetUpsets(plan.Scenario)
            .Select(fault => (fault.At, $"{fault.Label} {(fault.Babbler is null ? "loses its synchronisation" : "starts to babble")}"));
        var events = changes.Concat(upsets).Concat(more)
            .Where(happened => happened.Item1.Picoseconds >= window.From && happened.Item1.Picoseconds < window.Until)
            .OrderBy(happened => happened.Item1);
        return new NetworkReplay(title + (replication > 0 ? $", replication {replication}" : ""), window, opensAt,
            [.. events.Take(MostEvents)]);
    }

    private static string Describe(JourneyStep step) => step.Kind switch
    {
        StepKind.Transmission => $"is sent on {step.Place}",
        StepKind.Processing => $"is processed in {step.Place}",
        StepKind.Queueing => $"waits at {step.Place} behind {Journey.Summary(step.Behind, MostNamed)}",
        StepKind.Gate => $"waits at {step.Place} for its gate",
        StepKind.Credit => $"waits at {step.Place} for credit",
        _ => $"waits at {step.Place} for tokens",
    };
}
