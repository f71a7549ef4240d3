namespace TrainNetLab;

/// <summary>Explains a run's largest delays.</summary>
public static partial class WhyLate
{
    /// <summary>
    /// Replays the replication that held a flow's largest delay, and tells where that message waited, and behind what. For a group
    /// of control loops, it follows the sample that came last and then the command.
    /// </summary>
    public static Journey SlowestFrame(this ScenarioResult result, string flow, CancellationToken cancellation = default)
    {
        var row = result[flow];
        if (row.Kind == SeriesKind.Transfers)
            throw new InputException($"\"{flow}\" counts whole visits, not frames. Ask for \"{row.Series.Legs[0]}\".");
        if (row.Delay is null)
            throw new InputException($"No message of \"{flow}\" arrived in {result.Name}. Ask for another flow, or lengthen the duration.");
        var plan = result.Scenario.Plan;
        if (row.Kind == SeriesKind.Messages && !plan.Routes.Any(route => plan.Series[route.Series].Name == flow))
            throw new InputException($"\"{flow}\" counts no frames. Ask for a flow that carries its data.");
        int replication = row.MaxDelay.Values.Index().Where(run => !double.IsNaN(run.Item)).MaxBy(run => run.Item).Index;
        if (new Replay(plan, replication).Find(plan.SeriesNamed(flow), row.Delay.Max.Picoseconds, cancellation) is not var (last, born))
        {
            throw new InputException($"A replay of {result.Name} went otherwise than its run. "
                + "Let each process and discipline draw only from its own Random, and keep nothing between runs.");
        }
        var steps = new JourneyTracer(new Replay(plan, replication), last, born).Trace(row.Kind == SeriesKind.Loop, cancellation);
        return new Journey(result.Name, row, replication, new Time(born), steps);
    }
}
