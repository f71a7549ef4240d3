namespace TrainNetLab;

/// <summary>
/// When each node and link is down in one replication, and the events that tell of it. Faults are drawn before the run, since nothing
/// in it bears on them. A port can therefore tell, as a frame starts, whether it will arrive.
/// </summary>
internal sealed class FaultSchedule
{
    private readonly Dictionary<int, Downtime> nodes, links, carriers;

    public FaultSchedule(Plan plan, Engine engine, Func<string, RandomSource> random)
    {
        var topology = plan.Topology;
        var drawn = plan.Faults.GroupBy(fault => fault.Label).SelectMany(same => same.Select((fault, number) =>
            (Fault: fault, Spans: Draw(fault, engine.Duration, random($"fault {number} of {fault.Label}"))))).ToList();
        nodes = Merge(fault => fault.Node is null ? [] : [topology[fault.Node]]);
        links = Merge(topology.LinksOf);
        carriers = Merge(fault => fault.Silent ? [] : topology.LinksOf(fault));
        foreach (var (node, downtime) in nodes)
            Announce(engine, downtime, isUp => NodeChanged?.Invoke(node, isUp));
        foreach (var (port, downtime) in links)
            Announce(engine, downtime, isUp => LinkChanged?.Invoke(port, isUp));
        foreach (var (port, downtime) in carriers.Where(_ => plan.Recovery is not null))
            Announce(engine, downtime, isUp => CarrierChanged?.Invoke(port, isUp));

        Dictionary<int, Downtime> Merge(Func<Outage, IEnumerable<int>> struck) => drawn
            .SelectMany(fault => struck(fault.Fault), (fault, part) => (Part: part, fault.Spans))
            .GroupBy(fault => fault.Part).OrderBy(part => part.Key)
            .ToDictionary(part => part.Key, part => new Downtime(part.SelectMany(fault => fault.Spans)));
    }

    /// <summary>A node has gone down or come up. It is raised before all else in that picosecond.</summary>
    public event Action<int, bool>? NodeChanged;

    /// <summary>The same for a link, given by its first port. A link is also down while a node at either end is.</summary>
    public event Action<int, bool>? LinkChanged;

    /// <summary>The same as a link's ends see it, which is not at all if the fault is silent. Only recovery protocols are told.</summary>
    public event Action<int, bool>? CarrierChanged;

    public Downtime OfCarrier(int port) => carriers.GetValueOrDefault(port & ~1, Downtime.None);

    public Downtime OfNode(int node) => nodes.TryGetValue(node, out var downtime) ? downtime : Downtime.None;

    /// <summary>When a port's link, or a node at either end, is down.</summary>
    public Downtime OfPort(int port) => links.TryGetValue(port & ~1, out var downtime) ? downtime : Downtime.None;

    /// <summary>When some hop of a way is down.</summary>
    public Downtime OfWay(IEnumerable<RouteHop> hops) => new(hops.SelectMany(hop => OfPort(hop.Port).Spans));

    public static void Announce(Engine engine, Downtime downtime, Action<bool> changed)
    {
        int next = 0;
        SimTimer? timer = null;
        timer = new SimTimer(engine, Change, Ranks.Fault);
        SetTimer();

        void Change()
        {
            changed(next++ % 2 == 1);
            SetTimer();
        }

        void SetTimer()
        {
            if (next / 2 < downtime.Spans.Count)
                timer!.Set(next % 2 == 0 ? downtime.Spans[next / 2].From : downtime.Spans[next / 2].Until);
        }
    }

    public static List<(long From, long Until)> Draw(Outage fault, long duration, RandomSource random)
    {
        List<(long, long)> spans = [];
        long time = fault.At.Picoseconds + (fault.Within > Time.Zero ? random.Uniform(fault.Within).Picoseconds : 0);
        while (time < duration)
        {
            time += fault.MeanUptime is { } uptime ? random.Exponential(uptime).Picoseconds : 0;
            if (time >= duration)
                break;
            Time? lasts = fault.MeanDowntime is { } downtime ? random.Exponential(downtime) : fault.Lasts;
            long until = lasts is null ? Calendar.Never : time + Math.Max(1, lasts.Value.Picoseconds);
            spans.Add((time, until));
            time = fault.MeanUptime is null ? Calendar.Never : until;
        }
        return spans;
    }
}
