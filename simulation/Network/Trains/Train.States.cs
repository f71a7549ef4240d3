namespace TrainNetLab;

// The train in a study of any parts' failures.
public sealed partial record Train : IFallibleLayout
{
    IEnumerable<string> IFallibleLayout.Servers => ServerNames.Except(Failed);

    /// <summary>The controllers first: failures in this order leave each wagon with its first live choice, as a repair does.</summary>
    private IEnumerable<string> ServerNames => "KE".SelectMany(kind => Enumerable.Range(1, Wagons).Select(n => $"{kind}{n}")).Append("S");

    Scenario IFallibleLayout.Without(Scenario scenario) => scenario with { Train = null };

    /// <summary>
    /// Servers fail before the run. Of any other part the servers learn only through their watchdogs, so the run gets a longer warm-up,
    /// and all that it times comes that much later.
    /// </summary>
    Scenario IFallibleLayout.Settle(Scenario scenario, IReadOnlyList<Outage> down)
    {
        var servers = ServerNames.Intersect(down.Select(outage => outage.Node).OfType<string>()).ToList();
        var others = down.Where(outage => !servers.Contains(outage.Node!)).ToList();
        var state = scenario with { Train = this with { Failed = [.. Failed.Union(servers)] }, Faults = [.. scenario.Faults, .. others] };
        var lead = Watchdog.Silence + Watchdog.Period - scenario.Warmup;
        return others.Count == 0 || lead <= Time.Zero ? state : state with
        {
            Warmup = state.Warmup + lead,
            Duration = state.Duration + lead,
            Flows = [.. state.Flows.Select(flow => flow.ReplyTo is null ? flow with { Offset = flow.Offset + lead } : flow)],
            Telegrams = [.. state.Telegrams.Select(telegram => telegram with { Offset = telegram.Offset + lead })],
            Faults = [.. state.Faults.Select(fault => fault.IsPermanent ? fault : fault with { At = fault.At + lead })],
        };
    }

    /// <summary>
    /// Neighbours watch each other in the active design, so only the train's reversal keeps it whole. Passive partners swap.
    /// </summary>
    IEnumerable<Func<string, string>> IFallibleLayout.Mirrors(Scenario scenario)
    {
        var (kinds, wagons) = (WagonSymmetry.Of(scenario).Kinds, Enumerable.Range(0, Wagons));
        IEnumerable<int[]> orders = Supervisor == Supervisor.Active
            ? [[.. wagons.Reverse()]]
            : Enumerable.Range(0, Wagons / 2).Select(pair => wagons.Select(wagon => wagon / 2 == pair ? wagon ^ 1 : wagon).ToArray());
        var own = scenario.Nodes.Select(node => node.Name).ToHashSet();
        return
            from order in orders
            where Failed.IsEmpty && wagons.All(wagon => kinds[wagon] == kinds[order[wagon]])
            select (Func<string, string>)(name => own.Contains(name) ? name : Renamed(name, order));
    }

    private string Renamed(string name, int[] order)
    {
        for (int wagon = 0; wagon < Wagons; wagon++)
        {
            if (name.StartsWith($"W{wagon + 1}.", StringComparison.Ordinal))
                return $"W{order[wagon] + 1}.{name.Split('.', 2)[1]}";
            if (Array.Find(["K", "E", "MS", WagonAt(wagon).AccessPoint.Name], role => name == $"{role}{wagon + 1}") is { } found)
                return $"{found}{order[wagon] + 1}";
        }
        return name;
    }
}
