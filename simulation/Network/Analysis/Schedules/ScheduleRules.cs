namespace TrainNetLab;

/// <summary>What a goal and the flows that it chooses must satisfy before any search.</summary>
internal static class ScheduleRules
{
    /// <summary>The scenario with the chosen flows at the goal's priority.</summary>
    public static Scenario Prepare(Scenario scenario, ScheduleGoal goal)
    {
        _ = scenario.Plan;
        Refuse(OfGoal(scenario, goal));
        var chosen = goal.Flows.ToHashSet();
        if (chosen.Count > 0)
        {
            scenario = ScheduleDraft.Change(scenario, chosen.Contains,
                flow => flow with { Priority = goal.Priority }, telegram => telegram with { Priority = goal.Priority });
        }
        var plan = scenario.Plan;
        var routes = plan.Routes.Where(route => route.Priority == goal.Priority && route.Flow.Imitates is null)
            .Where(route => route.Flow.Variant is null or { Index: 0 }).ToList();
        if (routes.Count == 0)
        {
            var used = plan.Routes.Select(route => route.Priority).Distinct().Order().Select(priority => $"{priority}").ToList();
            throw new InputException($"{scenario.Name} has no flow of priority {goal.Priority}, so there is nothing to schedule. "
                + (used.Count > 0 ? $"Its flows have {Figures.List(used, most: 8)}." : "Add flows."));
        }
        Refuse(from route in routes
               let why = WhyNot(plan, route)
               where why is not null
               select $"Flow {route.Flow.Series ?? route.Flow.Name} cannot be scheduled: {why}");
        return scenario;
    }

    private static void Refuse(IEnumerable<string> reasons)
    {
        if (reasons.Distinct().Select(reason => new Problem(reason)).ToList() is [_, ..] problems)
            throw new InputException(problems);
    }

    private static IEnumerable<string> OfGoal(Scenario scenario, ScheduleGoal goal)
    {
        if (goal.Priority is < 0 or >= PortConfig.Priorities)
            yield return $"There is no priority {goal.Priority}. Give one from 0 to 7.";
        if (goal.ClockError < Time.Zero || goal.ClockError > Limits.Latency)
            yield return $"The clock error is {goal.ClockError}. Give one from 0 to {Limits.Latency}.";
        if (goal.MostEntries is < 1 or > ShaperRules.MostGateEntries)
            yield return $"The limit on a gate list is {goal.MostEntries} entries. Give one from 1 to {ShaperRules.MostGateEntries:N0}.";
        if (goal.Room is not (>= 0 and < 1))
            yield return $"The room for other traffic is {Figures.Text(goal.Room)}. Give a share from 0 to below 1, such as 0.25.";
        if (goal.Tick <= Time.Zero)
            yield return $"The tick is {goal.Tick}. Give a positive time, such as 1 ns.";
        var names = scenario.Flows.Select(flow => flow.Name).Concat(scenario.Plan.Scenario.Telegrams.Select(one => one.Name)).ToList();
        if (goal.Flows.IsDefault || goal.Flows.Contains(null!))
            yield return "The flows to schedule hold null. Give their names.";
        foreach (string name in goal.Flows.IsDefault ? [] : goal.Flows.OfType<string>().Except(names))
            yield return $"{scenario.Name} has no flow \"{name}\". {Spelling.Suggest(name, names)}";
    }

    private static string? WhyNot(Plan plan, Route route)
    {
        const string Cure = "Give it another priority.";
        var flow = route.Flow;
        if (flow.Variant is not null && !Senders.KeepsOwnTime(flow))
            return $"it is a reply, which is born when its request arrives. {Cure}";
        if (!Senders.KeepsOwnTime(flow))
            return "it is built-in traffic, whose offsets a scenario cannot state. Schedule another priority.";
        if (flow is not { Transport: Transport.Udp, Arrivals: Arrivals.Periodic, Period: { } period })
            return $"it is not a periodic UDP flow. {Cure}";
        if (flow.Traffic is not null)
            return $"its sizes or times vary, so no window fits each of its messages. {Cure}";
        if (route.Paths is not null)
            return "it is replicated. Give it one \"path\", or write a flow for each path.";
        if (plan.Recovery is not null && route.Hops.Select(hop => plan.Topology.Nodes[plan.Topology.Ports[hop.Port].From])
            .FirstOrDefault(node => node is Switch { ForwardingRate: not null }) is { } slow)
        {
            return $"recovery can lead any traffic through the forwarding engine of {slow.Name}. Remove its forwarding-rate.";
        }
        if (period > Limits.Latency)
            return $"its period is longer than {Limits.Latency}, the longest cycle of a gate list. {Cure}";
        if (plan.Scenario.Processes.Any(process => process.Node == flow.From))
            return $"a process at {flow.From} may send on it at any time. {Cure}";
        if (route.Frames > Senders.MostTimedFrames)
        {
            return $"its messages take {route.Frames:N0} frames, and the limit is {Senders.MostTimedFrames:N0}. "
                + "Send smaller ones more often.";
        }
        if (flow.Regulate is not null)
            return "it has \"regulate\", whose work the gates will do. Remove that.";
        if (route.Hops.Any(hop => plan.Topology.Ports[hop.Port].Link is null))
            return $"it crosses Wi-Fi, which has no gates. {Cure}";
        if (route.Hops.Where(hop => plan.ConfigOf(hop.Port).Discipline is not null).ToList() is [var own, ..])
            return $"port {plan.Topology.Label(own.Port)} has a queue discipline of your own. Remove it.";
        double bytes = route.Share(new Time(1), size => size);
        return flow.Police is { } bucket
            && (bytes > bucket.Burst.Bytes || bytes * 8 > bucket.Rate.BitsPerSecond * period.TotalSeconds * (1 + 1e-12))
            ? $"its \"police\" bucket is too small for a message of {new Size((long)bytes)} in each period. Raise its rate and burst."
            : null;
    }
}
