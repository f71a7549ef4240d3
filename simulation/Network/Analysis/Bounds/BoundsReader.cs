namespace TrainNetLab;

/// <summary>Reads each flow's bound and each port's need off a solved <see cref="QueueNetwork"/>.</summary>
internal sealed class BoundsReader(QueueNetwork network)
{
    private static readonly Correction DeadParts = new(1, "A flow that crosses a part which is down for the whole run now has no bound.");

    private readonly Plan plan = network.Plan;
    private readonly Topology topology = network.Plan.Topology;
    private readonly Unbounded unbounded = new(network);
    private readonly HashSet<(QueueServer Server, int Priority)> lossy = [];

    /// <summary>The fault that keeps a link down for the whole run, by the link's first port.</summary>
    private readonly ILookup<int, Outage> dead = network.Plan.Faults.Where(fault => fault.IsPermanent)
        .SelectMany(network.Plan.Topology.LinksOf, (fault, port) => (fault, port)).ToLookup(link => link.port, link => link.fault);

    public ScenarioBounds Read()
    {
        var ports = network.Ports.Select(port => OfPort(port.Key, port.Value)).ToList();
        var routes = Enumerable.Range(0, plan.Routes.Length).Where(route => plan.IsInUse(route) && network.CarriesData(route))
            .ToLookup(route => plan.Routes[route].Series);
        var loops = plan.LoopsInUse.ToLookup(loop => loop.Series);
        List<FlowBound> flows = [];
        foreach (var (index, series) in plan.Series.Index())
        {
            if (series.Kind == SeriesKind.Loop)
                flows.Add(OfLoops(series, [.. loops[series.Name]]));
            else if (series.Kind != SeriesKind.Control && routes[index].Any())
                flows.Add(OfRoutes(series, [.. routes[index]]));
        }
        var delays = flows.ToDictionary(flow => flow.Name, flow => flow.Delay);
        return new ScenarioBounds(plan.Written, flows, ports)
        {
            Notes = [.. network.Notes, .. plan.Parts.SelectMany(part => part.NotesOnBounds(delays))],
        };
    }

    private PortBound OfPort(int index, QueueServer server)
    {
        var (from, to, link) = topology.Ports[index];
        Size? need = server.BufferNeed() is < long.MaxValue and var bytes ? new Size((long)bytes) : null;
        var overflowing = server.MayOverflow().ToList();
        bool losesAny = link!.LossRate > 0 || server.Config.Discipline is not null;
        lossy.UnionWith((losesAny ? server.Visits.Select(visit => visit.Priority) : overflowing).Select(priority => (server, priority)));
        var sender = topology.Nodes[from];
        return new(sender.Name, topology.Nodes[to].Name, Aggregate.Load(server.Visits), need, sender.Buffer, overflowing.Count > 0)
        {
            Port = index,
            ParallelLink = topology.PortsBetween(from, to).Count > 1 ? topology.LinkName(index) : null,
        };
    }

    private FlowBound OfLoops(Series series, List<ControlLoop> loops)
    {
        if (loops.Find(loop => loop.Branches.Count == 0) is { } open)
            return new(series.Name, null, series.Deadline, true, open.WhyOpen);
        foreach (var loop in loops)
        {
            var causes = loop.Branches.Select(branch => FirstDead([.. branch.Samples, branch.Command!.Value])).ToList();
            if (!causes.Contains(null))
                return NeverArrives(series, causes[0]!);
        }
        var commands = loops.SelectMany(loop => loop.Branches).Select(branch => branch.Command!.Value);
        var bound = Of(series, [.. commands.SelectMany(network.EndsOf)], end =>
            end.LatestEnd + loops[0].Processing.Picoseconds, mayBeAlone: false);
        bound.IsCutOff = loops.Exists(loop => loop.Branches.All(branch => branch.Samples.Append(branch.Command!.Value).Any(IsCutOff)));
        return bound;
    }

    private FlowBound OfRoutes(Series series, List<int> routes)
    {
        if (!series.IsShared && FirstDead(routes) is { } fault && !routes.Exists(IsWholeVariant))
            return NeverArrives(series, fault);
        bool isServed = routes.Exists(route => plan.Routes[route].Flow.Variant is not null);
        bool mayBeAlone = !series.IsShared && routes.TrueForAll(route => plan.Routes[route].Paths is null);
        var bound = Of(series, [.. routes.SelectMany(network.EndsOf)], end => end.SinceBirth, mayBeAlone);
        bound.IsCutOff = !series.IsShared && (isServed ? routes.TrueForAll(IsCutOff) : routes.Exists(IsCutOff));
        return bound;
    }

    /// <summary>One server of a service is enough to carry its flow.</summary>
    private bool IsWholeVariant(int route) => plan.Routes[route].Flow.Variant is not null && FirstDead([route]) is null;

    private bool IsCutOff(int route) => !RouteProbe.ReachesAll(plan.Routes[route], plan.Routes[route].Hops);

    private FlowBound Of(Series series, List<Visit> ends, Func<Visit, double> delay, bool mayBeAlone)
    {
        double longest = ends.Select(delay).DefaultIfEmpty().Max();
        if (mayBeAlone && ends.Count > 0)
            longest = Math.Min(longest, LoneMessage.Delay(ends));
        bool drops = !plan.Scenario.Faults.IsEmpty || ends.Exists(end => MayLose(end, withSamples: series.Kind == SeriesKind.Loop));
        return longest < long.MaxValue
            ? new(series.Name, new Time((long)longest), series.Deadline, drops, null)
            : new(series.Name, null, series.Deadline, drops, unbounded.Explain(ends.MaxBy(delay)!));
    }

    private static FlowBound NeverArrives(Series series, Outage fault)
    {
        DeadParts.Note();
        return new(series.Name, null, series.Deadline, true, $"{fault.Label} is down for the whole run, so some messages never arrive.");
    }

    private Outage? FirstDead(IEnumerable<int> routes) =>
        dead.Count == 0
            ? null
            : routes.SelectMany(route => plan.Routes[route].Hops).SelectMany(hop => dead[hop.Port & ~1]).FirstOrDefault();

    private bool MayLose(Visit end, bool withSamples) =>
        end.Way().Any(visit => lossy.Contains((visit.Server, visit.Priority)) || network.IsRadio(visit.Server) || visit.MayBePoliced)
        || (withSamples && end.Way().Last().After.Any(sample => MayLose(sample, false)));
}
