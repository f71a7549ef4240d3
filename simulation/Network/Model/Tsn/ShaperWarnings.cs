namespace TrainNetLab;

/// <summary>Gates, slopes and buckets that can run, but leave their flows less than they need, or have no effect.</summary>
internal static class ShaperWarnings
{
    private const double Tolerance = 1 + 1e-9;

    public static IEnumerable<string> Of(Plan plan) => plan.Scenario.Flows.Any(flow => (flow.Regulate ?? flow.Police) is not null)
        || plan.PortConfigs.Count > 0
        // Where bridges learn, the ways through the queues are known only once their protocols have been played.
        ? [.. OfPorts(plan), .. plan.Recovery is { Learns: true } ? [] : OfQueues(plan), .. OfBuckets(plan)]
        : [];

    private static IEnumerable<string> OfPorts(Plan plan)
    {
        foreach (var (port, config) in plan.PortConfigs.OrderBy(port => port.Key))
        {
            var rate = plan.Topology.Ports[port].Link!.Rate;
            double reserved = config.IdleSlopes?.Sum(slope => slope.Value.BitsPerSecond * OpenShare(config, slope.Key)) ?? 0;
            if (reserved > rate.BitsPerSecond * Tolerance)
            {
                yield return $"The idle slopes of port {plan.Topology.Label(port)} reserve {Rounded(reserved)}, above its link's {rate}, "
                    + "so the lower priorities may get less than theirs. Lower the slopes, or raise the rate.";
            }
            if (config.Gates is null && config.GateOffset != Time.Zero && config.GatesEntry is null)
                yield return $"Port {plan.Topology.Label(port)} has a gate-offset but no gates. Add \"gates\", or remove it.";
        }
    }

    public static IEnumerable<string> OfQueues(Plan plan) =>
        from load in Load.OnLinks(plan)
        where plan.ConfigOf(load.Port).IsShaped
        group (load.Route, load.Share) by (load.Port, load.Route.Priority) into queue
        orderby queue.Key
        let lack = Lack(plan.ConfigOf(queue.Key.Port), plan.Topology.Ports[queue.Key.Port].Link!.Rate, queue.Key.Priority, [.. queue])
        where lack is not null
        select $"Priority {queue.Key.Priority} at port {plan.Topology.Label(queue.Key.Port)} {lack}";

    /// <summary>Why a queue cannot keep up with its flows, each of which takes a share of the link's time; null if it may.</summary>
    private static string? Lack(PortConfig config, BitRate rate, int priority, List<(Route Route, double Share)> flows)
    {
        const string Result = "Frames will queue without end, or be dropped.";
        var (gate, gap) = (config.Gates?[priority] ?? Windows.Always, Wire.GapTime(rate));
        double open = OpenShare(config, priority), needed = flows.Sum(flow => flow.Share) * rate.BitsPerSecond;
        // A window's last gap may run over its end.
        double usable = gate.IsAlwaysOpen ? 1 : gate.Spans.Sum(window => (double)window.Until - window.From + gap) / gate.Cycle;
        if (!gate.IsAlwaysOpen && needed > usable * rate.BitsPerSecond * Tolerance)
        {
            return $"has its gate open for {Percent(open)} of the time, which carries {Rounded(open * rate.BitsPerSecond)}, and its flows "
                + $"need {Rounded(needed)}. {Result} Lengthen its windows, or send less.";
        }
        long shortest = Wire.TimeWithGap(rate, flows.Min(flow => flow.Route.LastFrameBytes));
        double room = gate.Spans.Sum(window => (window.Until - window.From + gap) / shortest);
        double frames = flows.Sum(flow => flow.Share / Wire.TimeWithGap(rate, flow.Route.FrameBytes)) * gate.Cycle;
        if (!gate.IsAlwaysOpen && frames > room * Tolerance)
        {
            return $"gets {Figures.Text(frames)} frames a cycle, and its windows have room for {room:N0} whole ones. {Result} "
                + "Lengthen its windows, or send less.";
        }
        if (config.IdleSlopes?.GetValueOrDefault(priority) is not { BitsPerSecond: > 0 } slope
            || needed <= slope.BitsPerSecond * usable * Tolerance)
        {
            return null;
        }
        string gated = gate.IsAlwaysOpen ? ""
            : $", of which a gate that is open for {Percent(open)} of the time leaves {Rounded(slope.BitsPerSecond * open)}";
        return $"has the idle slope {slope}{gated}, and its flows need {Rounded(needed)} with preambles and gaps. {Result} "
            + $"Raise the slope to {Rounded(needed / open)} or more, or send less.";
    }

    private static IEnumerable<string> OfBuckets(Plan plan)
    {
        foreach (var (index, route) in plan.Routes.Index())
        {
            if (route.Flow is not { Imitates: null, Variant: null or { Index: 0 } } flow || ShaperRules.IsWayBack(plan, index)
                || (flow.Regulate ?? flow.Police) is null)
            {
                continue;
            }
            var switches = route.Hops.Select(hop => plan.Topology.Ports[hop.Port].From)
                .Where(node => plan.Topology.Nodes[node] is Switch).ToList();
            double needed = flow.Period is { } period ? route.Share(period, bytes => 8L * bytes) * Time.PerSecond : 0;
            if (switches.Count == 0 || (flow.Police is not null && switches.TrueForAll(node => node == route.Source)))
            {
                yield return $"Flow {flow.Name} comes to no switch on its way, so its \"{(flow.Police is null ? "regulate" : "police")}\" "
                    + "has no effect. Remove it.";
            }
            else if (needed > flow.Police?.Rate.BitsPerSecond * Tolerance)
            {
                yield return $"Flow {flow.Name} sends {Rounded(needed)}, and is policed at {flow.Police!.Rate}, so its first switch will "
                    + "drop some of it. If that is not meant, raise the rate, or send less.";
            }
            else if (needed > flow.Regulate?.Rate.BitsPerSecond * Tolerance)
            {
                yield return $"Flow {flow.Name} sends {Rounded(needed)}, and is regulated at {flow.Regulate!.Rate}. Frames will queue at "
                    + $"{plan.Topology.Nodes[switches[0]].Name} without end, or be dropped. Raise the rate, or send less.";
            }
        }
    }

    private static double OpenShare(PortConfig config, int priority) =>
        config.Gates is { } gates ? (double)gates[priority].OpenTime / gates.Cycle : 1;

    private static string Percent(double share) => FormattableString.Invariant($"{share * 100:0.##}%");

    /// <summary>Rounded up to a kilobit a second, so that the figure can be used as a cure.</summary>
    private static BitRate Rounded(double rate) => new(1_000 * (long)Math.Ceiling(Math.Min(rate, 1e18) / 1_000 / Tolerance));
}
