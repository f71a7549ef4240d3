namespace TrainNetLab;

/// <summary>
/// When each node and port is down in one replication. Faults are drawn before the run, since nothing in it bears on them.
/// </summary>
internal sealed class Downtime
{
    private static readonly List<(long From, long Until)> Always = [];
    private readonly Dictionary<int, List<(long From, long Until)>> nodes = [], ports = [];

    public Downtime(Plan plan, Func<string, RandomSource> random)
    {
        var topology = plan.Topology;
        var failedBefore = (plan.Scenario.Train?.Failed ?? []).Select(server => Outage.Of(server));
        foreach (var same in plan.Scenario.Faults.Concat(failedBefore).GroupBy(fault => fault.Label))
        {
            foreach (var (number, fault) in same.Index())
            {
                var spans = Draw(fault, plan.Scenario.Duration.Picoseconds, random($"fault {number} of {fault.Label}"));
                if (fault.Node is not null)
                    Add(nodes, topology[fault.Node], spans);
                List<int> struck = fault.Node is null
                    ? [topology.PortBetween(topology[fault.Link[0]], topology[fault.Link[1]])!.Value]
                    : topology.Outgoing[topology[fault.Node]];
                foreach (int port in struck)
                    Add(ports, port & ~1, spans);
            }
        }
    }

    /// <summary>The nodes that fail at some time, in their order.</summary>
    public IEnumerable<int> FailingNodes => nodes.Keys.Order();

    /// <summary>
    /// The spans in which a node is down, sorted and apart. A span that never ends lasts until <see cref="Calendar.Never"/>.
    /// </summary>
    public IReadOnlyList<(long From, long Until)> OfNode(int node) => nodes.GetValueOrDefault(node, Always);

    /// <summary>The spans in which a port's link, or a node at either end, is down.</summary>
    public IReadOnlyList<(long From, long Until)> OfPort(int port) => ports.GetValueOrDefault(port & ~1, Always);

    /// <summary>Sorts spans, and joins those that touch.</summary>
    public static List<(long From, long Until)> Union(IEnumerable<(long From, long Until)> spans)
    {
        List<(long From, long Until)> joined = [];
        foreach (var span in spans.Order())
        {
            if (joined.Count > 0 && span.From <= joined[^1].Until)
                joined[^1] = (joined[^1].From, Math.Max(joined[^1].Until, span.Until));
            else
                joined.Add(span);
        }
        return joined;
    }

    private static void Add(Dictionary<int, List<(long From, long Until)>> all, int key, List<(long, long)> spans) =>
        all[key] = Union(all.GetValueOrDefault(key, Always).Concat(spans));

    private static List<(long, long)> Draw(Outage fault, long duration, RandomSource random)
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
