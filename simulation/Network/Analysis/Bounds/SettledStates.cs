namespace TrainNetLab;

/// <summary>
/// The bounds of a network whose paths a forwarder decides. Each set of faults that can hold at once is a state, in which the protocols
/// settle on fixed paths. A flow's bound is its worst over the states.
/// </summary>
internal static class SettledStates
{
    private const int MostStates = 256;

    private const string Transitions = "These bounds hold while the network is settled. They leave out the transition after a change: "
        + "the outage, and the flooding until bridges have learnt again.";

    public static ScenarioBounds Bounds(Plan plan, CancellationToken cancellation)
    {
        var states = StatesOf(plan).ConvertAll(faults =>
            new BoundsReader(new QueueNetwork(SettledPlan.Of(plan, faults), cancellation)).Read());
        var flows = states.SelectMany(state => state.Flows).GroupBy(flow => flow.Name).Select(same => Worst([.. same]));
        var ports = states.SelectMany(state => state.Ports).GroupBy(port => port.Port).OrderBy(same => same.Key)
            .Select(same => same.MaxBy(port => (port.MayDrop, port.BufferNeed?.Bytes ?? long.MaxValue, port.Load))!);
        string[] own = plan.Recovery is null
            ? []
            : [$"{Transitions} {states.Count} settled {Figures.Noun(states.Count, "state")} can occur."];
        return new ScenarioBounds(plan.Written, [.. flows], [.. ports])
        {
            Notes = [.. own, .. states.SelectMany(state => state.Notes).Distinct()],
        };
    }

    private static FlowBound Worst(List<FlowBound> states)
    {
        var worst = states.MaxBy(state => state.Delay?.Picoseconds ?? long.MaxValue)!;
        return states.TrueForAll(state => state.IsCutOff)
            ? new(worst.Name, null, worst.Deadline, true,
                "Some destination is out of reach for the whole run, so some messages never arrive.")
            : new(worst.Name, worst.Delay, worst.Deadline, states.Exists(state => state.MayBeDropped), worst.WhyUnbounded);
    }

    /// <summary>Faults at set times hold together as their times say. A fault at a random time may hold beside any others.</summary>
    private static List<List<Outage>> StatesOf(Plan plan)
    {
        // Without recovery, a fault only takes paths away, and the bound over all of them covers that.
        if (plan.Recovery is null)
            return [[.. plan.Faults.Where(fault => fault.IsPermanent)]];
        var faults = plan.Faults.Where(fault => fault.At < plan.Scenario.Duration).ToLookup(fault =>
            fault is { MeanUptime: null, MeanDowntime: null, Within.Picoseconds: 0 });
        var states = faults[true].SelectMany(fault => new[] { fault.At, fault.At + fault.Lasts }).Append(Time.Zero)
            .Where(time => time < plan.Scenario.Duration).Distinct()
            .Select(time => faults[true].Where(fault => fault.At <= time && !(fault.At + fault.Lasts <= time)).ToList())
            .DistinctBy(Key).Take(MostStates + 1).ToList();
        foreach (var fault in faults[false].TakeWhile(_ => states.Count <= MostStates))
            states = [.. states.Concat(states.Select(state => (List<Outage>)[.. state, fault])).DistinctBy(Key)];
        return states.Count <= MostStates ? states : throw new InputException(
            $"The faults of {plan.Scenario.Name} lead to over {MostStates} settled states, each of which needs its own bounds. "
            + "Give fewer faults at random times, or bound the failure states.");

        static string Key(List<Outage> state) =>
            string.Join('\n',
                state.Select(fault => $"{fault.Node}\t{fault.Label}\t{fault.Silent}").Distinct().Order(StringComparer.Ordinal));
    }
}
